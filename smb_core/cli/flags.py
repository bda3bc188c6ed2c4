"""Turns the tables of settings into flags, and the flags back into `Settings`."""

import argparse
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from smb_core.cli.parser import OWN_ADVERSARY_FLAG, Parser, add_own_flag, own_adversary_from, own_from
from smb_core.experiments.links import settings_from_text
from smb_core.experiments.options import fields_for
from smb_core.experiments.result import AGAINST
from smb_core.experiments.settings import Settings
from smb_core.fields import Field, Flag, Number, Text
from smb_core.files.buyers import parse_buyers
from smb_core.files.losses import parse_losses
from smb_core.files.notes import Note, worded_by
from smb_core.files.options import BUYER_OPTIONS, DIALECT, LOSS_OPTIONS, PLACE_OPTIONS, Options
from smb_core.files.places import parse_places
from smb_core.files.table import Parsed
from smb_core.games import GAMES
from smb_core.games.data import BuyerTable, Data, LossTable
from smb_core.games.places import Places
from smb_core.games.pricing import PATIENCE
from smb_core.support.errors import InputError
from smb_core.support.parallel import MAX_THREADS

THREADS = Number(
    "threads", "Threads", "How many threads to use; results do not depend on it.", None, 1, MAX_THREADS, True
)


class _TableFile(NamedTuple):
    flag: str
    help: str
    parse: Callable[[str, str, Options], Parsed[Any]]
    options: Mapping[str, Field]


_TABLE_FILES: dict[type[Data] | None, _TableFile] = {
    LossTable: _TableFile("losses", "A row per round and a column per {action}.", parse_losses, LOSS_OPTIONS),
    BuyerTable: _TableFile("buyers", "A value column, and perhaps a patience column.", parse_buyers, BUYER_OPTIONS),
}
# Here --distances names the file, and the losses may be on another sheet than the places.
_PLACE_OPTIONS = {name: field for name, field in PLACE_OPTIONS.items() if name != "distances"} | {
    "places_sheet": Text("places_sheet", "Sheet", "The sheet with the places, if not that of --sheet.", None)
}


def flag_for(name: str) -> str:
    return "--" + name.replace("_", "-")


def _described(field: Field, text: str | None = None) -> dict[str, Any]:
    if isinstance(field, Flag):
        return {"action": "store_const", "const": "true", "help": field.help}
    if isinstance(field, Text):
        return {"metavar": "COLUMN" if field.name.endswith("_column") else "X", "help": text or field.help}
    default = "" if field.default is None else f"; default {field.format(field.default)}"
    return {"metavar": "X", "help": (text or f"{field.help} ({field.expects}{default})").replace("%", "%%")}


def add_field(parser: Any, field: Field, text: str | None = None) -> None:
    parser.add_argument(flag_for(field.name), **_described(field, text))


def file_flag(game: str | None, name: str) -> str:
    """A flag about a file gives way to an adversary's parameter of its name."""
    return flag_for(f"file_{name}" if game and name in _all_fields(game) else name)


def add_file_flag(parser: Any, game: str | None, name: str, **described: Any) -> None:
    parser.add_argument(file_flag(game, name), dest=f"_{name}", **described)


def given_file_flags(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, str]:
    given = given_text(arguments, (f"_{name}" for name in names))
    return {name.removeprefix("_"): text for name, text in given.items()}


def given_text(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, str]:
    return {name: getattr(arguments, name) for name in names if getattr(arguments, name, None) is not None}


def add_output_flags(parser: Parser) -> None:
    parser.add_argument("--json", action="store_true", help="Print one JSON object.")
    add_field(parser, THREADS)


def against_from(arguments: argparse.Namespace) -> str:
    return AGAINST.default if arguments.against is None else AGAINST.parse(arguments.against)


def threads_from(arguments: argparse.Namespace) -> int | None:
    return None if arguments.threads is None else int(THREADS.parse(arguments.threads))


def _all_fields(game: str) -> dict[str, Field]:
    fields = {name: field for adversary in GAMES[game].catalogue for name, field in fields_for(game, adversary).items()}
    return {name: field for name, field in fields.items() if name != "game"}


def add_settings(parser: Parser, game: str) -> None:
    parser.set_defaults(game=game)
    add_own_flag(parser)
    if GAMES[game].takes_own_adversary:
        add_file_flag(parser, game, "own_adversary", **OWN_ADVERSARY_FLAG)
    parameters = parser.add_argument_group("adversaries' own parameters")
    for name, field in _all_fields(game).items():
        owners = [(a.name, own) for a in GAMES[game].catalogue.values() for own in a.parameters if own.name == name]
        if owners:
            defaults = ", ".join(f"{own.default:g} for {owner}" for owner, own in owners)
            add_field(parameters, field, f"{field.help} ({field.expects}; default {defaults})")
        else:
            add_field(parser, field)
    _add_files(parser, game)


def _add_files(parser: Parser, game: str) -> None:
    rules, table = GAMES[game], _TABLE_FILES.get(GAMES[game].table)
    if not (table or rules.has_places):
        return
    files = parser.add_argument_group(
        "your own data, as CSV, TSV or xlsx", "Give a column by its name, or by its number from 1."
    )

    def add_options(fields: Mapping[str, Field]) -> None:
        for name, field in fields.items():
            add_file_flag(files, game, name, **_described(field, field.help if isinstance(field, Number) else None))

    if rules.has_places:
        either = files.add_mutually_exclusive_group()
        add_file_flag(either, game, "places", metavar="FILE", help="Names with x and y, or latitude and longitude.")
        add_file_flag(either, game, "distances", metavar="FILE", help="A square table of them, or a list of trips.")
        add_options(_PLACE_OPTIONS)
    if table:
        add_file_flag(files, game, table.flag, metavar="FILE", help=table.help.format(action=rules.words.action))
        add_options(table.options)
    add_options(DIALECT)


def settings_from(arguments: argparse.Namespace) -> Settings:
    own = own_from(arguments)  # first, since its file may register an adversary
    text = given_text(arguments, ["game", *_all_fields(arguments.game)])
    arguments.reading_notes = []
    places = _places_from(arguments)
    data, own_adversary = _data_from(arguments, places), own_adversary_from(arguments)
    return settings_from_text(text, data, own, places, own_adversary).with_own(own)


def input_files(arguments: argparse.Namespace) -> list[str]:
    """Those that no output may overwrite."""
    tables = given_file_flags(arguments, ("losses", "buyers", "places", "distances"))
    return [*tables.values(), *given_text(arguments, ["experiment"]).values()]


def _options(arguments: argparse.Namespace, fields: Mapping[str, Field]) -> dict[str, Any]:
    given = given_file_flags(arguments, fields)
    return {name: text if isinstance(fields[name], Text) else fields[name].parse(text) for name, text in given.items()}


def _details(notes: Iterable[Note]) -> list[Note]:
    """The result repeats the cautions, but not their advice."""
    return [note for note in notes if note.advice or not note.is_caution]


def _places_from(arguments: argparse.Namespace) -> Places | None:
    def naming(option: str) -> str:
        return file_flag(arguments.game, "places_sheet" if option == "sheet" else option)

    for name, path in given_file_flags(arguments, ("places", "distances")).items():
        options = _options(arguments, DIALECT | _PLACE_OPTIONS)
        options["sheet"] = options.pop("places_sheet", options.get("sheet"))
        try:
            with worded_by(naming):
                parsed = parse_places(path, Path(path).name, Options(**options, distances=name == "distances"))
        except InputError as error:
            error.args = (f"{naming(name)}: {error}",)
            raise
        arguments.reading_notes += [f"{naming(name)}: {note.worded(naming)}" for note in _details(parsed.notes)]
        return parsed.data
    for name in given_file_flags(arguments, _PLACE_OPTIONS):
        raise InputError(f"{naming(name)} goes with --places FILE or --distances FILE.", name)
    return None


def _data_from(arguments: argparse.Namespace, places: Places | None) -> Data | None:
    table = _TABLE_FILES.get(GAMES[arguments.game].table)
    if table is None:
        return None
    naming = partial(file_flag, arguments.game)
    path = given_file_flags(arguments, [table.flag]).get(table.flag)
    if path is None:
        for name in given_file_flags(arguments, [*table.options, *(() if places else DIALECT)]):
            raise InputError(f"{naming(name)} goes with {naming(table.flag)} FILE.", name)
        return None
    options = _options(arguments, {**DIALECT, **table.options})
    for patience in given_text(arguments, ["patience"]).values():
        options["max_patience"] = PATIENCE.parse(patience)
    with worded_by(naming):
        parsed = table.parse(path, Path(path).name, Options(**options, places=places))
    arguments.reading_notes += [note.worded(naming) for note in _details(parsed.notes)]
    data: Data = parsed.data
    return data

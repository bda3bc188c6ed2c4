"""An experiment as a TOML file, data included. docs/data.md describes the format."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import tomli_w

from smb_core.experiments.result import AGAINST
from smb_core.experiments.settings import Settings
from smb_core.files.source import Source, decode, read_bytes
from smb_core.games.data import MAX_CELLS, BuyerPhases, BuyerTable, Data, LossTable
from smb_core.games.places import Places
from smb_core.own.adversary import own_adversary_name
from smb_core.own.code import own_adversary_code
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError, quoted

FORMAT = 1
MAX_SAVED_MB = 150  # the largest tables of losses and of distances together, at 17 digits a number

_COMMON_KEYS = {"kind": str, "name": str, "notes": list, "reading": list}
_DATA_KEYS: dict[str, dict[str, Any]] = {
    "losses": _COMMON_KEYS | {"arm_names": list, "losses": str, "pulls": int, "starts": list},
    "buyers": _COMMON_KEYS | {"max_price": int | float, "currency": str, "values": str, "patience": str},
    "buyer-phases": {"kind": str, "name": str, "starts": list, "shares": list, "values": str, "waits": str},
}
_PLACES_NUMBERS = ("points", "degrees", "distances")
_PLACES_KEYS = {"name": str, "reading": list, "names": list} | dict.fromkeys(_PLACES_NUMBERS, str)
_LOG_NOTE = re.compile(r"Each arm's loss is its mean in a log of (\d[\d,]{0,20}) pulls?,")


class SavedExperiment(NamedTuple):
    """An experiment, with the benchmark and the rival that were on screen."""

    settings: Settings
    against: str
    rival: str | None


def experiment_to_toml(settings: Settings, *, against: str = "fixed", rival: str | None = None) -> str:
    """An experiment as TOML text, with its data and places, which `load_experiment` opens in any later release.

    Every setting is written out, so that a later change of defaults cannot change the numbers.

    Parameters
    ----------
    settings
        The experiment. Your own learners and adversary are saved by name only, without their code.
    against, rival
        The benchmark ("fixed", "moving" or "policy") and the learner beside the first, with which the app opens it.

    Examples
    --------
    >>> "k = 64" in experiment_to_toml(Settings("bandit", k=64)).splitlines()
    True
    """
    document = {"format": FORMAT, "settings": settings.to_dict()}
    _check_view(settings, against, rival)
    view = {} if against == AGAINST.default else {"against": against}
    if rival is not None:
        view["rival"] = rival
    if view:
        document["view"] = view
    # A comment, which every release can read past.
    made_with = f"# The random numbers are those of NumPy {np.__version__}.\n"
    places = "" if settings.places is None else _places_to_toml(settings.places)
    if settings.data is None:
        return made_with + tomli_w.dumps(document) + places
    document["data"], numbers = _data_to_table(settings.data)
    # Only the numbers go in multi-line strings, which would change a line break inside a name.
    return made_with + tomli_w.dumps(document) + tomli_w.dumps(numbers, multiline_strings=True) + places


def load_experiment(source: Source, *, own: Mapping[str, Any] | None = None, own_adversary: Any = None) -> Settings:
    """Open a saved experiment, and return its `Settings`.

    Parameters
    ----------
    source
        A path, an open file, or bytes. A string is taken as a path.
    own, own_adversary
        Your own learners and adversary, if the experiment names any, since the file holds no code.

    Examples
    --------
    >>> settings = Settings("bandit", k=64)
    >>> load_experiment(experiment_to_toml(settings).encode()) == settings
    True
    """
    return read_experiment(source, own, own_adversary).settings


def read_experiment(source: Source, own: Mapping[str, Any] | None = None, own_adversary: Any = None) -> SavedExperiment:
    """`own_adversary` plays only if the file names it."""
    text, guessed = decode(read_bytes(source, MAX_SAVED_MB))
    if guessed:
        raise InputError(
            "The file is not a saved experiment: it is not UTF-8 text. If you edited it, save it as UTF-8."
        )
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The file is not a saved experiment: it is not valid TOML ({error}).") from None
    version = document.get("format", FORMAT)
    if version != FORMAT:
        newer = isinstance(version, int) and version > FORMAT
        hint = " A newer SMB Explorer wrote it: upgrade to open it." if newer else ""
        raise InputError(f"format must be {FORMAT}; got {quoted(version)}.{hint}", "format")
    _check_keys(document, {"format": int, "settings": dict, "view": dict, "data": dict, "places": dict}, "the file")
    if "format" not in document or "settings" not in document:
        raise InputError("The file is not a saved experiment: it needs format = 1 and a [settings] table.")
    for key in document["settings"].keys() & {"data", "places"}:
        raise InputError(f"{key} belongs in its own [{key}] table.", key)
    places = _places_from_table(document["places"]) if "places" in document else None
    data = _data_from_table(document["data"]) if "data" in document else None
    given, view = document["settings"], document.get("view", {})
    if "own" in given:
        raise InputError("A saved experiment cannot bring code. Give it with --own FILE.py:NAME.", "own")
    if not isinstance(given.get("own_adversary", 0), int | float):  # a number is a registered adversary's parameter
        message = "A saved experiment cannot bring code. Give it with --own-adversary FILE.py:NAME."
        raise InputError(message, "own_adversary")
    if own_adversary is not None:
        code = own_adversary_code(own_adversary)
        if given.get("adversary") == own_adversary_name(code):
            given["own_adversary"] = code
    settings = Settings(data=data, places=places, own=own, **given)
    _check_keys(view, {"against": str, "rival": str}, "[view]")
    saved = SavedExperiment(settings, view.get("against", AGAINST.default), view.get("rival"))
    _check_view(*saved)
    return saved


def _check_view(settings: Settings, against: str, rival: str | None) -> None:
    AGAINST.check(against)
    if rival is not None and rival not in settings.learners:
        learners = ", ".join(settings.learners)
        raise InputError(f"rival must be one of the learners, {learners}; got {quoted(rival)}.", "rival")


def _data_to_table(data: Data) -> tuple[dict[str, Any], dict[str, str]]:
    if isinstance(data, BuyerPhases):
        mixes = {"kind": "buyer-phases", "name": data.name, "starts": data.starts, "shares": data.shares.tolist()}
        return mixes, {"values": _lines(data.values), "waits": _lines(data.waits.astype(int))}
    common: dict[str, Any] = {"name": data.name, "notes": data.notes}
    if data.starts:
        common["starts"] = data.starts
    if data.reading:
        common["reading"] = data.reading
    if isinstance(data, LossTable):
        log = {"pulls": data.pulls} if data.pulls else {}
        return {"kind": "losses", **common, "arm_names": data.arm_names, **log}, {"losses": _lines(data.losses)}
    assert isinstance(data, BuyerTable)
    table = {"kind": "buyers", **common, "max_price": data.max_price, "currency": data.currency}
    columns = {"values": data.values, "patience": data.patience}
    return table, {key: _lines(column[:, None]) for key, column in columns.items() if column is not None}


def _data_from_table(table: dict[str, Any]) -> Data:
    kind = table.get("kind")
    if not isinstance(kind, str) or kind not in _DATA_KEYS:
        raise InputError(f"kind in [data] must be losses, buyers or buyer-phases; got {quoted(kind)}.", "kind")
    _check_keys(table, _DATA_KEYS[kind], "[data]")
    given = {key: value for key, value in table.items() if key != "kind"}
    if kind == "buyer-phases":
        given["values"] = _numbers(table, "values")
        if "waits" in table:
            given["waits"] = _numbers(table, "waits")
        return BuyerPhases(**given)
    for key in ("notes", "reading"):
        given[key] = [str(note) for note in given.get(key, ())]
    if kind == "losses":
        given["losses"] = _numbers(table, "losses")
        if len(given["losses"]) == 1 and "starts" not in given:
            given.setdefault("pulls", _pulls_in_notes(given["notes"]))
        return LossTable(**given)
    for key in ("values", "patience") if "patience" in table else ("values",):
        rows = _numbers(table, key)
        given[key] = rows[:, 0] if rows.shape[1] == 1 else rows  # which BuyerTable refuses
    return BuyerTable(**given)


def _pulls_in_notes(notes: list[str]) -> int:
    """Files from before the key `pulls` have a log's length only in a note."""
    for note in notes:
        if found := _LOG_NOTE.match(note):
            return min(int(found[1].replace(",", "")), MAX_CELLS)
    return 0


def _places_to_toml(places: Places) -> str:
    table = tomli_w.dumps({"places": {"name": places.name, "reading": places.reading, "names": places.names}})
    # A literal string, since millions of numbers would take many seconds to escape and to unescape.
    return f"\n{table}{places.kind} = '''\n{_lines(places.given)}'''\n"


def _places_from_table(table: dict[str, Any]) -> Places:
    _check_keys(table, _PLACES_KEYS, "[places]")
    given: dict[str, Any] = {key: _numbers(table, key, "[places]") for key in _PLACES_NUMBERS if key in table}
    given["reading"] = [str(note) for note in table.get("reading", ())]
    return Places(**table | given)


def _check_keys(table: dict[str, Any], kinds: dict[str, Any], where: str) -> None:
    for key, value in table.items():
        if key not in kinds:
            raise InputError(f"{quoted(key)} does not belong in {where}, which takes: {', '.join(kinds)}.", key)
        if not isinstance(value, kinds[key]) or isinstance(value, bool):
            raise InputError(f"{key} in {where} has the wrong type; got {quoted(value)}.", key)


def _lines(rows: np.ndarray) -> str:
    return "".join(",".join(map(repr, row)) + "\n" for row in rows.tolist())


def _numbers(table: dict[str, Any], key: str, where: str = "[data]") -> Floats:
    lines = table.get(key, "").strip().splitlines()
    if not lines:
        raise InputError(f"{key} in {where} is missing or empty.", key)
    try:
        return np.loadtxt(lines, delimiter=",", ndmin=2, comments=None)
    except ValueError as error:
        raise InputError(f"{key} in {where} must be rows of numbers: {str(error).split(';')[0]}", key) from None

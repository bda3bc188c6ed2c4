"""The commands `site` and `tour`, which write pages that need no server."""

import sys
from argparse import Namespace
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from smb_core.cli import flags
from smb_core.cli.output import progress_line
from smb_core.cli.parser import Parser, add_own_adversary_flag, add_own_flag, own_adversary_from, own_from
from smb_core.experiments.presets import opening_of
from smb_core.experiments.settings import Settings
from smb_core.files.notes import Question
from smb_core.files.saved import SavedExperiment, read_experiment
from smb_core.files.source import check_writable, write_whole
from smb_core.games import GAME, GAMES
from smb_core.games.options import SEEDS
from smb_core.own.code import OwnCode
from smb_core.site.build import build_site
from smb_core.site.contents import opening_views
from smb_core.site.folder import SiteFolder
from smb_core.site.grid import USUAL_SLIDERS, USUAL_STOPS, Grid, Values, controls_of, grid_around, menus_of
from smb_core.stage.toolbar_data import OWN_TABLE
from smb_core.support.errors import InputError, quoted
from smb_core.support.formatting import counted
from smb_core.support.parallel import Progress, core_count
from smb_core.tour.export import tour_page

_ROOM_OF_A_GAME = 900  # in scenes times learners, which keeps the default site under 100 MB
_TABLES = {"losses": "bandit", "buyers": "pricing", "places": "map", "distances": "map"}


def _controls() -> dict[str, str]:
    """The label of each menu and slider that some game has in its toolbar."""
    return {name: opening.fields[name].label for opening in map(opening_of, GAMES) for name in controls_of(opening)}


def add_commands(commands: Any) -> None:
    _add_tour(commands)
    parser = commands.add_parser("site", help="write the Explorer and the Tour as a static site")
    parser.add_argument("folder", metavar="DIR", type=Path, help="A new or empty folder, or an earlier site.")
    parser.add_argument("--no-tour", action="store_true", help="Leave out the Tour, and the scenes to which it links.")
    parser.add_argument("--source", metavar="URL", help="Where readers can get the full app. The site links to it.")
    flags.add_field(parser, flags.THREADS, "How many cores to use; by default all.")
    grid = parser.add_argument_group("the grid, which has every combination of these lists")
    grid.add_argument("--games", metavar="A,B,…", help=f"Any of {', '.join(GAMES)}; by default all.")
    for name in _controls():
        default = "each game's own" if name in USUAL_STOPS else "all"
        if name in USUAL_SLIDERS:
            default = "up to " + ",".join(f"{stop:g}" for stop in sorted(USUAL_STOPS[name]))
        grid.add_argument(flags.flag_for(name), metavar="A,B,…", help=f"By default {default}.")
    flags.add_field(grid, SEEDS)
    own = parser.add_argument_group("your own")
    add_own_flag(own)
    add_own_adversary_flag(own)
    own.add_argument("--losses", metavar="FILE", help="A table of losses, on which the bandit game opens.")
    own.add_argument("--buyers", metavar="FILE", help="A table of buyers, on which the pricing game opens.")
    own.add_argument("--places", metavar="FILE", help="Places on which the map game opens, with --losses if given.")
    own.add_argument("--distances", metavar="FILE", help="The same, as a table of distances.")
    own.add_argument(
        "--experiment",
        metavar="FILE.toml",
        action="append",
        default=[],
        help="A saved experiment, with any settings and data, on which its game opens. One for each game.",
    )
    parser.set_defaults(command=_site)


def _site(arguments: Namespace) -> int:
    if arguments.source is not None and not arguments.source.startswith(("https://", "http://")):
        raise InputError(f"--source must begin with https:// or http://; got {quoted(arguments.source)}.", "source")
    own, adversary = own_from(arguments), own_adversary_from(arguments)
    notes: list[str] = []
    saved = [read_experiment(path, own, adversary) for path in arguments.experiment]
    grids = _grids(arguments, _given_openings(arguments, saved, adversary, notes), own)
    folder = SiteFolder(arguments.folder)
    first = next((one for one in saved if one.settings.game == grids[0].scenes[0].game), None)
    views = opening_views(first.against, first.rival) if first else {}
    processes = flags.threads_from(arguments) or core_count()
    with _progress("Building the site") as progress:
        scenes = build_site(folder, grids, not arguments.no_tour, arguments.source, processes, progress, views)
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    print(f"Wrote {counted(scenes, 'scene')} in {folder.size / 1e6:.1f} MB to {arguments.folder}.")
    print(f'To look at it, run: python -m http.server --bind 127.0.0.1 --directory "{arguments.folder}"')
    return 0


@contextmanager
def _progress(label: str) -> Iterator[Progress]:
    """A build takes minutes, so a log gets a line for every tenth of it."""
    logged = -1

    def report(share: float) -> None:
        nonlocal logged
        on_terminal(share)
        if not sys.stderr.isatty() and int(10 * share) > logged:
            logged = int(10 * share)
            print(f"{label}: {share:.0%}", file=sys.stderr, flush=True)

    with progress_line(label) as on_terminal:
        yield report


def _given_openings(
    arguments: Namespace, saved: list[SavedExperiment], adversary: OwnCode | None, notes: list[str]
) -> dict[str, Settings]:
    given = [one.settings for one in saved]
    if adversary and not any(settings.own_adversary for settings in given):
        given.append(opening_of().replace(own_adversary=adversary))
    tables: dict[str, list[str]] = {}
    for flag, path in flags.given_text(arguments, _TABLES).items():
        on_places = flag == "losses" and (arguments.places or arguments.distances)
        tables.setdefault("map" if on_places else _TABLES[flag], []).append(f"--{flag}={path}")
    for game, words in tables.items():  # they are read as that game's own command reads them
        parser = Parser(prog="smb-explorer site")
        flags.add_settings(parser, game)
        read = parser.parse_args(words)
        try:
            given.append(flags.settings_from(read))
        except Question as error:
            advice = f"Give it to smb-explorer {game} with --save FILE.toml, and that file to --experiment."
            raise InputError(f"{error} {advice}", error.field) from None
        notes += read.reading_notes
    openings = {settings.game: settings for settings in given}
    if len(openings) < len(given):
        raise InputError(
            "Each game can open on only one experiment, table or adversary. Build a site for each.", "experiment"
        )
    return openings


def _grids(arguments: Namespace, given: dict[str, Settings], own: dict[str, OwnCode]) -> list[Grid]:
    games = list(dict.fromkeys([*given, opening_of().game, *GAMES]))
    if arguments.games is not None:
        games = list(dict.fromkeys(GAME.check(game.strip()) for game in arguments.games.split(",")))
    for game in given.keys() - games:
        raise InputError(f"What you brought is for the {game} game, which --games leaves out.", "games")
    chosen = _chosen(arguments, games)
    grids = [_grid(arguments, given.get(game, opening_of(game)), chosen[game], own) for game in games]
    for name in own.keys() - {name for grid in grids for name in grid.scenes[0].learners}:
        raise InputError(f"{name} cannot play any of these games.", "own")
    return grids


def _chosen(arguments: Namespace, games: list[str]) -> dict[str, Values]:
    """For each game, those of the listed values that it takes. Every value must suit some game."""
    chosen: dict[str, dict[str, list[Any]]] = {game: {} for game in games}
    for name, listed in flags.given_text(arguments, _controls()).items():
        # Settings that are made now know the adversaries that a user's file has registered.
        fields = {game: Settings(game).fields[name] for game in games if name in controls_of(opening_of(game))}
        if not fields:
            raise InputError(f"{flags.flag_for(name)} has no slider or menu in {' or '.join(games)}.", name)
        for text in listed.split(","):
            refusals = []
            for game, field in fields.items():
                try:
                    value = field.parse(text.strip())
                except InputError as refusal:
                    refusals.append(refusal)
                    continue
                if name in USUAL_STOPS and isinstance(value, str):
                    raise InputError(f"{flags.flag_for(name)} takes numbers here; got {quoted(value)}.", name)
                chosen[game].setdefault(name, []).append(value)
            if len(refusals) == len(fields):
                raise refusals[0]
        for game in [game for game in fields if name not in chosen[game]]:
            message = f"{flags.flag_for(name)} names nothing for the {game} game. Add to it, or choose with --games."
            raise InputError(message, name)
    return dict(chosen)


def _grid(arguments: Namespace, opening: Settings, chosen: Values, own: dict[str, OwnCode]) -> Grid:
    def around(settings: Settings, without: Collection[str] = ()) -> Grid:
        able = settings.replace(own=own, seeds=SEEDS.parse(arguments.seeds or str(settings.seeds)))
        able = able.replace(learners=[*able.learners, *(name for name in own if name in able.roster)])
        without = {*without, *(["k"] if settings.fixed_arms else [])}
        usual = {*USUAL_SLIDERS, *menus_of(able)} - without
        most = _ROOM_OF_A_GAME // len(able.learners)
        return grid_around(able, {name: chosen[name] for name in chosen.keys() - without}, usual, most)

    if opening.own_adversary and "adversary" in chosen:  # which lists only built-in ones
        chosen = {**chosen, "adversary": [opening.adversary, *chosen["adversary"]]}
    own_menus = [name for name, at in controls_of(opening).items() if str(at).startswith(OWN_TABLE)]
    if not own_menus:
        return around(opening)
    # A table stands in its menu beside the built-in choices, which keep their own settings.
    table, built_in = around(opening, without=own_menus), around(opening_of(opening.game))
    return Grid([*table.scenes, *built_in.scenes], built_in.live)


def _add_tour(commands: Any) -> None:
    parser = commands.add_parser("tour", help="write the whole tour as one HTML file")
    parser.add_argument(
        "--html", metavar="FILE", type=Path, required=True, help="It works with no Python and no network."
    )
    parser.set_defaults(command=_tour)


def _tour(arguments: Namespace) -> int:
    check_writable([arguments.html], [])
    with progress_line("Computing the steps") as progress:
        page = tour_page(progress)
    write_whole(arguments.html, page.encode())
    print(f"Wrote {arguments.html}. Open it in any browser.")
    return 0

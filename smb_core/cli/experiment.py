"""A command for each game, and `run`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from smb_core.cli import flags
from smb_core.cli.output import print_result, progress_line
from smb_core.cli.parser import add_own_adversary_flag, add_own_flag, own_adversary_from, own_from
from smb_core.experiments.result import AGAINST
from smb_core.experiments.runner import play_experiment
from smb_core.experiments.settings import Settings
from smb_core.experiments.work import check_work, work_of
from smb_core.files.exports import as_csv, result_tables
from smb_core.files.saved import experiment_to_toml, read_experiment
from smb_core.files.source import check_writable, write_whole
from smb_core.games import GAMES
from smb_core.site.class_page import MOST_SLIDERS, class_grid, class_page
from smb_core.support.errors import InputError, quoted


def add_commands(commands: Any) -> None:
    for game, rules in GAMES.items():
        parser = commands.add_parser(game, help=rules.words.command_help)
        flags.add_settings(parser, game)
        _add_outputs(parser, game)
        parser.set_defaults(command=_run_game)
    parser = commands.add_parser("run", help="run a saved experiment")
    parser.add_argument("experiment", metavar="EXPERIMENT.toml")
    add_own_flag(parser)
    add_own_adversary_flag(parser)
    _add_outputs(parser)
    parser.set_defaults(command=_run_saved)


def _run_game(arguments: Namespace) -> int:
    _run(flags.settings_from(arguments), arguments, flags.against_from(arguments))
    if list(flags.given_file_flags(arguments, ("losses", "rewards"))) == ["losses"] and not arguments.json:
        print("If higher is better in your file, add --rewards.")
    return 0


def _run_saved(arguments: Namespace) -> int:
    own, own_adversary = own_from(arguments), own_adversary_from(arguments)
    saved = read_experiment(arguments.experiment, own, own_adversary)
    if own_adversary is not None and saved.settings.own_adversary is None:
        message = f"The experiment plays {quoted(saved.settings.source_label)}, and not {own_adversary.name}."
        raise InputError(f"{message} Leave out --own-adversary.", "own_adversary")
    against = saved.against if arguments.against is None else flags.against_from(arguments)
    _run(saved.settings.with_own(own), arguments, against, saved.rival)
    return 0


def _add_outputs(parser: flags.Parser, game: str | None = None) -> None:
    flags.add_output_flags(parser)
    flags.add_field(parser, AGAINST)
    parser.add_argument("--save", metavar="FILE", type=Path, help="Save the experiment, with its data, as TOML.")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="Write the summary table.")
    parser.add_argument("--html", metavar="FILE", type=Path, help="Write the stage as a page that works from disk.")
    flags.add_file_flag(
        parser,
        game,
        "sliders",
        metavar="A,B,…",
        help=f"Up to {MOST_SLIDERS} settings that are live in that page, as in k,eta_scale.",
    )


def _sliders_from(arguments: Namespace, settings: Settings) -> list[str]:
    given = flags.given_file_flags(arguments, ["sliders"])
    if not given:
        return []
    if not arguments.html:
        raise InputError("--sliders goes with --html FILE.", "sliders")
    sliders = [name.strip().replace("-", "_") for name in given["sliders"].split(",")]
    check_work(max(map(work_of, class_grid(settings, sliders).scenes)))
    return sliders


def _run(settings: Settings, arguments: Namespace, against: str, rival: str | None = None) -> None:
    given = flags.input_files(arguments)
    inputs = [*given, *(str(path) for code in settings.own_code for path in code.sources)]
    check_writable([path for path in (arguments.save, arguments.csv, arguments.html) if path], inputs)
    check_work(work_of(settings, against))
    sliders, threads = _sliders_from(arguments, settings), flags.threads_from(arguments)
    with progress_line("Playing") as progress:
        result = play_experiment(settings, threads=threads, progress=progress)
    with progress_line("Trying each arm from the start") as progress:
        result = result.against(against, progress)
    with progress_line("Making the page") as progress:
        page = class_page(result, rival, sliders=sliders, threads=threads, progress=progress) if arguments.html else ""
    if arguments.save:
        write_whole(arguments.save, experiment_to_toml(settings, against=against, rival=rival).encode())
    if arguments.csv:
        write_whole(arguments.csv, as_csv(result_tables(result)["summary"]))
    if arguments.html:
        write_whole(arguments.html, page.encode())
    print_result(result, arguments, print)

"""The commands `bandit`, `pricing`, `continuum` and `run`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from smb_core.cli import flags
from smb_core.cli.output import print_result, print_table, progress_line
from smb_core.errors import quoted
from smb_core.experiments.result import MEASURE_LABELS, Result
from smb_core.experiments.runner import run_experiment
from smb_core.experiments.settings import Settings
from smb_core.files.exports import as_csv, result_tables
from smb_core.files.saved import experiment_to_toml, load_experiment
from smb_core.files.source import check_writable, write_whole
from smb_core.formatting import amount, counted, with_error
from smb_core.games import GAMES
from smb_core.stage.handout import handout


def add_commands(commands: Any) -> None:
    for game, rules in GAMES.items():
        parser = commands.add_parser(game, help=rules.words.command_help)
        flags.add_settings(parser, game)
        _add_outputs(parser)
        parser.set_defaults(command=lambda arguments: _run(flags.settings_from(arguments), arguments))
    parser = commands.add_parser("run", help="run a saved experiment")
    parser.add_argument("experiment", metavar="EXPERIMENT.toml")
    _add_outputs(parser)
    parser.set_defaults(command=lambda arguments: _run(load_experiment(arguments.experiment), arguments))


def _add_outputs(parser: flags.Parser) -> None:
    flags.add_output_flags(parser)
    parser.add_argument("--save", metavar="FILE", type=Path, help="Save the experiment, with its data, as TOML.")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="Write the summary table.")
    parser.add_argument("--html", metavar="FILE", type=Path, help="Write the stage as a page that works from disk.")


def _run(settings: Settings, arguments: Namespace) -> int:
    inputs = flags.given_text(arguments, ("losses", "buyers", "experiment")).values()
    check_writable([path for path in (arguments.save, arguments.csv, arguments.html) if path], inputs)
    with progress_line("Playing") as progress:
        result = run_experiment(settings, threads=flags.threads_from(arguments), progress=progress)
    if arguments.save:
        write_whole(arguments.save, experiment_to_toml(settings).encode())
    if arguments.csv:
        write_whole(arguments.csv, as_csv(result_tables(result)["summary"]))
    if arguments.html:
        write_whole(arguments.html, handout(result).encode())
    print_result(result, arguments, _print)
    return 0


def _print(result: Result) -> None:
    settings, best = result.settings, result.benchmark
    words = settings.rules.words
    action = settings.action_label(best.action)
    if settings.arm_names:
        action = f"{best.action} ({quoted(action)})"
    print(
        f"k = {settings.arms:,}, T = {settings.rounds:,}, η = {settings.smb_eta:.4g}, {counted(settings.seeds, 'seed')}"
    )
    total = f"{words.outcome} {amount(best.total, settings.currency)}"
    print(f"Best fixed {words.action}: {action}, with total {total}\n")
    parts = settings.rules.parts
    print_table(
        [
            {"Learner": settings.roster[name].label}
            | {MEASURE_LABELS[part]: with_error(found.final(part), settings.currency) for part in ("regret", *parts)}
            for name, found in result.learners.items()
        ]
    )
    print("", result.verdict, *result.notes, sep="\n")
    if settings.seeds > 1:
        print("± is a 95% interval over the seeds.")

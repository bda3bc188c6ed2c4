"""The command `sweep`."""

import sys
import time
from argparse import Namespace
from pathlib import Path
from typing import Any

from smb_core.cli import flags
from smb_core.cli.executor import add_scheduler_flag, executor_from
from smb_core.cli.output import print_result, print_table, progress_line
from smb_core.experiments.result import AGAINST
from smb_core.files.source import check_writable
from smb_core.files.sweep_file import load_finished, save_sweep
from smb_core.games import GAMES
from smb_core.support.errors import InputError, quoted
from smb_core.sweeps.base import Plan
from smb_core.sweeps.plans import Scaling, Tuning, axis_field
from smb_core.sweeps.result import SweepResult
from smb_core.sweeps.running import run_sweep
from smb_core.sweeps.standings import Standings, presets_of


def add_commands(commands: Any) -> None:
    sweep = commands.add_parser("sweep", help="show who wins where, how regret grows, or how it depends on k and η")
    games = sweep.add_subparsers(title="games", metavar="GAME", required=True)
    for game, rules in GAMES.items():
        parser = games.add_parser(game, help=rules.words.command_help)
        own = parser.add_argument_group("the sweep")
        own.add_argument(
            "--over",
            default="rounds",
            help="rounds (the default), k, patience, lipschitz, tuning, or adversary for who wins where.",
        )
        own.add_argument("--values", metavar="A,B,…", help="The values of that setting; for tuning, of k.")
        own.add_argument("--scales", metavar="A,B,…", help="For tuning: the multiples of each learner's usual η.")
        flags.add_field(own, AGAINST, "fixed (the default), policy, or for --over adversary also moving.")
        own.add_argument("--out", metavar="FILE", type=Path, help="Tidy CSV, kept up to date; a rerun resumes from it.")
        add_scheduler_flag(own)
        flags.add_settings(parser, game)
        flags.add_output_flags(parser)
        parser.set_defaults(command=_sweep)


def _plan(arguments: Namespace) -> Plan:
    settings, against = flags.settings_from(arguments), flags.against_from(arguments)
    values, scales = (None if text is None else text.split(",") for text in (arguments.values, arguments.scales))
    axes = [*axis_field(settings).options, "tuning", "adversary"]
    if arguments.over not in axes:
        raise InputError(f"over must be one of {', '.join(axes)}; got {quoted(arguments.over)}.", "over")
    if arguments.over == "adversary":
        for name in flags.given_text(arguments, ("values", "scales")):
            raise InputError(f"{flags.flag_for(name)} does not go with --over adversary.", name)
        if settings.adversary in presets_of(settings):
            for name in flags.given_text(arguments, ("adversary", *settings.parameters)):
                flag = flags.flag_for(name)
                raise InputError(f"Every adversary plays with its defaults, so {flag} cannot be given.", name)
        return Standings(settings, settings.learners if arguments.learners else None, against=against)
    swept = ("k", "eta", "eta_scale", "rival_eta_scale") if arguments.over == "tuning" else (arguments.over,)
    for name in flags.given_text(arguments, swept):
        raise InputError(f"The sweep varies {name}, so {flags.flag_for(name)} cannot be given. Use --values.", name)
    if arguments.over == "tuning":
        return Tuning(settings, values, scales, against=against)
    if scales is not None:
        raise InputError("--scales goes with --over tuning.", "scales")
    return Scaling(settings, arguments.over, values, hold_k=arguments.k not in (None, "auto"), against=against)


def _sweep(arguments: Namespace) -> int:
    plan, out = _plan(arguments), arguments.out
    check_writable([out] if out else [], flags.input_files(arguments))
    result = SweepResult(plan, load_finished(plan, out) if out else {})
    saved, next_save = len(result.finished), 0.0
    if saved:
        print(f"note: Resuming with {saved} finished cells.", file=sys.stderr)

    def save() -> None:
        nonlocal saved, next_save
        if out and len(result.finished) > saved:
            started = time.monotonic()
            save_sweep(result, out)
            # A large file is rewritten less often, so that saving stays a tenth of the time at most.
            saved, next_save = len(result.finished), started + 10 * (time.monotonic() - started)

    with progress_line("Sweeping") as progress, executor_from(arguments) as executor:

        def watch(so_far: SweepResult) -> None:
            progress(so_far.share_done)
            if time.monotonic() >= next_save:
                save()

        try:
            run_sweep(plan, executor, finished=result.finished, watch=watch)
        finally:
            save()
    if out and flags.against_from(arguments) == "moving":
        action = plan.settings.rules.words.action
        print(f"note: The file holds regret against the best fixed {action}, whatever --against is.", file=sys.stderr)
    print_result(result, arguments, _print)
    return 0


def _print(result: SweepResult) -> None:
    if points := result.plan.point_rows(result.finished):
        print_table(points)
        print()
    print(result)

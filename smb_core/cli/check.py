"""The command `check`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from smb_core.checks.lab import LAB_FIELDS, MAP_TREE, run_checks
from smb_core.cli.flags import add_field, given_text
from smb_core.cli.output import print_result, progress_line
from smb_core.cli.parser import add_own_flag, own_from
from smb_core.files.exports import as_csv
from smb_core.files.source import check_writable, write_whole
from smb_core.support.errors import InputError

_SAMPLED_ONLY = ("profile", "k", "rounds", "eta_scale", "games")


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("check", help="check the claims on SMB, our learners, a wrong variant or your SMB")
    for field in LAB_FIELDS.values():
        add_field(parser, field)
    add_own_flag(parser, "Check your own SMB, through its probabilities and level.")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="Write every comparison.")
    parser.add_argument("--json", action="store_true", help="Print one JSON object.")
    parser.set_defaults(command=_check)


def _check(arguments: Namespace) -> int:
    given = {name: LAB_FIELDS[name].parse(text) for name, text in given_text(arguments, LAB_FIELDS).items()}
    exact = given.get("method") == "exact"
    for name in given.keys() & (_SAMPLED_ONLY if exact else ("tiny_game",)):
        raise InputError(f"{name} goes with --method {'sampled' if exact else 'exact'}.", name)
    if "tiny_game" in given and given.get("tree") == MAP_TREE:
        raise InputError(
            "tiny_game goes with --tree binary. A map's tree has one tiny game, of five arms.", "tiny_game"
        )
    own = own_from(arguments)
    check_writable(
        [arguments.csv] if arguments.csv else [], [str(path) for code in own.values() for path in code.sources]
    )
    with progress_line("Playing games") as progress:
        report = run_checks(own=own or None, progress=progress, **given)
    if arguments.csv:
        import pandas

        write_whole(arguments.csv, as_csv(pandas.DataFrame(report.rows())))
    print_result(report, arguments, print)
    return 0 if report.passed else 1

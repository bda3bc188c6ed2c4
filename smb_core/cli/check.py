"""The command `check`."""

from argparse import Namespace
from typing import Any

from smb_core.checks.lab import LAB_FIELDS, Report, run_checks
from smb_core.checks.variants import VARIANT
from smb_core.cli.flags import add_field, given_text
from smb_core.cli.output import print_result, print_table, progress_line
from smb_core.errors import InputError
from smb_core.formatting import measurement, significant

_SAMPLED_ONLY = ("profile", "k", "rounds", "eta_scale", "games")


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("check", help="check the paper's claims on SMB or on a wrong variant")
    for field in LAB_FIELDS.values():
        add_field(parser, field)
    parser.add_argument("--json", action="store_true", help="Print one JSON object.")
    parser.set_defaults(command=_check)


def _check(arguments: Namespace) -> int:
    given = {name: LAB_FIELDS[name].parse(text) for name, text in given_text(arguments, LAB_FIELDS).items()}
    exact = given.get("method") == "exact"
    for name in given.keys() & (_SAMPLED_ONLY if exact else ("tiny_game",)):
        raise InputError(f"{name} goes with --method {'sampled' if exact else 'exact'}.", name)
    with progress_line("Playing games") as progress:
        report = run_checks(progress=progress, **given)
    print_result(report, arguments, _print)
    return 0 if report.passed else 1


def _print(report: Report) -> None:
    print(f"{VARIANT.options[report.settings['variant']]}: {report.basis}\n")
    rows = []
    for check in report.checks.values():
        found = check.closest
        rows.append(
            {
                "Claim": check.title,
                "Verdict": check.verdict + (" (the bound says nothing here)" if check.vacuous else ""),
                "Closest case": found.label,
                "Measured": measurement(found.measured, found.low, found.high),
                "Claimed": f"{found.relation} {significant(found.claimed)}",
            }
        )
    print_table(rows)
    print(f"\n{report.headline}")

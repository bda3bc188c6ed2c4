"""The command `proof`."""

from argparse import Namespace
from typing import Any

from smb_core.cli import flags
from smb_core.cli.output import print_result, progress_line
from smb_core.experiments.split import PROOF_GAME, split_regret


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("proof", help="split SMB's regret into the five parts that its proof bounds")
    flags.add_settings(parser, PROOF_GAME)
    flags.add_output_flags(parser)
    parser.set_defaults(command=_split)


def _split(arguments: Namespace) -> int:
    settings, threads = flags.settings_from(arguments), flags.threads_from(arguments)
    if settings.own:
        arguments.reading_notes.append("Only the built-in SMB plays here. To judge your own, use check --own.")
    with progress_line("Playing") as progress:
        split = split_regret(settings, threads=threads, progress=progress)
    print_result(split, arguments, print)
    return 0

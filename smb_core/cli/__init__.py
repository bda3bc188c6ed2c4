"""The `smb-explorer` command."""

import os
import sys
from collections.abc import Sequence

from smb_core.cli import check, experiment, launch, sweep
from smb_core.cli.flags import Parser
from smb_core.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a legacy console has no η
    parser = Parser(
        prog="smb-explorer", description="Explore the Slowly Moving Bandit. With no command, start the app."
    )
    launch.add_flags(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for module in (experiment, check, sweep):
        module.add_commands(commands)
    try:
        arguments = parser.parse_args(argv)
        return int(arguments.command(arguments))
    except InputError as error:
        print(f"smb-explorer: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("smb-explorer: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on exit
        return 141

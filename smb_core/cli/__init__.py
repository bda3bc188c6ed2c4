"""The `smb-explorer` command."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress

from smb_core.cli import launch
from smb_core.cli.parser import Parser
from smb_core.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a legacy console has no η
    try:
        arguments = _parse(sys.argv[1:] if argv is None else argv)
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


def _parse(argv: Sequence[str]) -> Namespace:
    only_launch = Parser(add_help=False)
    launch.add_flags(only_launch)
    with suppress(InputError):  # the other commands load the whole core, which the server need not wait for
        return only_launch.parse_args(argv)

    from smb_core.cli import check, experiment, sweep, tour

    parser = Parser(
        prog="smb-explorer", description="Explore the Slowly Moving Bandit. With no command, start the app."
    )
    launch.add_flags(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for module in (experiment, check, sweep, tour):
        module.add_commands(commands)
    return parser.parse_args(argv)

"""The `smb-explorer` command. Nothing heavy is loaded before `main` can turn a failure into one line."""

import errno
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from smb_core.cli.console import spell_out_what_cannot_be_encoded
from smb_core.support.errors import InputError

BAD_INPUT, CANNOT_WRITE, OUT_OF_MEMORY, INTERRUPTED, PIPE_CLOSED = 2, 3, 4, 130, 141

_SHORT_OF_MEMORY = ("can't start new thread", "failed to map segment", "Cannot allocate memory")


def main(argv: Sequence[str] | None = None) -> int:
    spell_out_what_cannot_be_encoded()
    with _noting_interrupts() as interrupted:
        try:
            try:
                arguments = _parse(sys.argv[1:] if argv is None else argv)
                return int(arguments.command(arguments))
            finally:
                sys.stdout.flush()
        except (Exception, KeyboardInterrupt) as error:
            if _is_closed_pipe(error):
                return _end(PIPE_CLOSED)
            # A library that is interrupted while it loads may raise anything.
            if interrupted.is_set() or isinstance(error, KeyboardInterrupt):
                return _end(INTERRUPTED, "interrupted.")
            if isinstance(error, InputError):
                return _end(BAD_INPUT, str(error))
            if isinstance(error, MemoryError) or any(words in str(error) for words in _SHORT_OF_MEMORY):
                return _end(OUT_OF_MEMORY, "there is not enough memory. Lower --rounds or --threads.")
            if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO):
                return _end(CANNOT_WRITE, f"Cannot write {error.filename or 'the output'}: {error.strerror}.")
            raise


def _is_closed_pipe(error: BaseException) -> bool:
    """Windows calls it an invalid argument, as it does a bad file name, which comes with the name."""
    invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (invalid and sys.platform == "win32")


def _end(code: int, message: str = "") -> int:
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on exit
    if message:
        with suppress(OSError):
            print(f"smb-explorer: {message}", file=sys.stderr)
    return code


@contextmanager
def _noting_interrupts() -> Iterator[threading.Event]:
    interrupted = threading.Event()

    def handler(number: int, frame: object) -> None:
        interrupted.set()
        raise KeyboardInterrupt

    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if ours:
        signal.signal(signal.SIGINT, handler)
    try:
        yield interrupted
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _parse(argv: Sequence[str]) -> Namespace:
    from smb_core.cli import launch
    from smb_core.cli.parser import Parser, ShowVersion

    only_launch = Parser(add_help=False)
    launch.add_flags(only_launch)
    with suppress(InputError):  # the other commands load the whole core, which the server need not wait for
        return only_launch.parse_args(argv)

    from smb_core.cli import check, experiment, proof, site, sweep, worst_case

    parser = Parser(
        prog="smb-explorer", description="Explore the Slowly Moving Bandit. With no command, start the app."
    )
    launch.add_flags(parser)
    parser.add_argument("--version", action=ShowVersion, nargs=0, help="Print the version, and NumPy's.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for module in (experiment, proof, check, sweep, worst_case, site):
        module.add_commands(commands)
    return parser.parse_args(argv)

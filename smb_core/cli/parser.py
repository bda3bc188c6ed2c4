"""The argument parser, whose complaints are `InputError`s."""

import argparse
import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Any, NoReturn

from smb_core.support.errors import InputError

if TYPE_CHECKING:
    from smb_core.own.code import OwnCode


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later flag shares it.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def add_own_flag(parser: Parser, text: str = "Your own learner, which plays beside the others.") -> None:
    # With no default, so that one given before a command is not lost to the command's own.
    parser.add_argument("--own", metavar="FILE.py:NAME", action="append", default=argparse.SUPPRESS, help=text)


def own_from(arguments: argparse.Namespace) -> "dict[str, OwnCode]":
    if not hasattr(arguments, "own"):
        return {}
    from smb_core.own.code import load_all

    with redirect_stdout(sys.stderr):
        return load_all(arguments.own)


OWN_ADVERSARY_FLAG: dict[str, Any] = {
    "metavar": "FILE.py:NAME",
    "action": "append",
    "default": argparse.SUPPRESS,
    "help": "Your own adversary: a class with losses(), and with observe(arm) if it reacts.",
}


def add_own_adversary_flag(parser: Parser) -> None:
    parser.add_argument("--own-adversary", dest="_own_adversary", **OWN_ADVERSARY_FLAG)


def own_adversary_from(arguments: argparse.Namespace) -> "OwnCode | None":
    if not hasattr(arguments, "_own_adversary"):
        return None
    from smb_core.own.code import own_adversary_code

    first, *others = arguments._own_adversary
    if others:
        raise InputError("--own-adversary was given more than once, and a game has one adversary.", "own_adversary")
    with redirect_stdout(sys.stderr):
        return own_adversary_code(first)


class ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"smb-explorer {version('smb-explorer')} (NumPy {version('numpy')})")
        parser.exit()

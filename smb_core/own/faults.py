"""Saying where in a user's own code something went wrong."""

import ast
import inspect
import textwrap
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from smb_core.own.folder import PACKAGE, is_library
from smb_core.support.errors import quoted

FAULTS = (Exception, SystemExit)


def raised(error: BaseException) -> tuple[str, str]:
    """What was raised, and the innermost line that is the user's own, not a library's."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [(Path(frame.filename), frame.lineno) for frame in frames]
    what = type(error).__name__ + (f": {quoted(error, 200)}" if str(error) else "")
    if isinstance(error, SyntaxError):
        lines.append((Path(error.filename or ""), error.lineno))
        what = f"{type(error).__name__}: {error.msg}"
    called = [(file, line) for file, line in lines if not file.is_relative_to(PACKAGE)]
    theirs = [(file, line) for file, line in called if not is_library(file)]
    if not theirs:
        return what, _location(*called[0]) if called else ""
    # We called the first. Compiled libraries and generated code have made-up file names, which lie in no folder.
    entry = theirs[0][0]
    beside = [
        (file, line) for file, line in theirs if file == entry or (file.is_absolute() and entry.parent in file.parents)
    ]
    return what, _location(*beside[-1])


def source_of(owner: object, member: str) -> str:
    """Where a method or property returns its value, or else where it or its class begins."""
    found = inspect.getattr_static(owner, member, None)
    function = found.fget if isinstance(found, property) else found
    if not inspect.isfunction(function):
        function = next((value for value in vars(type(owner)).values() if inspect.isfunction(value)), None)
        if function is None:
            return ""
        return _location(
            function.__code__.co_filename, _assignment(type(owner), member) or function.__code__.co_firstlineno
        )
    code = function.__code__
    returns = _lines(function, lambda node: isinstance(node, ast.Return))
    return _location(code.co_filename, returns[0] if len(returns) == 1 else code.co_firstlineno)


def _assignment(kind: type, member: str) -> int | None:
    def assigns(node: ast.AST) -> bool:
        return isinstance(node, ast.Attribute) and node.attr == member and isinstance(node.ctx, ast.Store)

    return max(_lines(kind, assigns), default=None)


def _lines(defined: Any, wanted: Callable[[ast.AST], bool]) -> list[int]:
    try:
        lines, first = inspect.getsourcelines(defined)
        nodes = ast.walk(ast.parse(textwrap.dedent("".join(lines))))
    except (OSError, TypeError, SyntaxError):
        return []
    return [first + getattr(node, "lineno", 1) - 1 for node in nodes if wanted(node)]


def _location(file: str | Path, line: int | None) -> str:
    return f"{Path(file).name}, line {line}" if line else ""

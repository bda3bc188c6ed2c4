"""Printing: tables, JSON and progress."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from smb_core.compiling import activity
from smb_core.parallel import Progress


def print_table(rows: list[dict[str, str]]) -> None:
    if not rows:
        return
    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def print_result(result: Any, arguments: Namespace, as_text: Callable[[Any], None]) -> None:
    # Notes on how a file was read wait until now, so that a refusal is always the only message.
    for note in getattr(arguments, "reading_notes", ()):
        print(f"note: {note}", file=sys.stderr)
    if arguments.json:
        print(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    else:
        as_text(result)


@contextmanager
def progress_line(label: str) -> Iterator[Progress]:
    """Shown on a terminal only, and wiped afterwards."""

    def show(text: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{text:<60}\r", end="", file=sys.stderr, flush=True)

    try:
        yield lambda share: show(f"{activity(label)}: {share:.0%}")
    finally:
        show("")

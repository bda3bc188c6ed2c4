"""Rows are played one after another, whatever their dates. These cautions say where the dates disagree."""

import re
from collections.abc import Iterable

import numpy as np

from smb_core.files.cells import as_text, is_date
from smb_core.files.notes import Notes
from smb_core.files.table import Column
from smb_core.support.arrays import Floats
from smb_core.support.formatting import counted

_SAMPLED_ROWS = 200
_DAY = re.compile(r"day|date|datum|time|timestamp", re.IGNORECASE)


def check_order(labels: Iterable[Column], notes: Notes) -> None:
    """Judged by the first column that holds dates, or else numbers that run one way."""
    for column in sorted(labels, key=lambda column: not is_date(column.cells[0])):
        days = _days(column)
        times = column.numbers if days is None else days
        if times is None or np.ptp(times) == 0:
            continue
        steps = np.diff(times)
        if np.all(steps >= 0):
            return
        backwards = np.all(steps <= 0)
        if backwards or days is not None:
            what = "numbers" if days is None else "dates"
            fault = "run backwards" if backwards else "are out of order"
            notes.caution(f"The {what} in {column.title} {fault}, but were played in the file's order.")
            return


def check_pace(labels: Iterable[Column], notes: Notes) -> None:
    """For buyers, of whom one comes each day."""
    for column in labels:
        if (days := _days(column)) is not None:
            span, rows = int(np.ptp(np.floor(days))) + 1, len(column.cells)
            if span != rows or not column.is_unique:
                covers = f"{column.title} spans {counted(span, 'day')}"
                notes.caution(f"Each row became one day, {rows:,} in all, though {covers}.")
                return
        elif _DAY.fullmatch(column.name) and (column.numbers is None or np.any(np.abs(column.steps) != 1)):
            notes.caution(f"Each row became one day, whatever {column.title} says.")
            return


def _days(column: Column) -> Floats | None:
    """The dates in evenly spaced rows, the first and last among them, as days since 1970."""
    rows = np.unique(np.linspace(0, len(column.cells) - 1, _SAMPLED_ROWS).astype(int))
    cells = [as_text(column.cells[row]) for row in rows.tolist()]
    if not all(map(is_date, cells)):
        return None
    import pandas as pd  # slow to import, and most files have no dates

    readings = []
    for day_first in (False, True):
        dates = pd.to_datetime(cells, errors="coerce", format="mixed", dayfirst=day_first, utc=True)
        if not dates.hasnans:
            readings.append(dates.as_unit("s").asi8 / 86_400)
    # 01/02 may be either way round, and the wrong way makes the dates jump about.
    return min(readings, key=lambda days: np.abs(np.diff(days)).sum(), default=None)

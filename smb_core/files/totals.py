"""Rows and columns of totals and averages. They show in their numbers, and in a label that is unlike the others."""

import calendar
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from smb_core.files.cells import Cell, as_text, is_date, is_missing, is_number
from smb_core.files.notes import Question
from smb_core.files.table import Cells, Column, Table
from smb_core.support.errors import InputError, quoted
from smb_core.support.summaries import SUMMARY_WORD, TOTAL_WORD, Label, last_row_summary

_LAST_ROWS = 6  # a total, an average and so on may follow each other
_SAMPLED = 20  # columns at each end of a wide table, and labels beside a row
_COUNTING = {"<date>", "<number>"}
_MONTH_OR_DAY = {
    spelling.casefold()
    for names in (calendar.month_name, calendar.month_abbr, calendar.day_name, calendar.day_abbr)
    for spelling in (*names, "Sept")
    if spelling
}


class _Finding(NamedTuple):
    row: int
    statistic: str | None
    label: str | None  # if that is suspect too
    text: str
    is_sure: bool


def check_rows(table: Table, last_row: int | None) -> None:
    """Refuse a row that sums up the others. Once the user has named the last row, it only gets a caution."""
    numbers = table.row_numbers
    for row, _, _, finding, is_sure in _findings(table):
        text = f"{table.row_word} {numbers[row]} {finding}"
        if last_row is not None or not is_sure:
            table.notes.caution(f"{text}, but was played.")
        elif table.row_word != "Row":
            raise InputError(f"{text}. Delete it.")
        else:
            at_the_end = 0 < row >= len(numbers) - _LAST_ROWS
            leave_out = f"Delete it, or set {{last_row}} to {numbers[row - 1]}." if at_the_end else "Delete it."
            raise Question(f"{text}.", f"{leave_out} If every row is data, set {{last_row}} to {numbers[-1]}.")


def check_places(table: Table) -> None:
    """A depot may well lie at the centre or in a corner, so only a sum or a mean without a place's name counts."""
    for row, statistic, label, _, is_sure in _findings(table):
        if is_sure and statistic in ("sum", "mean") and (label == "" or SUMMARY_WORD.search(label or "")):
            found = f"Row {table.row_numbers[row]} looks like the {statistic} of the other rows"
            raise InputError(f"{found}. Delete it, or name it like the other places.")


def _findings(table: Table) -> Iterator[_Finding]:
    """Suspect are the first row, the last few, and the first whose label breaks a run."""
    rows = len(table.row_numbers)
    if rows < 3:
        return
    columns = table.columns[:_SAMPLED] + table.columns[_SAMPLED:][-_SAMPLED:]
    labels = [column for column in columns if column.numbers is None]
    counters = [column for column in columns if _counts_rows(column)]
    measures = [column.numbers for column in columns if column not in (*labels, *counters)]
    values = np.array(measures, dtype=float).reshape(len(measures), rows).T
    goes_on = bool(counters) or any(_is_run(column.cells[-_SAMPLED:]) for column in labels)
    for row in sorted({0, *_first_breaks(labels), *range(max(2, rows - _LAST_ROWS), rows)}):
        odd = [as_text(column.cells[row]) for column in labels if _breaks_run(column.cells, row)]
        named = [as_text(column.cells[row]) for column in labels if _names_a_summary(column.cells, row)]
        label, is_last = next(iter(named + odd), None), row == rows - 1
        if row == 0 and label is None:
            continue
        kind: Label = "named" if named else "odd" if odd else "usual" if goes_on or not is_last else "absent"
        summary = last_row_summary(values[: row + 1] if row else values[::-1], kind)
        is_plainly_labelled = bool(set(odd) & set(named))
        if summary and (summary.is_sure or is_last or odd):
            others = f"{table.row_word.lower()}s {'before' if row else 'after'} it"
            text = f"looks like the {summary.statistic} of the {others}"
            yield _Finding(row, summary.statistic, label, text, summary.is_sure or is_plainly_labelled)
        elif is_plainly_labelled:
            yield _Finding(row, None, label, f"is labelled {quoted(label)}, like a summary", True)
        elif is_last and TOTAL_WORD.search(label or ""):
            yield _Finding(row, None, label, f"is labelled {quoted(label)}, like a summary", False)
        elif odd and is_last:
            text = f"is labelled {quoted(label)}, unlike the others" if label else "has no label"
            yield _Finding(row, None, label, text, False)


def _counts_rows(column: Column) -> bool:
    return column.is_whole and (column.named_as_label or bool(np.all(column.steps[:_SAMPLED][:-1] == 1)))


def _first_breaks(labels: list[Column]) -> Iterator[int]:
    """Where a subtotal may be: at a gap, or at a word for one."""
    for column in labels:
        if _pattern(column.cells[0]) not in _COUNTING:
            continue
        text = "\n".join(as_text(cell).replace("\n", " ") for cell in column.cells)
        if word := re.search(rf"^$|^(?=.*[^\W\d]{{3}}).*(?:{SUMMARY_WORD.pattern})", text, re.I | re.M):
            yield text.count("\n", 0, word.start())


def _pattern(cell: Cell) -> str:
    """What the labels of one run have in common."""
    if is_missing(cell):
        return "<missing>"
    if is_date(cell) or as_text(cell).casefold().rstrip(".") in _MONTH_OR_DAY:
        return "<date>"
    return "<number>" if is_number(cell) else re.sub(r"\d+", "#", as_text(cell))


def _is_run(cells: Cells) -> bool:
    """Dates, counters, or names such as C1 and C2."""
    return len(set(map(_pattern, cells))) == 1 < len(set(cells))


def _beside(cells: Cells, row: int) -> Cells:
    return cells[max(0, row - _SAMPLED) : row] if row else cells[1:_SAMPLED]


def _breaks_run(cells: Cells, row: int) -> bool:
    """A gap after names, a word for a total after C1 and C2, or anything else after dates or counters."""
    beside, own = _beside(cells, row), _pattern(cells[row])
    patterns = set(map(_pattern, beside))
    if own in patterns or "<missing>" in patterns or len(set(beside)) < 2:
        return False
    if len(patterns) == 1 and TOTAL_WORD.search(own):
        return True
    return own == "<missing>" or patterns <= _COUNTING


def _names_a_summary(cells: Cells, row: int) -> bool:
    if not SUMMARY_WORD.search(as_text(cells[row])):
        return False
    # A column with gaps holds remarks, which may well say "best day".
    return not any(is_missing(cell) or SUMMARY_WORD.search(as_text(cell)) for cell in _beside(cells, row))

"""Rows and columns of totals and averages. They show in their numbers, and in a label that is unlike the others."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from smb_core.files.cells import Cell, as_text, is_date, is_missing, is_number
from smb_core.files.notes import Question
from smb_core.files.table import Column, Table
from smb_core.support.errors import InputError, quoted
from smb_core.support.summaries import SUMMARY_WORD, last_row_summary

_LAST_ROWS = 6  # a total, an average and so on may follow each other
_SAMPLED = 20  # columns at each end of a wide table, and labels beside a row


def check_rows(table: Table, last_row: int | None) -> None:
    """Refuse a row that sums up the others. Once the user has named the last row, it only gets a caution."""
    numbers = table.row_numbers
    for row, finding, is_sure in _summaries(table):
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
    """A place may well lie at the centre or in a corner of the others, so its label must be odd too."""
    for row, finding, is_sure in _summaries(table, needs_label=True):
        if is_sure and "deviation" not in finding:
            raise InputError(f"Row {table.row_numbers[row]} {finding}. Delete it, or name it like the other places.")


def _summaries(table: Table, needs_label: bool = False) -> Iterator[tuple[int, str, bool]]:
    """Each suspect row, what is wrong with it, and whether that is sure."""
    rows = len(table.row_numbers)
    if rows < 3:
        return
    columns = table.columns[:_SAMPLED] + table.columns[_SAMPLED:][-_SAMPLED:]
    labels = [column for column in columns if column.numbers is None]
    counters = [column for column in columns if column.numbers is not None and _counts_rows(column)]
    measures = [column.numbers for column in columns if column not in (*labels, *counters)]
    values = np.array(measures, dtype=float).reshape(len(measures), rows).T
    for row in sorted({0, *_first_breaks(labels), *range(max(2, rows - _LAST_ROWS), rows)}):
        odd = [column.cells[row] for column in labels if _breaks_run(column.cells, row)]
        named = [column.cells[row] for column in labels if _names_a_summary(column.cells, row)]
        if not (odd or named) and (needs_label or row == 0):
            continue
        label = "named" if named else "odd" if odd else "usual" if labels or counters or row < rows - 1 else "absent"
        summary = last_row_summary(values[: row + 1] if row else values[::-1], label)
        if summary and (summary.is_sure or row == rows - 1 or odd):
            others = f"{table.row_word.lower()}s {'before' if row else 'after'} it"
            yield row, f"looks like the {summary.statistic} of the {others}", summary.is_sure or bool(odd and named)
        elif set(odd) & set(named) and not needs_label:
            yield row, f"is labelled {quoted(named[0])}, like a summary", True
        elif any(odd) and row in (0, rows - 1):
            yield row, f"is labelled {quoted(max(map(as_text, odd), key=len))}, unlike the others", False


def _counts_rows(column: Column) -> bool:
    return column.is_whole and (column.named_as_label or bool(np.all(column.steps[:_SAMPLED][:-1] == 1)))


def _first_breaks(labels: list[Column]) -> Iterator[int]:
    """Where a subtotal may be."""
    for column in labels:
        if _pattern(column.cells[0]) not in ("date", "number"):
            continue
        text = "\n".join(as_text(cell).replace("\n", " ") for cell in column.cells)
        if word := re.search(rf"^$|^(?=.*[^\W\d]{{3}}).*(?:{SUMMARY_WORD.pattern})", text, re.I | re.M):
            yield text.count("\n", 0, word.start())


def _pattern(cell: Cell) -> str:
    """What the labels of one run have in common."""
    if is_missing(cell):
        return "missing"
    return "date" if is_date(cell) else "number" if is_number(cell) else re.sub(r"\d+", "#", as_text(cell))


def _beside(cells: Sequence[Cell] | np.ndarray, row: int) -> list[Cell]:
    return list(cells[max(0, row - _SAMPLED) : row] if row else cells[1:_SAMPLED])


def _breaks_run(cells: Sequence[Cell] | np.ndarray, row: int) -> bool:
    """A gap after names, or anything else after dates, counters, or names such as C1 and C2."""
    beside, own = _beside(cells, row), _pattern(cells[row])
    patterns = set(map(_pattern, beside))
    if own in patterns or "missing" in patterns or len(set(beside)) < 2:
        return False
    return own == "missing" or len(patterns) == 1


def _names_a_summary(cells: Sequence[Cell] | np.ndarray, row: int) -> bool:
    if not SUMMARY_WORD.search(as_text(cells[row])):
        return False
    # A column with gaps holds remarks, which may well say "best day".
    return not any(is_missing(cell) or SUMMARY_WORD.search(as_text(cell)) for cell in _beside(cells, row))

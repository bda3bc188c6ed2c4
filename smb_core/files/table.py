"""A table read from a file, with every cell's position kept for messages, and its cells as numbers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile
from typing import Generic, TypeVar

import numpy as np

from smb_core.files.cells import LABEL_NAME, Cell, as_text, is_date, is_number, is_word, read_number
from smb_core.files.notes import Notes, Question, listed
from smb_core.files.options import NO_COLUMN, Chosen, Several
from smb_core.games.data import Data
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError, quoted

Cells = list[Cell] | Floats
Kind = TypeVar("Kind", bound=Data)


@dataclass(frozen=True)
class Parsed(Generic[Kind]):
    """The data, how the file was read, and the file's row number for each row of the data, if it has one."""

    data: Kind
    notes: Notes
    row_numbers: Sequence[int]


@dataclass(frozen=True, eq=False)
class Column:
    """Its cells, and the facts about them. Each fact is found once, when it is first asked for."""

    number: int
    name: str
    cells: Cells
    in_file: str = "column"  # a row, once the table is transposed

    def __str__(self) -> str:
        return f"{self.in_file} {self.number}" + (f" ({quoted(self.name)})" if self.name else "")

    @property
    def title(self) -> str:
        return quoted(self.name) if self.name else str(self)

    @cached_property
    def numbers(self) -> Floats | None:
        """Under either decimal mark, for judging what the column is; None if any cell is not a finite number."""
        if isinstance(self.cells, np.ndarray):
            return self.cells
        readings = list(takewhile(bool, map(read_number, self.cells)))
        values = np.array([one.with_point or one.with_comma or 0 for one in readings if one], dtype=float)
        return values if len(values) == len(self.cells) and np.isfinite(values).all() else None

    @cached_property
    def counts(self) -> Floats | None:
        """Its numbers if all are whole and none is negative. Here 1.234 may be over a thousand, too."""
        numbers = self.numbers
        if numbers is not None and np.any(numbers % 1) and isinstance(self.cells, list):
            readings = filter(None, map(read_number, self.cells))
            numbers = np.array([max(one.with_point or 0, one.with_comma or 0, key=abs) for one in readings])
        return None if numbers is None or np.any(numbers % 1) or numbers.min() < 0 else numbers

    @cached_property
    def is_numeric(self) -> bool:
        """A gap or a typo must lead to an error at its cell, and not to the choice of another column."""
        head = self.cells[:1000]
        return self.numbers is not None or sum(map(is_number, head)) > sum(map(is_word, head))

    @cached_property
    def named_as_label(self) -> bool:
        return LABEL_NAME.fullmatch(self.name) is not None

    @cached_property
    def holds_dates(self) -> bool:
        return is_date(self.cells[0]) and not any(map(is_number, self.cells))

    @cached_property
    def holds_words(self) -> bool:
        return self.numbers is None and all(map(is_word, set(self.cells)))

    @cached_property
    def distinct(self) -> int:
        return len(np.unique(self.cells)) if isinstance(self.cells, np.ndarray) else len(set(self.cells))

    @property
    def is_unique(self) -> bool:
        return self.distinct == len(self.cells)

    @property
    def repeats(self) -> bool:
        return 1 < self.distinct < len(self.cells)

    @cached_property
    def is_whole(self) -> bool:
        return self.numbers is not None and not np.any(self.numbers % 1)

    @cached_property
    def within_unit(self) -> bool:
        return self.numbers is not None and bool(self.numbers.min() >= 0 and self.numbers.max() <= 1)

    @cached_property
    def steps(self) -> Floats:
        """From each number to the next. Text has none."""
        with np.errstate(over="ignore"):
            return np.empty(0) if self.numbers is None else np.diff(self.numbers)

    @cached_property
    def rises(self) -> bool:
        return self.numbers is not None and bool(np.all(self.steps > 0))

    @cached_property
    def runs_one_way(self) -> bool:
        return self.rises or (self.numbers is not None and bool(np.all(self.steps < 0)))

    @cached_property
    def has_equal_steps(self) -> bool:
        return self.runs_one_way and len(self.steps) > 0 and bool(np.allclose(self.steps, self.steps[0]))


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    row_numbers: Sequence[int]
    has_header: bool
    separator: str | None
    decimal: str
    notes: Notes

    def left_out(self, used: Sequence[Column | None]) -> str:
        taken = set(used)
        return listed([column.title for column in self.columns if column not in taken])

    def reading(self, played: str, used: Sequence[Column | None], direction: str) -> tuple[str, ...]:
        """What was played and what was not, and then the cautions."""
        unused = self.left_out(used)
        rest = f"Not played: {unused}." if unused else "Nothing was left out."
        return f"Played {played}. {rest} {direction}", *self.notes.cautions

    @property
    def row_word(self) -> str:
        return "Row" if self.columns[0].in_file == "column" else "Column"

    def column(self, wanted: Chosen, option: str) -> Column:
        """The one that the user gave for an option: by its name, or else by its number from 1."""
        text = str(wanted).strip()
        tests = [lambda c: str(c.number) == text]
        if isinstance(wanted, str):
            tests = [lambda c: c.name == text, lambda c: c.name.casefold() == text.casefold(), *tests]
        for test in tests:
            if found := next(filter(test, self.columns), None):
                return found
        names = ", ".join(column.title if column.name else str(column.number) for column in self.columns[:12])
        text = f"No column is named or numbered {quoted(wanted)}. There are: {names}."
        raise Question(text, f"Give one of those for {{{option}}}.")

    def optional_column(self, wanted: Chosen, option: str) -> Column | None:
        return None if wanted == NO_COLUMN else self.column(wanted, option)

    def several_columns(self, wanted: Several, option: str) -> list[Column]:
        if isinstance(wanted, str):
            wanted = [wanted] if any(column.name == wanted for column in self.columns) else wanted.split(",")
        columns = [self.column(one, option) for one in (wanted if isinstance(wanted, Iterable) else [wanted])]
        if len(set(columns)) < len(columns):
            raise Question("A column is named twice.", f"Give each once for {{{option}}}.")
        return columns

    def error(self, row: int, column: Column, cause: str, advice: str = "", field: str | None = None) -> InputError:
        cell = column.cells[row]
        subject = "the cell" if cell == "" else quoted(as_text(cell))
        text = f"{self.row_word} {self.row_numbers[row]}, {column}: {subject} {cause}"
        return Question(text, advice) if advice else InputError(text, field)

    def unreadable(self, row: int, column: Column, expected: str = "a number") -> InputError:
        is_empty = column.cells[row] == ""
        return self.error(row, column, "is empty. Fill it in or delete the row." if is_empty else f"is not {expected}.")

    def numbers(self, columns: list[Column]) -> tuple[Floats, str]:
        """These columns under one decimal mark, and the currency they are written in, if any."""
        if all(isinstance(column.cells, np.ndarray) for column in columns):
            return np.array([column.cells for column in columns]).T, ""
        readings = np.empty((2, len(self.row_numbers), len(columns)))
        units: dict[str, tuple[int, Column]] = {}
        for row in range(len(self.row_numbers)):
            found = [read_number(column.cells[row]) for column in columns]
            for column, reading in zip(columns, found, strict=True):
                if reading is None:
                    raise self.unreadable(row, column)
                if reading.unit:
                    units.setdefault(reading.unit, (row, column))
            readings[:, row] = np.array([reading[:2] for reading in found if reading], dtype=float).T
        if units.pop("%", None):
            self.notes.add("Percentages were read as fractions: 50% is 0.5.")
        if len(units) > 1:
            first, second = islice(units, 2)
            raise self.error(*units[second], f"is in {second}, but earlier numbers are in {first}. Use one currency.")
        values = readings[self._decimal_mark(readings, columns)]
        self.require(np.isfinite(values), columns, "is too large.")
        return values, next(iter(units), "")

    def require(
        self, holds: np.ndarray, columns: list[Column], cause: str, advice: str = "", field: str | None = None
    ) -> None:
        """Refuse the first cell for which a condition fails."""
        if not holds.all():
            row, column = divmod(int(holds.argmin()), len(columns))
            raise self.error(row, columns[column], cause, advice, field)

    def _decimal_mark(self, readings: Floats, columns: list[Column]) -> int:
        """0 for a point, 1 for a comma."""
        fits = ~np.isnan(readings)
        if self.decimal != "auto":
            mark = int(self.decimal == "comma")
            self.require(fits[mark], columns, f"is not a number with a decimal {self.decimal}.", "Check {decimal}.")
        elif fits.all():
            mark = 0
            settled = readings[0] == readings[1]
            if self.separator == ",":  # where commas part the cells, a point is a decimal point
                settled |= np.abs(readings[0]) < np.abs(readings[1])
            cause = "could have a decimal mark or a thousands separator."
            self.require(settled, columns, cause, "Set {decimal} to point or comma.")
        else:
            mark = int(fits[1].sum() > fits[0].sum())
            usual = ("point", "comma")[mark]
            self.require(fits[mark], columns, f"does not fit the decimal {usual} of the other numbers.")
        if mark:
            self.notes.add("Commas in numbers were read as decimal marks.")
        return mark

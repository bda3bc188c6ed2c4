"""What each column of a table is for, judged by its values as well as its name."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from smb_core.files.cells import TOTAL_NAME
from smb_core.files.notes import Notes
from smb_core.files.table import Column, Table
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError, quoted

Chosen = str | int
NO_COLUMN = "none"

_IDENTIFIER = re.compile(r"|unnamed: 0|index|respondent|participant|subject|user|customer|(.*[ _])?id", re.IGNORECASE)
_SHORT_NAME = re.compile(r"|t|n|i|id|no\.?|nr\.?", re.IGNORECASE)
_SURE_ROWS = 5  # from here on, equal steps are no accident
_SURER_ROWS = 8  # nor is never going down


@dataclass(frozen=True)
class Meaning:
    """What the user says that a file of losses stands for. Columns are given by name, or by number from 1."""

    rewards: bool = False
    rescale: bool = False
    transpose: bool = False
    from_log: bool = False
    arms: str | Sequence[Chosen] | None = None
    arm_column: Chosen | None = None
    value_column: Chosen | None = None
    count_column: Chosen | None = None

    @property
    def names_a_log(self) -> bool:
        columns = (self.arm_column, self.value_column, self.count_column)
        return self.from_log or any(column is not None for column in columns)


def column_named(table: Table, wanted: Chosen, option: str) -> Column:
    """By its name, or else by its number from 1."""
    text = str(wanted).strip()
    tests = [lambda c: str(c.number) == text]
    if isinstance(wanted, str):
        tests = [lambda c: c.name == text, lambda c: c.name.casefold() == text.casefold(), *tests]
    for test in tests:
        if found := next(filter(test, table.columns), None):
            return found
    names = ", ".join(quoted(column.name) if column.name else str(column.number) for column in table.columns[:12])
    raise InputError(f"{option} must name or number a column; got {quoted(wanted)}. There are: {names}.", option)


def optional_column(table: Table, wanted: Chosen, option: str) -> Column | None:
    return None if wanted == NO_COLUMN else column_named(table, wanted, option)


def columns_named(table: Table, wanted: str | Iterable[Chosen], option: str) -> list[Column]:
    columns = [column_named(table, one, option) for one in (wanted.split(",") if isinstance(wanted, str) else wanted)]
    if len({column.number for column in columns}) < len(columns):
        raise InputError(f"{option} names a column twice.", option)
    return columns


class Role(Enum):
    LABEL = auto()  # dates, counters, identifiers and remarks
    MEASURE = auto()


@dataclass(frozen=True)
class Facts:
    """Those about a column that depend on the rest of its table. It is `leading` if only labels come before it."""

    column: Column
    table: Table
    leading: bool

    @property
    def rows(self) -> int:
        return len(self.column.cells)

    @cached_property
    def on_another_scale(self) -> bool:
        """Far above the other columns, or beyond 1 where they are not."""
        others = [c for c in self.table.columns[-20:] if c is not self.column and not c.named_as_label]
        sizes = [float(np.abs(other.numbers).max()) for other in others if other.numbers is not None]
        own, largest = self.column.numbers, max(sizes, default=np.inf)
        return own is not None and bool(own.min() > 10 * largest or largest <= 1 < own.max())

    @property
    def order_stands_out(self) -> bool:
        """It does not where all columns have one: in a ramp, running totals, or a sorted list."""
        return not all(column.runs_one_way for column in self.table.columns[:20] if column.numbers is not None)

    @property
    def named_as_identifier(self) -> bool:
        column = self.column
        may_be = self.table.has_header and (column.named_as_label or self.leading)
        return may_be and _IDENTIFIER.fullmatch(column.name) is not None and column.is_whole and not column.within_unit


def _dates_or_remarks(column: Column, facts: Facts) -> bool:
    return column.numbers is None and (column.named_as_label or column.holds_dates)


def _names_of_rows(column: Column, facts: Facts) -> bool:
    return facts.leading and facts.rows > 2 and column.holds_words and column.is_unique


def _fractional_times(column: Column, facts: Facts) -> bool:
    if column.is_whole or not (column.named_as_label and column.runs_one_way):
        return False
    return not column.within_unit or facts.rows >= _SURE_ROWS or (column.has_equal_steps and facts.rows > 2)


def _fractions_or_typos(column: Column, facts: Facts) -> bool:
    return not column.is_whole


def _identifiers(column: Column, facts: Facts) -> bool:
    if not facts.named_as_identifier:
        return False
    return column.is_unique or (column.named_as_label and facts.on_another_scale)


def _named_as_identifiers_only(column: Column, facts: Facts) -> bool:
    return facts.named_as_identifier


def _named_counter(column: Column, facts: Facts) -> bool:
    return column.named_as_label and column.runs_one_way


def _named_calendar(column: Column, facts: Facts) -> bool:
    """Months that start again, years that repeat, or dates as numbers."""
    if column.numbers is None or not column.named_as_label or column.within_unit:
        return False
    steps, restarts = column.steps, column.numbers[1:] == column.numbers.min()
    wraps = np.all((steps == 1) | (steps == 0) | restarts) and np.any(steps == 1)
    return bool(wraps or np.all(steps >= 0) or facts.on_another_scale)


def _named_as_label_only(column: Column, facts: Facts) -> bool:
    return column.named_as_label


def _counter_with_a_short_name(column: Column, facts: Facts) -> bool:
    return facts.leading and facts.table.has_header and column.rises and bool(_SHORT_NAME.fullmatch(column.name))


def _row_numbers(column: Column, facts: Facts) -> bool:
    if column.numbers is None or not (facts.leading and column.has_equal_steps):
        return False
    return column.steps[0] == 1 and column.numbers[0] in (0, 1) and column.numbers[-1] > 1


def _equal_steps(column: Column, facts: Facts) -> bool:
    if not column.has_equal_steps:
        return False
    no_accident = facts.rows >= _SURE_ROWS or (facts.leading and facts.rows > 2 and facts.on_another_scale)
    return no_accident and facts.order_stands_out


def _always_rising(column: Column, facts: Facts) -> bool:
    return facts.leading and column.rises and facts.rows >= _SURER_ROWS and facts.order_stands_out


class Rule(NamedTuple):
    holds: Callable[[Column, Facts], bool]
    role: Role


# The first rule that holds gives a column its role. If none does, the column is a measure.
RULES = (
    Rule(_dates_or_remarks, Role.LABEL),
    Rule(_names_of_rows, Role.LABEL),
    Rule(_fractional_times, Role.LABEL),
    Rule(_fractions_or_typos, Role.MEASURE),  # so that a typo is reported at its cell
    Rule(_identifiers, Role.LABEL),
    Rule(_named_as_identifiers_only, Role.MEASURE),
    Rule(_named_counter, Role.LABEL),
    Rule(_named_calendar, Role.LABEL),
    Rule(_named_as_label_only, Role.MEASURE),
    Rule(_counter_with_a_short_name, Role.LABEL),
    Rule(_row_numbers, Role.LABEL),
    Rule(_equal_steps, Role.LABEL),
    Rule(_always_rising, Role.LABEL),
)


def roles_of(table: Table) -> dict[Column, Role]:
    roles, leading = {}, True
    for column in table.columns:
        facts = Facts(column, table, leading)
        roles[column] = next((rule.role for rule in RULES if rule.holds(column, facts)), Role.MEASURE)
        leading = leading and roles[column] is Role.LABEL
    return roles


def without_labels(table: Table) -> list[Column]:
    return [column for column, role in roles_of(table).items() if role is not Role.LABEL]


def without_totals(columns: list[Column], values: Floats, notes: Notes) -> list[int]:
    """The places of the columns that are not the sum or the mean of the others."""
    named = [i for i, column in enumerate(columns) if TOTAL_NAME.fullmatch(column.name)]
    kept = list(range(len(columns)))
    for place in dict.fromkeys([*named, len(columns) - 1, 0]):
        parts = [i for i in kept if i != place and i not in named]
        if len(parts) < 2:
            continue
        own, total = (
            values[:, place],
            values.sum(axis=1) - values[:, sorted(set(range(len(columns))) - set(parts))].sum(axis=1),
        )
        if place in named:  # its parts may have been rounded
            slack = 0.02 * np.abs(own).max()
            is_total = any(np.allclose(own, total / count, 0, slack) for count in (1, len(parts)))
        else:
            is_total = np.allclose(own, total, 1e-9, 1e-12) and len(np.unique(own)) > 2
        if is_total:
            kept.remove(place)
            notes.add(f"Skipped {columns[place]}: it sums up the others.")
        elif place in named:
            notes.add(f"Kept {columns[place]}: it is named like a total, but is not the others' sum or mean.")
    return kept


def describes_a_person(column: Column) -> bool:
    """Such whole numbers can look like counts, and a file that has them must not be asked about it."""
    return bool(
        re.fullmatch(r"(\w+[ _])?(age|income|salary|(birth[ _]?)?year|zip|tenure)(\W.*|_.*)?", column.name, re.I)
    )

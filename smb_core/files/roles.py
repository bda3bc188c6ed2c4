"""What each column of a table is for, judged by its values as well as its name."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from smb_core.files.table import Column, Table

_IDENTIFIER = re.compile(r"|unnamed: 0|index|respondent|participant|subject|user|customer|(.*[ _])?id", re.IGNORECASE)
_SHORT_NAME = re.compile(r"|t|n|i|id|no\.?|nr\.?", re.IGNORECASE)
_SURE_ROWS = 5  # from here on, equal steps are no accident
_SURER_ROWS = 8  # nor is never going down


class Role(Enum):
    LABEL = auto()  # dates, counters, identifiers and remarks
    LIKELY_LABEL = auto()
    UNCLEAR = auto()  # taken as a label only where the answer does not depend on it
    LIKELY_MEASURE = auto()
    MEASURE = auto()

    @property
    def is_played(self) -> bool:
        return self in (Role.LIKELY_MEASURE, Role.MEASURE)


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
    def others(self) -> tuple[float, float]:
        """The least and the greatest number in the other columns."""
        columns = [c for c in self.table.columns[-20:] if c is not self.column and not c.named_as_label]
        numbers = [column.numbers for column in columns if column.numbers is not None]
        return min(map(np.min, numbers), default=np.inf), max(map(np.max, numbers), default=np.inf)

    @property
    def on_another_scale(self) -> bool:
        """Far above the other columns, or beyond 1 where they are not."""
        own, largest = self.column.numbers, max(map(abs, self.others))
        return own is not None and bool(own.min() > 10 * largest or largest <= 1 < own.max())

    @property
    def among_the_others(self) -> bool:
        own, (least, greatest) = self.column.numbers, self.others
        return own is not None and bool(own.min() <= greatest and own.max() >= least)

    @cached_property
    def is_ordered(self) -> bool:
        """By no accident, and unlike the rest. In a ramp, running totals or a sorted list, all columns are."""
        column, rows = self.column, self.rows
        steady = column.has_equal_steps and (
            rows >= _SURE_ROWS or (self.leading and rows > 2 and self.on_another_scale)
        )
        if not (steady or (self.leading and column.rises and rows >= _SURER_ROWS)):
            return False
        return not all(other.runs_one_way for other in self.table.columns[:20] if other.numbers is not None)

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


def _unordered(column: Column, facts: Facts) -> bool:
    return not facts.is_ordered


def _counter_with_gaps(column: Column, facts: Facts) -> bool:
    ones = np.mean(np.abs(column.steps) == 1)
    could_be_an_arm = facts.among_the_others and column.numbers is not None and column.numbers[0] > 1
    return bool(ones >= (0.8 if could_be_an_arm else 0.5))


def _timestamps(column: Column, facts: Facts) -> bool:
    return facts.on_another_scale


def _counter_in_strides(column: Column, facts: Facts) -> bool:
    """Such as 10, 20, 30."""
    if column.numbers is None or not (facts.leading and column.has_equal_steps):
        return False
    overtakes = facts.among_the_others and column.numbers[-1] > facts.others[1]
    return column.numbers[0] in (0, 1, column.steps[0]) and not overtakes


def _uneven_growth(column: Column, facts: Facts) -> bool:
    return facts.among_the_others and bool(2 * np.count_nonzero(column.steps == column.steps.min()) < facts.rows)


class Rule(NamedTuple):
    holds: Callable[[Column, Facts], bool]
    role: Role


# The first rule that holds gives a column its role. If none does, its role is unclear.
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
    Rule(_unordered, Role.MEASURE),
    Rule(_counter_with_gaps, Role.LABEL),
    Rule(_timestamps, Role.LABEL),
    Rule(_counter_in_strides, Role.LIKELY_LABEL),
    Rule(_uneven_growth, Role.LIKELY_MEASURE),
)


def roles_of(table: Table) -> dict[Column, Role]:
    roles, leading = {}, True
    for column in table.columns:
        facts = Facts(column, table, leading)
        roles[column] = next((rule.role for rule in RULES if rule.holds(column, facts)), Role.UNCLEAR)
        leading = leading and not roles[column].is_played
    return roles


def without_labels(table: Table) -> list[Column]:
    return [column for column, role in roles_of(table).items() if role.is_played]


def describes_a_person(column: Column) -> bool:
    """Such whole numbers can look like counts, and a file that has them must not be asked about it."""
    return bool(
        re.fullmatch(r"(\w+[ _])?(age|income|salary|(birth[ _]?)?year|zip|tenure)(\W.*|_.*)?", column.name, re.I)
    )

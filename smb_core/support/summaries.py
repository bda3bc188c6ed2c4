"""Whether a row or a column of numbers only sums up the others, as a total or an average does."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from smb_core.support.arrays import Floats

_TOTALS = "totals?|sum|summe|gesamt|average|avg|mean"
TOTAL_NAME = re.compile(rf"(grand |sub|row[ _])?({_TOTALS}):?", re.IGNORECASE)
TOTAL_WORD = re.compile(rf"(?<![^\W_])(sub)?({_TOTALS})(?![^\W_])", re.IGNORECASE)
SUMMARY_WORD = re.compile(
    rf"(?<![^\W_])((sub)?({_TOTALS})|all|overall|min(imum)?|max(imum)?|best|worst|lowest|highest|median|std?(dev)?)"
    r"(?![^\W_])",
    re.IGNORECASE,
)

_STATISTICS: dict[str, Callable[..., Any]] = {
    "sum": np.sum,
    "mean": np.mean,
    "least": np.min,
    "greatest": np.max,
    "median": np.median,
    "standard deviation": partial(np.std, ddof=1),
}
_SURE, _SUSPECT = 0.005, 0.02  # the chance that an honest row matches as well
_NEAR = 0.05
_MOST_DECIMALS = 9
_SAMPLED_ROWS = 200
_LAST_COLUMNS = 4
_NO_ACCIDENT = 40  # rows times different numbers: zeros and ones must match in 20 rows


# Of a row: a word such as "total", one unlike those above it, one that goes on with their run, or none to go by.
Label = Literal["named", "odd", "usual", "absent"]


class Summary(NamedTuple):
    statistic: str
    is_sure: bool


def _last_digit(numbers: Floats) -> float:
    """The unit of the last decimal place that any of them uses."""
    sample = np.append(numbers[:_SAMPLED_ROWS], numbers[-1])
    fitting = (d for d in range(_MOST_DECIMALS) if np.allclose(sample.round(d), sample, rtol=1e-13, atol=0))
    return 10.0 ** -next(fitting, _MOST_DECIMALS)


def _has_two_levels(numbers: Floats) -> bool:
    return bool(np.all((numbers == numbers.min()) | (numbers == numbers.max())))


def _rounding(statistic: str, digit: float, parts: int) -> float:
    """How far a statistic may be from that of its parts, if all were rounded for display."""
    if statistic == "sum":
        return digit / 2 * (1 + parts**0.5) if digit < 1 else 0
    return 0 if statistic in ("least", "greatest") else digit / 2


def _ends_in(statistic: str, column: Floats, may_be_rounded: bool = True) -> bool:
    above = column[:-1]
    gap = abs(_STATISTICS[statistic](above) - column[-1]) - 1e-12 * abs(column[-1])
    if gap <= 0 or not may_be_rounded:
        return bool(gap <= 0)
    return gap <= _rounding(statistic, _last_digit(column), len(above)) and not _has_two_levels(column)


def _rounds_to(statistic: str, column: Floats) -> bool:
    """A summary may be shown with fewer decimals than its parts. Any mean rounds to 0 or 1, so it must also be near."""
    gap = abs(_STATISTICS[statistic](column[:-1]) - column[-1])
    return bool(gap <= min(_last_digit(column[-1:]) / 2, _NEAR * abs(column[-1]))) and not _has_two_levels(column)


def _chance(statistic: str, column: Floats) -> float:
    """Roughly, that an honest last number would match: the share of the column's range that one value takes up."""
    if _has_two_levels(column):
        return 1
    digit, above = _last_digit(column), np.abs(column[:-1])
    units = np.append(column[:_SAMPLED_ROWS], column[-1]) / digit
    grid = digit * np.gcd.reduce(units.clip(-1e18, 1e18).round().astype(np.int64))
    window = grid if _ends_in(statistic, column, False) else max(grid, 2 * _rounding(statistic, digit, len(above)))
    chance = window / (np.ptp(column) + window)
    if abs(column[-1]) > above.max():  # a record is rare, and a large one is rarer
        chance *= (above.max() / column[-1]) ** 2 / len(column)
    return float(chance)


@np.errstate(all="ignore")
def last_row_summary(values: Floats, label: Label) -> Summary | None:
    """What the last row is of those above it.

    An honest row is often the least or the greatest, so only a label makes those count.
    """
    columns = list(values.T)
    if len(values) < 3 or not columns:
        return None
    matching = [name for name in _STATISTICS if label in ("named", "odd") or name in ("sum", "mean")]
    statistic = next((name for name in matching if all(_ends_in(name, column) for column in columns)), None)
    if label in ("named", "odd"):
        if statistic is None:
            statistic = next((name for name in ("sum", "mean") if all(_rounds_to(name, one) for one in columns)), None)
        if statistic in ("least", "greatest", "median"):
            # One buyer may be called Max, and have the highest value.
            return Summary(statistic, len(columns) > 1 if label == "named" else not _has_two_levels(values))
        if statistic is None and all(_ends_in("sum", column) or _ends_in("mean", column) for column in columns):
            statistic = "sum or mean"
        return Summary(statistic, label == "named" or values.size > 3) if statistic else None
    if statistic is None or (statistic == "mean" and (label == "usual" or (values[:-1] == values[-1]).all(1).any())):
        return None
    chance = np.prod([_chance(statistic, column) for column in columns])
    # Columns that share their noise are all near their means at once.
    is_exact = statistic == "sum" or all(_ends_in("mean", column, False) for column in columns)
    if len(values) == 3:  # which people make up as a, b and a + b
        is_ramp = np.allclose(2 * values[0], values[1])
        return Summary(statistic, False) if chance < _SURE and label == "absent" and not is_ramp else None
    return Summary(statistic, bool(chance < _SURE and is_exact)) if chance < _SUSPECT else None


def _column_statistic(name: str, values: Floats, column: int, parts: Sequence[int]) -> str | None:
    own, is_named = values[:, column], SUMMARY_WORD.search(name)
    is_total = TOTAL_NAME.fullmatch(name)
    if len(parts) < 2:
        return None
    if not (is_total or SUMMARY_WORD.fullmatch(name)) and _has_two_levels(own):
        levels = len(np.unique(values[:_SAMPLED_ROWS, parts[:_SAMPLED_ROWS]]))
        if (np.ptp(own) == 0 and not is_named) or levels * len(own) < _NO_ACCIDENT:
            return None

    def matches(statistic: str, rows: slice) -> bool:
        slack = 1e-12
        if is_total:
            slack = 0.02 * np.abs(own).max()
        elif is_named and not _has_two_levels(own):
            slack += _rounding(statistic, _last_digit(own), len(parts))
        return np.allclose(own[rows], _STATISTICS[statistic](values[rows][:, parts], axis=1), 1e-9, slack)

    for statistic in list(_STATISTICS)[: 2 if is_total else None if is_named else 4]:
        if matches(statistic, slice(10)) and matches(statistic, slice(None)):
            is_a_twin = (values[:, parts] == own[:, None]).all(axis=0).any()
            return None if is_a_twin and not is_named else statistic
    return None


@np.errstate(all="ignore")
def summary_columns(names: Sequence[str], values: Floats) -> dict[int, str]:
    """The columns that are a statistic of the others in every row. Only the likely ones are tried."""
    named = [i for i, name in enumerate(names) if SUMMARY_WORD.search(name)]
    totals = [i for i in named if TOTAL_NAME.fullmatch(names[i])]
    found: dict[int, str] = {}

    def judge(columns: Sequence[int], aside: Collection[int]) -> None:
        excluded = {*columns, *aside, *found}
        parts = [i for i in range(len(names)) if i not in excluded]
        statistics = {i: _column_statistic(names[i], values, i, parts) or "" for i in columns if i not in found}
        if all(statistics.values()):
            found.update(statistics)

    for column in named[:10] + named[10:][-10:]:
        judge([column], named)
        judge([column], totals)  # since an arm may be called Max
    for count in range(min(_LAST_COLUMNS, len(names) - 2), 0, -1):
        judge(range(len(names) - count, len(names)), totals)
    means = values.mean(axis=0)
    for column in (0, int(means.argmin()), int(means.argmax())):
        judge([column], totals)
    return found

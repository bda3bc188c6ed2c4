"""From a measurement and a claimed value to a verdict."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv

from smb_core.checks.evidence import Means
from smb_core.support.estimates import t_quantile
from smb_core.support.formatting import counted, significant

HOLDS, VIOLATED, TOO_FEW = "holds", "violated", "too few samples"
UNCHECKED = "not checked"

FALSE_ALARM = 0.001  # for a whole report, shared equally among its comparisons
ROUNDING = 1e-9
MIN_SUPPORT = 100  # games; with fewer, these skewed means are far from normal
RESOLUTION = 0.25  # an interval must be this narrow, relative to the claim's scale, to confirm an equality
ENORMOUS = 1e9  # only a probability that has run out of digits takes a quantity beyond this


@dataclass(frozen=True)
class Comparison:
    """`vacuous` marks a bound that no algorithm could break at these settings.

    `note` gives the reason for a verdict that the numbers alone do not explain.
    """

    label: str
    relation: str
    claimed: float
    measured: float
    low: float
    high: float
    verdict: str
    vacuous: bool = False
    note: str = ""

    @property
    def verdict_text(self) -> str:
        return f"{self.verdict} ({self.note})" if self.note else self.verdict

    @property
    def measured_text(self) -> str:
        measured, low, high = (self._written(value) for value in (self.measured, self.low, self.high))
        return measured if low == high else f"{measured} [{low}, {high}]"

    @property
    def claimed_text(self) -> str:
        return f"{self.relation} {self._written(self.claimed)}"

    def _written(self, value: float) -> str:
        """With enough digits that a violation shows."""
        if abs(value) > ENORMOUS:
            return "over 10⁹" if value > 0 else "under −10⁹"
        nearest, digits = self.low if self.low > self.claimed else self.high, 4
        while self.verdict == VIOLATED and significant(nearest, digits) == significant(self.claimed, digits):
            digits += 1
        return significant(value, digits)


@dataclass(frozen=True)
class Statement:
    """E[measured] `relation` claimed, for each label.

    `largest` is the most that the quantity can be. A bound that is `tight` can be met with equality, so no
    sample could put a whole interval under it.
    """

    labels: Sequence[str]
    means: Means
    relation: str
    claimed: ArrayLike
    largest: float = math.inf
    is_rate: bool = False
    tight: bool = False
    never_negative: bool = False


def judge(statement: Statement, games: int | None, alpha: float) -> list[Comparison]:
    claimed = np.broadcast_to(statement.claimed, len(statement.labels)).astype(float).tolist()
    return [_judge_one(statement, index, value, games, alpha) for index, value in enumerate(claimed)]


def _judge_one(statement: Statement, index: int, claimed: float, games: int | None, alpha: float) -> Comparison:
    means, equality = statement.means, statement.relation == "="
    excess = means.values[:, index] - claimed
    measured = low = high = float(means.values[np.argmax(np.abs(excess) if equality else excess), index])
    sampled, trusted, support = means.stderr is not None, True, 0
    if means.stderr is not None and means.support is not None and games is not None:
        reach, support = t_quantile(games - 1, alpha) * float(means.stderr[index]), int(means.support[index])
        low, high = measured - reach, measured + reach
        constant = reach <= ROUNDING and not equality and games >= MIN_SUPPORT
        trusted = support >= MIN_SUPPORT or constant
        if statement.is_rate and support < MIN_SUPPORT:
            # Clopper and Pearson's limit for the share of games with any such round, which bounds the rate.
            high = float(betaincinv(support + 1, games - support, 1 - alpha / 2)) if support < games else 1.0
            low, trusted = 0.0, True
    vacuous = not equality and claimed >= statement.largest and low <= claimed + ROUNDING
    scale = claimed if equality else 1.0
    narrow = (equality or statement.tight) and high - low <= 2 * RESOLUTION * scale
    if trusted and (low > claimed + ROUNDING or (equality and high < claimed - ROUNDING)):
        verdict = VIOLATED
    elif not sampled or vacuous or (trusted and (narrow or (not equality and high <= claimed + ROUNDING))):
        verdict = HOLDS
    else:
        verdict = TOO_FEW
    if statement.is_rate or statement.never_negative:
        low = max(low, 0.0)
    if statement.is_rate:
        high = min(high, 1.0)
    measured, low, high = (_without_rounding(value, claimed) for value in (measured, low, high))
    found = Comparison(statement.labels[index], statement.relation, claimed, measured, low, high, verdict, vacuous)
    return replace(found, note=_note_on(found, None if trusted else support))


def _without_rounding(value: float, claimed: float) -> float:
    return next((exact for exact in (claimed, 0.0) if abs(value - exact) <= ROUNDING), value)


def _note_on(found: Comparison, scant_support: int | None) -> str:
    if found.vacuous:
        return "the bound says nothing here"
    if max(-found.low, found.high) > ENORMOUS:
        return "a probability fell almost to 0"
    if scant_support is not None:
        return f"seen in {counted(scant_support, 'game')}, of {MIN_SUPPORT} needed"
    if found.verdict == TOO_FEW:
        return "the interval is too wide"
    if found.verdict == HOLDS and found.relation != "=" and found.high > found.claimed:
        return "on the bound, within its error"
    return ""


def overall(verdicts: Sequence[str]) -> str:
    return next(verdict for verdict in (VIOLATED, TOO_FEW, HOLDS, UNCHECKED) if verdict in verdicts)

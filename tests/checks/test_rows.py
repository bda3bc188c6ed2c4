"""No row may seem to contradict itself: its verdict follows from its numbers as printed, or a note says why not."""

import math
import re

import numpy as np
import pytest

from smb_core import run_checks
from smb_core.charts.checks import check_chart
from smb_core.checks.evidence import Means
from smb_core.checks.judging import HOLDS, TOO_FEW, VIOLATED, Statement, judge
from smb_core.checks.variants import VARIANTS
from tests.checks.test_checks import SMBS, checked
from tests.checks.test_own_checks import slipped

NEVER_NEGATIVE = ("level_law", "switching", "inverse_weight", "second_moment", "truncation", "movement", "lesson_law")
FOR_ALL = [{"method": "exact"}, {"games": 30}]
FOR_SMB = [
    {"games": 1000},
    {"games": 150, "k": 64},
    {"games": 150, "eta_scale": 16},
    {"method": "exact", "tree": "map"},
]


def as_read(text):
    text = text.replace("over 10⁹", "1e+9").replace("under −10⁹", "-1e+9").replace("−", "-")
    return [float(number.replace(",", "")) for number in re.findall(r"-?\d[\d.,]*(?:e[+-]\d+)?(?<![.,])", text)]


def assert_reads_right(name, found):
    (claimed,), (measured, *interval) = as_read(found.claimed_text), as_read(found.measured_text)
    low, high = interval or (measured, measured)
    assert low <= measured <= high
    assert all(value == 0 or 1e-9 < abs(value) <= 1e9 for value in (low, measured, high))
    assert name not in NEVER_NEGATIVE or min(low, found.low) >= 0
    broken = low > claimed or (found.relation == "=" and high < claimed)
    if found.verdict == VIOLATED:
        assert broken and not found.vacuous
    elif found.verdict == HOLDS:
        assert not broken and found.low <= found.claimed
        assert found.relation == "=" or found.high <= found.claimed or found.note
    else:
        assert found.note
    assert found.high <= 1e9 or found.note == "a probability fell almost to 0"


def assert_all_read_right(report):
    for name, check in report.checks.items():
        for found in check.comparisons:
            assert_reads_right(name, found)
    for row, check in zip(report.digest()[1], report.checks.values(), strict=True):
        assert row["Verdict"].startswith(check.verdict) and check.closest.note in row["Verdict"]


@pytest.mark.parametrize(
    ("variant", "how"), [(name, how) for name in VARIANTS for how in FOR_ALL + FOR_SMB * (name in SMBS)], ids=str
)
def test_every_row_of_every_variant(variant, how):
    assert_all_read_right(checked(variant, **how))


def test_every_row_of_a_users_learner_whose_estimates_run_wild():
    assert_all_read_right(run_checks(own=slipped("loss / p[self.arm]", "-loss / p[self.arm]"), games=20))


def judged(mean, stderr, relation, claimed, support=1000, **more):
    means = Means(np.array([[mean]])) if stderr is None else Means(*map(np.array, ([[mean]], [stderr], [support])))
    (found,) = judge(Statement(["x"], means, relation, claimed, **more), 1000, 0.001)
    return f"{found.verdict_text}: {found.measured_text} {found.claimed_text}"


def test_rounding_is_not_shown_and_a_narrow_miss_is():
    assert judged(1.665e-16, None, "≤", 0) == "holds: 0 ≤ 0"
    assert judged(2e-9, None, "≤", 0) == "violated: 2e-09 ≤ 0"
    assert judged(1.00002, None, "≤", 1) == "violated: 1.00002 ≤ 1"
    assert judged(0.99998, None, "=", 1) == "violated: 0.99998 = 1"
    assert judged(1.00334, 0.001, "=", 1) == "violated: 1.00334 [1.00004, 1.00664] = 1"


def test_a_note_explains_a_verdict_that_the_numbers_do_not():
    assert (
        judged(0.51, 0.01, "≤", 0.5, tight=True) == "holds (on the bound, within its error): 0.51 [0.477, 0.543] ≤ 0.5"
    )
    assert judged(9, 0.1, "≤", 48, support=30) == f"{TOO_FEW} (seen in 30 games, of 100 needed): 9 [8.67, 9.33] ≤ 48"
    assert judged(1.2, 2e46, "=", 1, never_negative=True) == (
        f"{TOO_FEW} (a probability fell almost to 0): 1.2 [0, over 10⁹] = 1"
    )


def test_a_bound_that_is_broken_does_not_say_nothing():
    assert judged(5, 0.1, "≤", 2, largest=1) == "violated: 5 [4.67, 5.33] ≤ 2"
    assert judged(5, 0.1, "≤", 2, largest=1, support=30).startswith(TOO_FEW)


def test_a_charts_text_has_no_absurd_number():
    report = checked("no-rebalancing", games=150, k=64)
    assert max(row["high"] for row in report.rows()) > 1e40
    for name in report.checks:
        exponents = re.findall(r"\de[+]?(\d+)", check_chart(report, name).update_layout(template=None).to_json())
        assert max(map(int, exponents), default=-math.inf) <= 9, name

"""The lab on a plain-Python SMB, and on that same file with one slip at a time."""

import json
from itertools import pairwise

import numpy as np
import pytest

from smb_core import SMB, Exp3, run_checks, smb_step
from smb_core.cli import main
from tests.helpers import ROOT

PATH = ROOT / "examples" / "plain_smb.py"


def slipped(right, wrong):
    source, names = PATH.read_text(encoding="utf-8"), {}
    assert source.count(right) == 1
    exec(source.replace(right, wrong), names)
    return names["PlainSMB"]


def violated(report):
    return {name for name, check in report.checks.items() if check.verdict == "violated"}


def test_a_plain_python_smb_passes(capsys):
    assert main(["check", "--own", f"{PATH}:PlainSMB", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert {check["verdict"] for check in report["checks"].values()} == {"holds"}
    assert report["departure"] is None and {"draw", "update"} < report["checks"].keys()


def test_the_compiled_smb_passes_from_outside():
    assert run_checks(own=SMB, games=100, eta_scale=2).passed


@pytest.mark.parametrize(
    ("right", "wrong", "caught_by"),
    [
        ("-2 * self.eta", "-self.eta", "update"),
        ("2**d * self.eta", "self.eta", "update"),
        ("2**d * self.eta", "0", "update"),
        ("else -balancing", "else 0", "marginals"),
        ("loss / p[self.arm]", "loss / p[self.arm] * self.mass(self.level)", "update"),
        ("self.eta, self.random, self.depth = eta,", "self.eta, self.random, self.depth = 1.001 * eta,", "update"),
        ("[1 / k] * k", "[2 * (i + 1) / k / (k + 1) for i in range(k)]", "update"),
        ("free = self.subtree(self.level)", "free = self.subtree(max(self.level - 1, 0))", "draw"),
        ("free, [self.probabilities[i] for i in free]", "free", "draw"),
        ("< 0.5", "< 0.55", "level_law"),
        ("while self.level < self.depth and", "while self.level < self.depth - 1 and", "level_law"),
    ],
)
def test_a_slip_is_caught(right, wrong, caught_by):
    games = 150 if caught_by in ("draw", "level_law") else 10  # the other claims are exact
    assert caught_by in violated(run_checks(own=slipped(right, wrong), games=games))


def test_a_draw_outside_the_subtree_is_caught_and_described():
    straying = slipped("free = self.subtree(self.level)", "free = self.subtree(min(self.level + 1, self.depth))")
    history = []

    class Watched(straying):
        def update(self, loss):
            super().update(loss)
            history.append((self.arm, self.level))

    report = run_checks(own=Watched, games=10)
    for round_, ((before, level), (arm, _)) in enumerate(pairwise(history), start=2):  # noqa: B007
        if arm >> level != before >> level:
            break
    first = before >> level << level
    allowed = f"arms {first} to {first + 2**level - 1}" if level else f"arm {before}"
    assert "draw" in violated(report) and report.departure.sentence == (
        f"It first departs in round {round_} of game 1: "
        f"it drew arm {arm}, but level {level} after arm {before} allows only {allowed}."
    )


def test_the_report_shows_the_first_round_that_departs():
    late = slipped(
        "        p = self.probabilities\n",
        "        p, self.updates = self.probabilities, getattr(self, 'updates', 0) + 1\n"
        "        loss *= self.updates < 20\n",
    )
    report = run_checks(own=late, games=10, profile="equal")
    found = report.departure
    assert found.game == 1 and 20 <= found.round < 30 and found.found == pytest.approx(found.before)
    arm, level = (int(found.what.split(word)[1].split()[0].strip(",")) for word in ("arm ", "level "))
    np.testing.assert_allclose(found.expected, smb_step(found.before, arm, 1, level, report.evidence.eta).p_next)
    assert f"round {found.round} of game 1" in report.headline and f"{found.expected[arm]:.10g}" in repr(report)
    row = report.departure_rows()[arm]
    shown = [float(row[column]) for column in ("Arm", "Before", "Algorithm 1", "Yours")]
    assert shown == pytest.approx([arm, found.before[arm], found.expected[arm], found.found[arm]], abs=1e-9)


def test_what_it_does_not_show_is_listed_as_not_checked():
    class ArmsOnly:
        def __init__(self, k, eta, seed):
            inner = SMB(k, eta, seed)
            self.select, self.update = inner.select, inner.update

    report = run_checks(own=ArmsOnly, games=100)
    checked = {name for name, check in report.checks.items() if check.verdict != "not checked"}
    assert report.passed and checked == {"switching", "movement", "loss_regret"}
    assert "Not checked, since it has no level or probabilities: lazy draws, the update" in report.headline
    assert report.headline.startswith("The 3 claims that could be checked hold")
    exp3 = run_checks(own=Exp3, games=100)
    assert "switching" in violated(exp3) and exp3.checks["marginals"].lacking == ("level",)

"""Figures that the manual quotes, and that none of its commands prints."""

import pytest

from smb_core import LossTable, Settings, run_experiment, theory
from smb_core.support.estimates import differ
from tests.helpers import ROOT


def manual(name):
    return " ".join((ROOT / "docs" / name).read_text(encoding="utf-8").split())


def test_a_late_flip_costs_tracker_far_more_than_smb_and_exp3():
    flip = LossTable([[0, 0.01], [1, 0]], starts=[0, 0.9])
    found = run_experiment(Settings("bandit", data=flip, move_cost=0, learners="smb,exp3,tracker")).finals()
    tracker, smb, exp3 = (f"{found[name].mean:,.0f}" for name in ("tracker", "smb", "exp3"))
    assert f"Tracker's regret is {tracker}, SMB's {smb} and Exp3's {exp3}." in manual("our-learners.md")
    assert found["tracker"].mean > 10 * max(found["smb"].mean, found["exp3"].mean)


def test_shorter_batches_turn_the_result_on_one_valley_round(monkeypatch):
    settings = Settings("bandit", adversary="valley", k=64, seeds=30, learners="smb,exp3-batched")
    assert theory.batch_length(settings.arms, settings.rounds) == 12
    smb, usual = run_experiment(settings).finals().values()
    monkeypatch.setattr(theory, "batch_length", lambda arms, rounds: 4)
    (shorter,) = run_experiment(settings.replace(learners="exp3-batched")).finals().values()
    assert shorter.mean < smb.mean < usual.mean and differ(shorter, smb) and differ(smb, usual)
    assert f"by {smb.mean - shorter.mean:,.0f} in 30 runs" in manual("comparing.md")


@pytest.mark.parametrize("against", ["fixed", "moving"])
def test_smb_on_the_abrupt_switch(against):
    regret = run_experiment(Settings("bandit", adversary="switch", learners="smb")).against(against).finals()["smb"]
    assert f"{regret.mean:,.0f}".replace("-", "−") in manual("comparing.md")

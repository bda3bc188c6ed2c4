"""A preset's label is a claim."""

import numpy as np
import pytest

from smb_core import Scaling, Settings, run_experiment, run_sweep
from smb_core.estimates import differ
from smb_core.experiments.presets import PRESETS, SCALING_PRESETS
from smb_core.games.bandit import BanditGame
from smb_core.sweeps.plans import horizons


@pytest.mark.parametrize("label", [label for label in PRESETS if label.startswith(("SMB wins", "SMB loses"))])
def test_smb_wins_or_loses_beyond_noise(label):
    regrets = {name: found.final() for name, found in run_experiment(PRESETS[label]).learners.items()}
    smb, rival = regrets.pop("smb"), min(regrets.values(), key=lambda found: found.mean)
    assert differ(smb, rival)
    assert (smb.mean < rival.mean) == label.startswith("SMB wins")


def test_the_stalled_preset_stalls():
    assert "never learns" in run_experiment(PRESETS["SMB stalls: η above 1/k"]).notes[0]


def test_in_the_long_two_type_market_smb_has_under_half_the_regret():
    settings, views = SCALING_PRESETS["Two-type market, T to 10⁷"]
    result = run_sweep(Scaling(settings, values=horizons(views["longest"]), hold_k=views["hold_k"]))
    assert settings == PRESETS["SMB second: two-type market"]
    assert result.curves()["smb"][10**7].mean < result.curves()["exp3-blocks"][10**7].mean / 2
    assert ("smb", "exp3-blocks") in [(found.leader, found.overtaken) for found in result.crossings()]
    assert result.verdict().startswith("At T = 10,000,000: Exp3 is ahead of SMB")


def test_the_drawn_bound_is_the_corrected_one():
    bounds = BanditGame.smb_bounds(Settings("bandit", k=16, eta=0.001), np.array([1001]))
    assert bounds["movement"] == pytest.approx(1000 * 5 / 32)
    assert bounds["loss_regret"] == pytest.approx(np.log(16) / 0.001 + 3 * 0.001 * 1001 * 16 * 4)


@pytest.mark.parametrize("metric", ["tree", "line", "unit"])
@pytest.mark.parametrize("given", [{"k": 9}, {"k": 3, "stretch": True}, {"game": "continuum"}])
def test_smb_stays_under_its_bound(metric, given):
    settings = Settings(**{"game": "bandit"} | given, metric=metric, learners="smb")
    result = run_experiment(settings)
    for measure, bound in settings.rules.smb_bounds(settings, result.times).items():
        assert np.all(result.learners["smb"].curves[measure].mean(axis=0) <= bound)

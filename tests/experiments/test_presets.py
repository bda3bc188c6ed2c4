"""A preset's label is a claim."""

import re
from functools import partial

import numpy as np
import pytest

from smb_core import Settings, run_experiment
from smb_core.charts import regret_chart
from smb_core.experiments.presets import PRESETS
from smb_core.games import new_game
from smb_core.games.bandit import BanditGame
from smb_core.stage.run_data import pair_of
from smb_core.support.estimates import differ


@pytest.mark.parametrize("label", [label for label in PRESETS if re.search("beats|loses|wins", label)])
def test_who_wins_does_so_beyond_noise(label):
    result = run_experiment(PRESETS[label])
    regrets = {result.settings.roster[name].label: found for name, found in result.finals().items()}
    if beats := re.match(r"(\w+) beats (\w+)", label):
        winner, loser = regrets[beats[1]], regrets[beats[2]]
    else:
        loser, winner = regrets.pop("SMB"), min(regrets.values(), key=lambda found: found.mean)
    assert differ(winner, loser) and winner.mean < loser.mean


class ExploreThenCommit:
    def __init__(self, k, passes):
        self.totals, self.left, self.arm = [0.0] * k, k * passes, 0

    def select(self):
        self.arm = self.left % len(self.totals) if self.left > 0 else self.arm
        return self.arm

    def update(self, loss):
        self.totals[self.arm] += loss
        self.left -= 1
        if self.left == 0:
            self.arm = int(np.argmin(self.totals))


def test_the_hard_preset_is_hard_for_every_learner_where_the_default_walk_is_not():
    hard = PRESETS["Hard for all: a hidden gap"].replace(seeds=1)
    own = {f"{passes} passes": partial(ExploreThenCommit, passes=passes) for passes in (1, 20, 200)}
    regrets = [run_experiment(hard.replace(seed=seed), own=own).summary()["regret"] for seed in range(5)]
    game = new_game(hard)
    never_looking = np.ptp(game.losses.means) * hard.rounds  # the gap, paid in every round
    assert (sum(regrets) / 5).min() > never_looking / 2
    easy = hard.replace(gap_scale=None, walk_scale=None, learners="smb")
    found = run_experiment(easy, own={"20 passes": own["20 passes"]}).finals()["20 passes"].mean
    assert found < np.ptp(new_game(easy).losses.means) * easy.rounds / 10


def test_on_the_hard_preset_staying_wins_and_the_sentence_says_why():
    hard, lesson = PRESETS["Hard for all: a hidden gap"], "looking costs more than it gains"
    result = run_experiment(hard)
    assert pair_of(hard, None) == ("smb", "stay")
    assert min(result.finals(), key=lambda name: result.finals()[name].mean) == "stay" and lesson in result.verdict
    assert lesson not in run_experiment(hard.replace(gap_scale=None, walk_scale=None, learners="stay,tracker")).verdict


def test_the_stalled_preset_stalls():
    assert "never learns" in run_experiment(PRESETS["SMB stalls: η above 1/k"]).notes[0]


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


def test_theorem_3s_bound_is_drawn_and_marked_where_it_says_nothing():
    settings = Settings(k=8, patience=2, rounds=2_000_000, seeds=2, learners="smb")
    result, lessons = run_experiment(settings), 2_000_000 / 2 / 4
    eta = 1 / np.sqrt(8 * lessons)
    expected = 2 * (4 * (np.log(8) / eta + 3 * eta * lessons * 8 * 3) + lessons * 4 / 16 + 1) + 2_000_000 / 8
    lines = {trace.name: np.array(trace.y) for trace in regret_chart(result, bound=True).data if trace.name}
    assert lines["SMB's bound"][-1] == pytest.approx(expected)
    assert np.array_equal(np.isnan(lines["SMB's bound"]), lines["SMB's bound, where it says nothing"] >= result.times)
    assert np.all(lines["SMB"][1:] < np.fmin(lines["SMB's bound"], lines["SMB's bound, where it says nothing"]))

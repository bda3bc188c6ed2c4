"""The five parts of SMB's regret, against the printed algorithm, the experiment, and independent figures."""

import json
import math

import numpy as np
import pytest

from smb_core import InputError, LossTable, Settings, run_experiment, split_regret
from smb_core.cli import main
from smb_core.experiments.split import tightness
from smb_core.experiments.split_run import _log_chance
from smb_core.games import new_game
from smb_core.learners.printed import step_on
from smb_core.learners.smb import unpack_notes
from tests.helpers import ROOT


class Drifting:
    def __init__(self, k):
        self.k, self.time = k, 0

    def losses(self):
        self.time += 1
        return [abs(arm / self.k - self.time % 700 / 700) for arm in range(self.k)]


class Chasing(Drifting):
    def observe(self, arm):
        self.time += arm


TABLE = LossTable(np.random.default_rng(0).random((37, 5)))
PHASES = LossTable([[0, 0.5, 1], [1, 0.5, 0]], starts=[0, 0.3])
GAMES = {
    "plain": Settings("bandit", adversary="valley", k=8),
    "two arms": Settings("bandit", adversary="needle", k=2),
    "two leaves to an arm": Settings("bandit", adversary="valley", k=6, position=0.1, metric="line", move_cost=3),
    "stretched": Settings("bandit", adversary="switch", k=3, stretch=True, metric="unit"),
    "noise and coins": Settings("bandit", adversary="valley", k=4, noise=0.2, feedback="coin"),
    "table": Settings(data=TABLE),
    "phases": Settings(data=PHASES),
    "own adversary": Settings("bandit", k=4, own_adversary=Drifting),
    "map": Settings("map", k=12, adversary="valley"),
}


def as_printed(settings, index):
    """The four parts of the loss regret after each round, from whole vectors and the run's own arms and coins."""
    game, tree, eta = new_game(settings), settings.tree, settings.smb_eta
    trace = game.start("smb", index).advance(settings.rounds)
    leaves, _, levels = unpack_notes(trace.notes)
    best, p = tree.first_leaf[game.benchmark.action], np.full(tree.leaves, 1 / tree.leaves)
    best_losses = game.losses.of(np.full(settings.rounds, game.benchmark.action), 0)
    terms = []
    for leaf, level, loss, seen, least in zip(leaves, levels, trace.losses, trace.seen, best_losses, strict=True):
        step = step_on(tree, p, leaf, seen, level, eta)
        mean, mix = p @ step.estimate, -math.log(p @ np.exp(-eta * step.estimate)) / eta
        rest = (0 if step.truncated else loss - mean) + step.estimate[best] - least
        terms.append((math.log(step.p_next[best] / p[best]) / eta, mean - mix, loss * step.truncated, rest))
        p = step.p_next
    return dict(zip(("finding", "variance", "truncation", "rest"), np.cumsum(terms, axis=0).T, strict=True))


@pytest.mark.parametrize("settings", GAMES.values(), ids=GAMES)
def test_each_rounds_terms_are_those_of_the_printed_algorithm(settings):
    settings = settings.replace(rounds=200, seeds=2, eta_scale=2)  # so short that the curves have every round
    split, printed = split_regret(settings), as_printed(settings, 1)
    assert printed["truncation"][-1] > 0 and printed["variance"][-1] > 0
    for name, curve in printed.items():
        np.testing.assert_allclose(split.curves[name][1], curve, atol=1e-9)


@pytest.mark.parametrize("settings", GAMES.values(), ids=GAMES)
def test_the_parts_add_up_to_the_experiments_regret_and_the_bounds_to_its_guarantee(settings):
    rounds = 3001 if settings.own_adversary else 70_001  # several chunks, whose ends are not those of the curves
    settings = settings.replace(rounds=rounds, seeds=2, learners="smb,ucb2")
    split, result = split_regret(settings), run_experiment(settings)
    regret = result.learners["smb"].curves["regret"]
    np.testing.assert_array_equal(split.curves["regret"], regret)
    np.testing.assert_allclose(sum(split.curves[name] for name in split.parts), regret, atol=1e-6)
    np.testing.assert_allclose(sum(split.bounds[name] for name in split.parts), result.smb_bounds()["regret"])


# By η's scale: the mean and the bound of each part but the rest, then the rest and the regret with standard errors.
FIGURES = {
    0.25: ((4552, 9375), (18_022, 24_799), (434, 4472), (9, 2236), (36, 181), (23_052, 136)),
    1: ((2438, 9375), (5997, 6200), (759, 17_889), (395, 8944), (7, 91), (9596, 110)),
    4: ((1437, 9375), (1507, 1550), (1866, 71_554), (2207, 35_777), (2, 60), (7019, 114)),
    16: ((3294, 9375), (330, 387), (6523, 286_217), (9072, 143_108), (88, 88), (19_306, 160)),
}


@pytest.mark.parametrize("scale", FIGURES)
def test_the_figures_of_an_independent_implementation(scale):
    split = split_regret(Settings("bandit", adversary="valley", k=32, seeds=16, eta_scale=scale))
    *parts, rest, regret = FIGURES[scale]
    for found, (mean, bound) in zip(split.parts.values(), parts, strict=False):
        assert abs(found.mean - mean) < 3 * math.sqrt(2) * found.stderr  # the other mean is of as many runs
        assert round(found.bound) == bound
    for found, (mean, stderr) in ((split.parts["rest"], rest), (split.regret, regret)):
        assert abs(found.mean - mean) < 3 * math.hypot(found.stderr, stderr)


def test_a_best_arm_that_is_shunned_until_late_costs_less_than_nothing_to_find():
    late = LossTable([[0.3] + [0] * 7, [0] + [1] * 7], starts=[0, 0.7])
    split = split_regret(Settings(data=late, rounds=2_000_000, seeds=1))
    finding = split.curves["finding"][0]
    assert split.best_arm == 0 and np.isfinite(finding).all() and finding[139] < -10_000
    assert sum(part.mean for part in split.parts.values()) == pytest.approx(split.regret.mean, abs=1e-4)
    assert _log_chance(np.full(20, 1e-30), np.arange(20)) == pytest.approx(-600 * math.log(10))


def test_with_the_least_eta_the_variance_keeps_its_digits():
    variance = split_regret(Settings("bandit", k=8, rounds=5000, seeds=2, eta=1e-12)).parts["variance"]
    assert 0.01 < variance.mean / variance.bound < 0.1


def test_when_every_round_is_truncated_nothing_is_found():
    split = split_regret(Settings(data=LossTable([0.25, 0.25]), rounds=100, eta=0.6, move_cost=0))
    assert [part.mean for part in split.parts.values()] == [0, 0, 0, 25, -25]
    assert "never learns" in split.notes[0]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (Settings("pricing"), "Choose the bandit game"),
        (Settings("continuum"), "Choose the bandit game"),
        (Settings("bandit", adversary="chase"), "fixed in advance"),
        (Settings("bandit", own_adversary=Chasing), "Chasing reacts"),
        (Settings("bandit", rounds=50_000_000, seeds=1000), "the limit is"),
    ],
)
def test_what_cannot_be_split_is_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        split_regret(settings)


@pytest.mark.parametrize(
    ("shares", "sentence"),
    [
        (
            {"movement": 0.6, "finding": 0.97, "variance": 0.04, "truncation": 0.001},
            "The bound on finding the best arm is tight (97% used). "
            "Those on variance (4%) and truncation (under 1%) are slack.",
        ),
        (
            {"movement": 0.8, "finding": 0.9, "variance": 0.3},
            "The bounds on movement (80% used) and finding the best arm (90%) are tight. "
            "That on variance is slack (30%).",
        ),
        (
            {"finding": -0.2, "variance": 0.3},
            "No bound is tight. That on variance comes nearest (30% used). "
            "That on finding the best arm is slack (below 0).",
        ),
    ],
)
def test_the_sentence(shares, sentence):
    assert tightness(shares) == sentence


@pytest.mark.parametrize(
    ("runs", "said"),
    [
        ([-9, 1, 11], "is 0 within noise"),
        ([9, 10, 11], "only on average"),
        ([5], "only on average"),
        ([-9, -1, 7], None),
    ],
)
def test_a_rest_above_its_bound_is_explained(runs, said):
    split = split_regret(Settings("bandit", k=4, rounds=50, seeds=len(runs)))
    split.curves["rest"][:, -1] = runs
    verdict = split.digest()[2][0]
    assert said in verdict if said else verdict == split.verdict


def test_the_command_prints_the_librarys_numbers(capsys):
    flags = "proof --adversary needle --k 5 --rounds 900 --seeds 3 --learners exp3 --feedback coin"
    split = split_regret(Settings("bandit", adversary="needle", k=5, rounds=900, seeds=3, feedback="coin"))
    assert main([*flags.split(), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert list(printed["parts"]) == ["movement", "finding", "variance", "truncation", "rest"]
    for said, found in [
        (printed["regret"], split.regret),
        *zip(printed["parts"].values(), split.parts.values(), strict=True),
    ]:
        assert said == {"mean": found.mean, "stderr": found.stderr, "bound": found.bound}
    assert main(flags.split()) == 0
    assert f"{math.log(8) * math.sqrt(8 * 900):.0f}" in capsys.readouterr().out.splitlines()[5]
    assert main([*flags.split(), "--own", f"{ROOT}/examples/plain_smb.py:PlainSMB"]) == 0
    assert "Only the built-in SMB plays" in capsys.readouterr().err
    assert main(["proof", "--adversary", "warm-up"]) == 2
    assert "fixed in advance" in capsys.readouterr().err

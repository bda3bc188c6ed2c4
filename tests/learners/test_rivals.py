"""Staircase, UCB2 and Tsallis-Switch, each against its definition written out in NumPy."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import logsumexp, softmax

from smb_core import Settings, run_experiment
from smb_core.games import new_game
from smb_core.learners import adahedge, laps
from smb_core.learners.base import draw, learn
from smb_core.learners.staircase import Staircase
from smb_core.learners.tsallis import TsallisSwitch
from smb_core.learners.ucb2 import UCB2
from smb_core.pricing.calendar import calendar


def played_late(learner, losses, patience):
    """Each round's arm and chance, with its loss arriving `patience` draws late."""
    drawn = []
    for day, (first, second) in enumerate(learner.uniforms(len(losses))):
        drawn.append(draw(learner.state, first))
        if day >= patience:
            learn(learner.state, *drawn[day - patience], losses[day - patience, drawn[day - patience][0]], second)
        yield drawn[-1]


@pytest.mark.parametrize(("k", "patience"), [(5, 0), (5, 3), (40, 1), (2, 30)])
def test_staircase_is_its_definition(k, patience):
    losses, learner = (
        np.random.default_rng(0).random((4000, k)) * np.linspace(0.3, 1, k),
        Staircase.selling(k, patience, 1),
    )
    days, t, held = played_late(learner, losses, patience), 0, None
    totals, gap, seen, summed = np.zeros(k), 0.0, np.zeros(k), np.zeros(k)

    def mix(c):
        return c.min() if gap == 0 else -(logsumexp(-np.log(k) / gap * c) - np.log(k)) * gap / np.log(k)

    while t < 2500:
        length = max(k, patience, next(n for n in range(10**4) if n**3 >= 512 * max(patience, 1) ** 2 * (t + 1)))
        slots, mixing = length + patience, min(0.5, 0.5 * math.sqrt(k / (t + 1)))
        w = softmax(-np.log(k) / gap * totals) if gap else (totals == totals.min()) / (totals == totals.min()).sum()
        p, lap = (1 - mixing) * w + mixing / k, learner.lap()
        np.testing.assert_allclose(learner.probabilities, p, rtol=1e-7)
        rotation, offset = learner.state.counts[laps.ROTATION], learner.state.reals[laps.OFFSET]
        assert (lap.start, lap.stop) == (t, t + slots + patience)
        count, loss = np.zeros(k), np.zeros(k)
        for day in range(slots + patience):
            slot = (day + rotation) % slots
            lesson = day < slots and slot < length
            if lesson or held is None:
                held = int(np.argmax(np.cumsum(p) > (slot * lesson + offset) / length))
            arm, chance = next(days)
            assert (arm, chance > 0) == (held, lesson)
            assert lesson != any(first <= t + day < stop for first, stop in lap.rests)
            count[arm] += lesson
            loss[arm] += lesson * losses[t + day, arm]
        guess = np.where(seen > 0, summed / np.maximum(seen, 1), 0.5)
        estimate = slots * (guess + (loss - count * guess) / (p * length))
        gap += max(0, w @ estimate - (mix(totals + estimate) - mix(totals)))
        totals, seen, summed, t = totals + estimate, seen + count, summed + loss, lap.stop


def test_staircases_exponential_is_the_librarys():
    points = np.linspace(0, 63.9, 500)
    np.testing.assert_allclose(list(map(adahedge.decay, points)), np.exp(-points), rtol=1e-13)
    assert (adahedge.decay(0.0), adahedge.decay(64.0), adahedge.decay(1e300)) == (1, 0, 0)


def test_lap_lengths_at_whole_cubes():
    assert [laps.least_lessons(2, 0, n**3 - 1 + extra) for n in (5, 15, 300) for extra in (0, 1)] == [
        40,
        41,
        120,
        121,
        2400,
        2401,
    ]


def test_the_calendar_shows_staircases_lessons_and_rests():
    game = new_game(Settings(patience=3, rounds=2000))
    days = calendar(game.start("staircase"), 900, 200)
    lessons = {day for block in days.blocks if block.teaches for day in range(block.first_day, block.last_day + 1)}
    assert len({block.lap for block in days.blocks}) > 1 and any(not block.teaches for block in days.blocks)
    assert all(visit.bought_on in (None, visit.day) for visit in days.visits if visit.day in lessons)
    assert any(visit.bought_on not in (None, visit.day) for visit in days.visits)


@pytest.mark.parametrize("patience", [0, 1, 4])
def test_ucb2_is_its_definition(patience):
    k, unit = 13, max(patience, 1)
    losses = np.random.default_rng(0).random((6000, k)) * np.linspace(0.5, 1, k)
    days, t, units, summed = played_late(UCB2(k, patience), losses, patience), 0, np.zeros(k), np.zeros(k)
    while t < 3000:
        if units.min() == 0:
            arm = int(units.argmin())
        else:
            arm = int(
                np.argmin(
                    summed / (unit * units) - np.sqrt(1.5 * np.log(np.e * units.sum() / units) / (2 * unit * units))
                )
            )
        goal = next(n for r in range(99) if (n := math.ceil(Fraction(3, 2) ** r)) > units[arm])
        length = int(goal - units[arm]) * unit
        assert [next(days)[0] for _ in range(length + patience)] == [arm] * (length + patience)
        summed[arm] += losses[t : t + length, arm].sum()
        units[arm], t = goal, t + length + patience


def test_tsallis_switch_is_its_definition():
    k, rng, learner, totals = 4, np.random.default_rng(0), TsallisSwitch(4, seed=0), np.zeros(4)
    for block in range(1, 150):
        a = 1.5 * math.sqrt(block / k)
        eta = 2 / (a + 1) * math.sqrt(2 / block)
        x = brentq(
            lambda x, eta=eta: (4 / (eta * (totals - x)) ** 2).sum() - 1, totals.min() - 1e6, totals.min() - 1e-9
        )
        p, arms = 4 / (eta * (totals - x)) ** 2, set()
        np.testing.assert_allclose(learner.probabilities, p, rtol=1e-6)
        chances = learner.probabilities
        for _ in range(math.ceil(a)):
            arms.add(arm := learner.select())
            learner.update(loss := rng.random() * (arm + 1) / k)
            totals[arm] += loss / chances[arm]
        assert len(arms) == 1


def test_the_trap_costs_ucb2_every_round_and_needs_no_square_table():
    game = new_game(Settings("bandit", adversary="trap", k=65_536, rounds=200_000))
    assert game.start("ucb2").advance(200_000).losses.min() == 1
    assert game.losses.new_state().means.size < 2 * 65_536
    assert game.benchmark.total == np.bincount(game.start("ucb2").advance(200_000).arms).min()


def test_a_coin_shows_one_with_the_chance_of_the_loss_which_is_still_charged():
    settings = Settings("bandit", adversary="needle", k=2, rounds=40_000, feedback="coin", eta_scale=0.001)
    trace = new_game(settings).start("smb").advance(40_000)
    assert set(trace.seen) == {0, 1}
    for loss in (0.2, 0.5):
        seen = trace.seen[trace.losses == loss]
        assert abs(seen.mean() - loss) < 4 * math.sqrt(loss * (1 - loss) / len(seen))
    equal = run_experiment(settings.replace(adversary="equal", seeds=2))
    assert equal.learners["smb"].final("loss_regret").mean == pytest.approx(0, abs=1e-6)


def test_new_learners_play_only_when_named():
    assert Settings("bandit").learners == Settings("continuum").learners == ("smb", "exp3", "exp3-batched")
    assert Settings().learners == ("smb", "exp3", "exp3-blocks")

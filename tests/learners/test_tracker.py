"""Tracker against its printed algorithm, written out in plain Python."""

import math
from itertools import accumulate, count

import numpy as np
import pytest

from smb_core import Seller, Settings, Staircase
from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.sequence import LossSequence
from smb_core.games import new_game
from smb_core.learners import laps, tracker
from smb_core.learners.tracker import Tracker
from tests.helpers import laps_of
from tests.learners.test_rivals import played_late


class Printed:
    """The steps in docs/our-learners.md, with its symbols."""

    def __init__(self, k, patience):
        self.k, self.patience, self.t, self.gap, self.totals = k, patience, 0, 0.0, [0.0] * (k + 1)
        self.m, self.v, self.s2, self.z, self.q, self.n = [0.5] * k, [1.0] * k, 0.05, 0.0, 0.0, 0
        self.prior = [1 / (4 * k)] * k + [3 / 4]

    def limits(self):
        u, t = max(self.patience, 1), self.t + 1
        return {
            "calm": next(n for n in count() if (n + 1) ** 3 > 64 * u * t**2),
            "gap": 32 * u * t / self.gap if self.gap else math.inf,
            "surprise": 32 * u / self.z if self.z else math.inf,
        }

    def length(self, wish):
        staircase = next(n for n in count() if n**3 >= 512 * max(self.patience, 1) ** 2 * (self.t + 1))
        return max(2 * self.k, self.patience, staircase, math.floor(wish))

    def terms(self, totals):
        if not self.gap:
            return [prior * (c == min(totals)) for prior, c in zip(self.prior, totals, strict=True)]
        eta, least = math.log(self.k) / self.gap, min(totals)
        return [prior * math.exp(-eta * (c - least)) for prior, c in zip(self.prior, totals, strict=True)]

    def mix_loss(self, totals):
        return min(totals) - math.log(sum(self.terms(totals))) * self.gap / math.log(self.k)

    def plan(self):
        k, m = self.k, self.m
        self.lessons = self.length(min(self.limits().values()))
        b, self.a = m.index(min(m)), [0.0] * k
        for i in set(range(k)) - {b}:
            needed = self.s2 * (4 / (m[i] - m[b]) ** 2 - 1 / self.v[i]) / self.lessons if m[i] != m[b] else 1
            self.a[i] = min(max(needed, 0), 1 / k)
        self.a[b] = 1 - sum(self.a)
        terms = self.terms(self.totals)
        self.w = [term / sum(terms) for term in terms]
        floor = min(1 / self.lessons, 1 / (2 * math.sqrt(k * (self.t + 1))))
        self.p = [(1 - k * floor) * (self.w[i] + self.w[k] * self.a[i]) + floor for i in range(k)]

    def learn(self, heard):
        """From each arm's list of losses."""
        m, v, slots = self.m, self.v, self.lessons + self.patience
        c = [slots * (m[i] + sum(x - m[i] for x in heard[i]) / (self.p[i] * self.lessons)) for i in range(self.k)]
        c.append(sum(a * estimate for a, estimate in zip(self.a, c, strict=True)))
        totals = [total + estimate for total, estimate in zip(self.totals, c, strict=True)]
        expected = sum(w * estimate for w, estimate in zip(self.w, c, strict=True))
        self.gap += max(0, expected - (self.mix_loss(totals) - self.mix_loss(self.totals)))
        self.totals, self.t = totals, self.t + slots + self.patience

        x = {i: sum(losses) / len(losses) for i, losses in enumerate(heard) if losses}
        self.q += sum((loss - x[i]) ** 2 for i in x for loss in heard[i])
        self.n += sum(len(heard[i]) - 1 for i in x)
        self.s2 = (0.05 + self.q) / (1 + self.n)
        r = {i: self.s2 / len(heard[i]) for i in x}
        self.z = max((abs(x[i] - m[i]) for i in x if (x[i] - m[i]) ** 2 > 16 * (v[i] + r[i])), default=0)
        v[:] = [variance + self.z**2 for variance in v]
        for i in x:
            g = v[i] / (v[i] + r[i])
            m[i], v[i] = m[i] + g * (x[i] - m[i]), g * r[i]


def check_against_print(k, patience, noise):
    """Returns the limits that set a lap's length."""
    rng, rounds = np.random.default_rng(0), 30_000
    means = np.repeat(rng.uniform(noise, 1 - noise, (rounds // 1500, k)), 1500, axis=0)
    means[:6000] = means[0]
    losses, learner = means + rng.uniform(-noise, noise, means.shape), Tracker.selling(k, patience, 1)
    days, printed, held, binding = played_late(learner, losses, patience), Printed(k, patience), None, set()
    while printed.t < 20_000:
        printed.plan()
        t, lessons, slots, lap = printed.t, printed.lessons, printed.lessons + patience, learner.lap()
        limits = printed.limits()
        binding |= {name for name, limit in limits.items() if lessons <= limit < lessons + 1}
        assert (lap.start, lap.stop) == (t, t + slots + patience)
        assert lap.surprised == (lessons < printed.length(min(limits["calm"], limits["gap"])))
        np.testing.assert_allclose(learner.probabilities, printed.p, rtol=1e-6)
        rotation, offset = learner.state.counts[laps.ROTATION], learner.state.reals[laps.OFFSET]
        heard, steps = [[] for _ in range(k)], list(accumulate(printed.p))
        for day in range(slots + patience):
            slot = (day + rotation) % slots
            lesson = day < slots and slot < lessons
            if lesson or held is None:
                held = next(arm for arm in range(k) if steps[arm] > (slot * lesson + offset) / lessons)
            arm, chance = next(days)
            assert (arm, chance > 0) == (held, lesson)
            if lesson:
                heard[arm].append(float(losses[t + day, arm]))
        printed.learn(heard)
    return binding


def test_tracker_is_its_definition_under_each_limit_on_a_lap():
    cases = [(5, 0, 0.05), (5, 3, 0.1), (40, 1, 0.2), (2, 30, 0.3), (3, 4, 0.3), (200, 0, 0.01)]
    assert set().union(*(check_against_print(*case) for case in cases)) == {"calm", "gap", "surprise"}


def test_calm_laps_at_whole_cubes():
    lengths = [tracker.calm_lessons(0, n**3 - 1 - less) for n in (5, 15, 200) for less in (0, 1)]
    assert lengths == [100, 99, 900, 899, 160_000, 159_999]


def test_laps_lengthen_until_the_switch_which_is_a_surprise_and_is_followed():
    settings = Settings("bandit", adversary="switch")
    played, game = laps_of(settings), new_game(settings)
    calm = [lap.stop - lap.start for lap in played if lap.start < 50_000]
    after = played[len(calm)]
    assert calm == sorted(set(calm)) and not any(lap.surprised for lap in played[: len(calm)])
    assert after.surprised and after.stop - after.start < calm[-1] / 10
    arms = game.start("tracker").advance(100_000).arms
    assert np.mean(arms[60_000:] == game.losses.means[1].argmin()) > 0.99


def test_one_bad_lap_costs_its_whole_length():
    means, phase = np.ones((2, 16)), np.zeros(100_000, np.int32)
    means[0, :2], means[1, 1] = (0, 0.0004), 0
    losses = LossSequence(means, phase, np.zeros(100_000))
    pilot = BanditRun(Tracker(16, seed=0), losses)
    while (coming := pilot.learner.lap()).stop <= 100_000:
        pilot.skip_to((last := coming).stop)
    phase[last.start :] = 1
    for kind, regret in ((Tracker, 8600), (Staircase, 2000)):
        trace = BanditRun(kind(16, seed=1), losses).advance(last.stop)
        paid = trace.losses.sum() + np.abs(np.diff(trace.arms)).sum() / 16
        assert paid - means[phase[: last.stop], 1].sum() == pytest.approx(regret, rel=0.1)


@pytest.mark.parametrize("patience", [0, 3])
def test_the_seller_posts_the_prices_of_an_experiment(patience):
    game = new_game(Settings(adversary="shift", patience=patience, rounds=3000))
    run, seller, prices = game.start("tracker"), Seller("tracker", patience=patience, days=3000, seed=0), []
    run.skip_to()
    for value in game.buyers.values:
        prices.append(seller.prices[0])
        seller.observe(min(seller.prices) if min(seller.prices) <= value else 0)
    assert prices == run.market.grid[run.market.posted[:3000]].tolist()

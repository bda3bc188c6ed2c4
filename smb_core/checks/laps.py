"""Staircase's claims, read off one lap of the compiled seller in a small market where every buyer waits."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.random import SeedSequence

from smb_core.checks.evidence import Evidence, Means, bounded_means_of
from smb_core.checks.judging import Statement
from smb_core.learners.laps import GAP, LESSONS, NO_RESTS, least_lessons, open_lap, rest_length
from smb_core.learners.staircase import Staircase
from smb_core.pricing.buyers import Buyers
from smb_core.pricing.market import open_market, price_grid
from smb_core.pricing.sellers import DailySeller
from smb_core.support.arrays import Floats
from smb_core.support.parallel import Pacer, Progress
from smb_core.tree import Tree, depth_for, meeting_level

PATIENCE = 2
LAPS_BEFORE = 2  # so that p is no longer uniform
MOST_GAMES = 2000

Lapped = dict[str, Floats]


def falling_values(lengths: list[int]) -> Buyers:
    """Values fall through each lap, so it matters on which days an arm is tested."""
    values = np.concatenate([np.linspace(0.95, 0.05, length) for length in lengths])
    return Buyers(values, np.full(len(values), PATIENCE, np.int16))


def true_losses(values: Floats, grid: Floats) -> Floats:
    """What each price would have lost on those buyers."""
    return (1 - grid * (grid <= values[:, None])).sum(axis=0)


def ways_to_play(seller: DailySeller) -> Iterator[float]:
    """Opens its lap anew with every rotation R, and every range of offsets V that plays alike. Yields their chances."""
    state = seller.learner.state
    start, cuts, lessons = seller.checkpoint(), np.union1d([0, 1], state.steps[:-1] % 1), int(state.counts[LESSONS])
    slots = lessons + rest_length(state)
    for rotation in range(slots):
        for low, high in pairwise(cuts):
            seller.resume(start)
            open_lap(seller.learner.state, lessons, (rotation + (low + high) / 2) / slots)
            yield (high - low) / slots


class _Laps:
    def __init__(self, variant: int, k: int) -> None:
        self.variant, self.k, self.grid = variant, k, price_grid(k)
        rest, lengths = 0 if variant == NO_RESTS else PATIENCE, list[int]()
        for _ in range(LAPS_BEFORE + 1):
            self.start, self.lessons = sum(lengths), int(least_lessons(k, PATIENCE, sum(lengths)))
            lengths.append(self.lessons + 2 * rest)
        self.slots, self.days = self.lessons + rest, sum(lengths)
        self.buyers = falling_values(lengths)
        self.truth = true_losses(self.buyers.values[self.start : self.start + self.slots], self.grid)
        self.costs = Tree(k).level_costs()

    def reach_last(self, seed: SeedSequence) -> tuple[DailySeller, float]:
        """A seller at the start of the last lap, and its Σ w·ĉ so far."""
        learner = Staircase.selling(self.k, PATIENCE, seed, self.variant)
        seller, expected = DailySeller(learner, open_market(self.buyers, self.grid, PATIENCE)), 0.0
        for _ in range(LAPS_BEFORE):
            w = learner.state.w.copy()
            seller.skip_to(learner.lap().stop)
            expected += w @ learner.state.estimate
        return seller, expected

    def observe(self, seller: DailySeller, expected: float) -> Lapped:
        assert isinstance(seller.learner, Staircase)
        state, lap = seller.learner.state, seller.learner.lap()
        p, w = state.p.copy(), state.w.copy()
        guess = np.divide(state.past_loss, state.past_lessons, out=np.full(self.k, 0.5), where=state.past_lessons > 0)
        seller.skip_to(lap.stop)
        estimate, gap = state.estimate.copy(), state.reals[GAP]
        regret = expected + w @ estimate - state.totals.min()
        seller.skip_to()
        posted, lesson = seller.market.posted, np.ones(lap.stop - lap.start, bool)
        for first, stop in lap.rests:
            lesson[first - lap.start : stop - lap.start] = False
        arms, path = posted[lap.start : lap.stop], posted[lap.start - 1 : lap.stop]
        lowest = np.min([posted[lap.start + ahead : lap.stop + ahead] for ahead in range(PATIENCE + 1)], axis=0)
        tested = (lesson[:, None] & (arms[:, None] == np.arange(self.k)))[: self.slots]
        line, tree = np.abs(np.diff(path)).sum() / self.k, self.costs[meeting_level(path[1:], path[:-1])].sum()
        return {
            "lesson_law": tested / (p * self.lessons / self.slots),
            "unbiased": estimate / self.truth,
            "lap_variance": np.array([p @ (estimate / self.slots - guess) ** 2]),
            "clean_lessons": np.array([np.count_nonzero(lesson & (lowest < arms))], float),
            "lesson_counts": np.array([(tested.sum(axis=0) - p * self.lessons).max()]),
            "hedge": np.array([regret / (2 * gap) if gap else 0.0]),
            "lap_movement": np.array([line / 3, tree / (depth_for(self.k) + 2)]),
        }

    def conclude(
        self, seen: list[Lapped], means: dict[str, Means], games: int | None, basis: str
    ) -> tuple[Evidence, dict[str, list[Statement]]]:
        def always(name: str, labels: list[str], bound: float) -> list[Statement]:
            return [Statement(labels, Means(np.max([lap[name] for lap in seen], axis=0)[None]), "≤", bound)]

        arms = [f"arm {i}" for i in range(self.k)]
        statements = {
            "lesson_law": [Statement(arms, means["lesson_law"], "=", 1, never_negative=True)],
            "unbiased": [Statement(arms, means["unbiased"], "=", 1)],
            "clean_lessons": always("clean_lessons", ["spoiled lessons"], 0),
            "lesson_counts": always("lesson_counts", ["lessons above the share"], 1),
            "lap_variance": [
                Statement(["second moment"], means["lap_variance"], "≤", 1 + self.k / self.lessons, never_negative=True)
            ],
            "hedge": always("hedge", ["regret ÷ 2Δ"], 1),
            "lap_movement": always("lap_movement", ["line", "tree"], 1),
        }
        lap = f"lap {LAPS_BEFORE + 1}, of {self.days - self.start} days, with {self.k} prices and τ̄ = {PATIENCE}"
        return Evidence(
            self.truth / self.slots, None, self.days, games, len(seen), means, {}, basis.format(lap)
        ), statements


def sample_laps(
    variant: int, k: int, games: int, seed: int, progress: Progress | None
) -> tuple[Evidence, dict[str, list[Statement]]]:
    laps, games, seen, pacer = _Laps(variant, k), min(games, MOST_GAMES), list[Lapped](), Pacer(progress)
    for game in range(games):
        lap = laps.observe(*laps.reach_last(SeedSequence(seed, spawn_key=(game,))))
        seen.append(lap | {"lesson_law": lap["lesson_law"][: laps.slots // 2].mean(axis=0)})  # its first half's days
        pacer.report(lambda: len(seen) / games)
    means = {
        name: bounded_means_of(np.array([lap[name] for lap in seen]))
        for name in ("lesson_law", "unbiased", "lap_variance")
    }
    return laps.conclude(seen, means, games, f"{games:,} games, each inspected in {{}}")


def enumerate_laps(variant: int, k: int, seed: int) -> tuple[Evidence, dict[str, list[Statement]]]:
    laps = _Laps(variant, k)
    seller, expected = laps.reach_last(SeedSequence(seed))
    chances, seen = [], []
    for chance in ways_to_play(seller):
        chances.append(chance)
        seen.append(laps.observe(seller, expected))
    means = {
        name: Means(np.atleast_2d(np.tensordot(chances, np.array([lap[name] for lap in seen]), 1)))
        for name in ("lesson_law", "unbiased", "lap_variance")
    }
    return laps.conclude(seen, means, None, f"every way to play {{}}, {len(seen):,} cases in all")

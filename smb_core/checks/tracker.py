"""Tracker's claims. Its estimate is read off one lap in Staircase's small market, and the rest off long games."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import SeedSequence

from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.sequence import LossSequence
from smb_core.checks.evidence import Evidence, Means, bounded_means_of, means_of
from smb_core.checks.judging import Statement
from smb_core.checks.laps import LAPS_BEFORE, MOST_GAMES, PATIENCE, falling_values, true_losses, ways_to_play
from smb_core.learners import adviser, laps, tracker
from smb_core.learners.tracker import Tracker, TrackerState
from smb_core.pricing.market import open_market, price_grid
from smb_core.pricing.sellers import DailySeller
from smb_core.support.arrays import Floats
from smb_core.support.parallel import Pacer, Progress

ROUNDS = 100_000  # of a long game. In a much shorter one, the bound on regret would say nothing.
MOST_LONG_GAMES = 100
_LIMITS = ("Staircase's lap", "calm limit", "gap's limit", "surprise's limit")

Source = tuple[int | None, dict[str, list[Statement]]]


def _at_last_lap(variant: int, k: int, seed: SeedSequence) -> DailySeller:
    lengths: list[int] = []
    for _ in range(LAPS_BEFORE + 1):  # the longest that they can be
        lengths.append(tracker.lap_lessons(k, PATIENCE, sum(lengths), 0.0, 0.0) + 2 * PATIENCE)
    learner = Tracker.selling(k, PATIENCE, seed, variant)
    seller = DailySeller(learner, open_market(falling_values(lengths), price_grid(k), PATIENCE))
    for _ in range(LAPS_BEFORE):
        seller.skip_to(learner.lap().stop)
    return seller


def _estimate_over_truth(seller: DailySeller) -> Floats:
    assert isinstance(seller.learner, Tracker)
    lap, market = seller.learner.lap(), seller.market
    seller.skip_to(lap.stop)
    return seller.learner.state.estimate[:-1] / true_losses(market.values[lap.start : lap.stop - PATIENCE], market.grid)


def _unbiased(k: int, ratios: Means) -> dict[str, list[Statement]]:
    return {"unbiased": [Statement([f"arm {i}" for i in range(k)], ratios, "=", 1)]}


def _evidence(seller: DailySeller, games: int | None, cases: int, basis: str) -> Evidence:
    market = seller.market
    lap = f"lap {LAPS_BEFORE + 1}, with {len(market.grid)} prices and τ̄ = {PATIENCE}"
    losses = true_losses(market.values, market.grid) / seller.days
    return Evidence(losses, None, seller.days, games, cases, {}, {}, basis.format(lap))


def enumerate_tracker(variant: int, k: int, seed: int) -> tuple[Evidence, list[Source]]:
    """Only the estimate, since long games have too many ways to go."""
    seller = _at_last_lap(variant, k, SeedSequence(seed))
    terms = [chance * _estimate_over_truth(seller) for chance in ways_to_play(seller)]
    basis = f"every way to play {{}}, {len(terms):,} cases in all; the claims on long games need sampling"
    return _evidence(seller, None, len(terms), basis), [(None, _unbiased(k, Means(np.sum(terms, axis=0)[None])))]


@dataclass(frozen=True)
class _LongGame:
    regret: float  # in losses alone, against the best fixed arm
    regret_bound: float
    gap_over_bound: float
    lengths_over_limits: Floats  # the worst lap's, for each of `_LIMITS`


def _turning_losses(k: int) -> LossSequence:
    """A ramp that turns round after a third of the game, so that the leading arm changes too, and Δ grows."""
    ramp, times = np.linspace(0, 1, k), np.arange(2 * ROUNDS)  # with room to finish the last lap
    return LossSequence(np.array([ramp, 1 - ramp]), (times >= ROUNDS // 3).astype(np.int32), np.zeros(len(times)))


def _mislead(state: TrackerState, losses: Floats, u: float) -> None:
    """Make the adviser sure of the opposite of the truth, and never surprised, and plan the lap again."""
    state.adviser.mean[:], state.adviser.variance[:] = 1 - losses, 1e-12
    state.adviser.reals[adviser.SURPRISE] = 0
    tracker.plan_lap(state, u)


def _over_limits(state: TrackerState, start: int, length: int) -> list[float]:
    k, gap, surprise = len(state.p), state.reals[laps.GAP], state.adviser.reals[adviser.SURPRISE]
    staircase = laps.least_lessons(k, 0, start)
    limits = (
        4 * (start + 1) ** (2 / 3),
        32 * (start + 1) / gap if gap else math.inf,
        32 / surprise if surprise else math.inf,
    )
    return [staircase / length, *(length / max(2 * k, staircase, limit) for limit in limits)]


def _play_long(variant: int, losses: LossSequence, seed: SeedSequence, misled: bool) -> _LongGame:
    k = losses.means.shape[1]
    learner = Tracker.selling(k, 0, seed, variant)
    run, state = BanditRun(learner, losses), learner.state
    paid = floor_cost = variance = widest = 0.0
    lengths = []
    while (start := run.played) < ROUNDS:
        if misled:
            _mislead(state, losses.means[losses.phase[start]], learner.uniforms(1)[0, 0])
        length, w = int(state.counts[laps.LESSONS]), state.w.copy()
        lengths.append(_over_limits(state, start, length))
        paid += run.advance(length).losses.sum()
        floor_cost += k * min(1, length / (2 * math.sqrt(k * (start + 1))))
        variance += w @ (state.estimate - w @ state.estimate) ** 2
        widest = max(widest, np.ptp(state.estimate))
    best = (np.bincount(losses.phase[: run.played]) @ losses.means).min()
    gap, gap_bound = state.reals[laps.GAP], math.sqrt(variance * math.log(k)) + (1 + 2 / 3 * math.log(k)) * widest
    return _LongGame(paid - best, 4 * gap + floor_cost, gap / gap_bound, np.max(lengths, axis=0))


def _long_statements(misled: list[_LongGame], advised: list[_LongGame]) -> dict[str, list[Statement]]:
    regrets, bounds = np.array([(game.regret, game.regret_bound) for game in misled]).T
    # The bound is a mean too, so the interval is that of the difference.
    regret = means_of(1 + (regrets - bounds)[:, None] / bounds.mean())
    gap = Means(np.array([[max(game.gap_over_bound for game in misled)]]))
    lengths = Means(np.max([game.lengths_over_limits for game in misled + advised], axis=0)[None])
    return {
        "lap_lengths": [Statement(_LIMITS, lengths, "≤", 1)],
        "wrong_adviser": [
            Statement(["regret"], regret, "≤", 1, largest=2 / 3 * ROUNDS / float(bounds.mean())),
            Statement(["gap Δ"], gap, "≤", 1),
        ],
    }


def sample_tracker(
    variant: int, k: int, games: int, seed: int, progress: Progress | None
) -> tuple[Evidence, list[Source]]:
    games, long_games, pacer = min(games, MOST_GAMES), min(games, MOST_LONG_GAMES), Pacer(progress)
    ratios, misled, advised, losses = list[Floats](), list[_LongGame](), list[_LongGame](), _turning_losses(k)
    for game in range(games):
        seller = _at_last_lap(variant, k, SeedSequence(seed, spawn_key=(0, game)))
        ratios.append(_estimate_over_truth(seller))
        pacer.report(lambda: len(ratios) / games / 2)
    for game in range(long_games):
        misled.append(_play_long(variant, losses, SeedSequence(seed, spawn_key=(1, game)), misled=True))
        advised.append(_play_long(variant, losses, SeedSequence(seed, spawn_key=(2, game)), misled=False))
        pacer.report(lambda: (1 + len(misled) / long_games) / 2)
    basis = (
        f"{games:,} games, each inspected in {{}}, and {2 * long_games} games of {ROUNDS:,} rounds, "
        "half of them with a wrong adviser"
    )
    means = bounded_means_of(np.array(ratios))
    sources: list[Source] = [(games, _unbiased(k, means)), (long_games, _long_statements(misled, advised))]
    return _evidence(seller, games, games, basis), sources

"""Lemmas 13 and 14, on a market with blocks of one day in which every buyer waits."""

from itertools import product

import numpy as np
from numpy.random import SeedSequence

from smb_core import theory
from smb_core.checks import variants
from smb_core.checks.enumeration import branches
from smb_core.checks.evidence import Means, means_of
from smb_core.checks.judging import Statement
from smb_core.learners.base import generator
from smb_core.learners.wrong import EAGER_SAMPLING, WrongSMB
from smb_core.pricing.buyers import Buyers
from smb_core.pricing.market import open_market, price_grid
from smb_core.pricing.sellers import BlockSeller, block_schedule
from smb_core.support.arrays import Bools, Floats, Ints
from smb_core.tree import Tree, depth_for

_TINY_BLOCKS = 6
_MOST_GAMES, _MOST_LESSONS = 400, 500


def _values(blocks: int) -> Floats:
    """Spread evenly over [0, 1], with no period that a schedule could fall in with."""
    return (np.arange(1, blocks + 1) * (np.sqrt(5) - 1) / 2) % 1


def _revenues(blocks: int, k: int) -> Floats:
    return price_grid(k) * (price_grid(k) <= _values(blocks)[:, None])


def _measure(revenues: Floats, posted: Ints, teaches: Bools) -> Floats:
    """For each row of prices: regret on the teaching blocks, the price changes, and regret on all blocks."""
    blocks = np.arange(len(revenues))
    best = revenues[:, revenues.sum(axis=0).argmax()]
    taught = ((best - revenues[blocks, posted[:, :-1]]) * teaches).sum(axis=1)
    paid = revenues[blocks, np.minimum(posted[:, :-1], posted[:, 1:])]
    return np.column_stack((taught, np.abs(np.diff(posted)).sum(axis=1) / revenues.shape[1], (best - paid).sum(axis=1)))


def _statements(k: int, eta: float, blocks: int, found: Floats, sampled: bool) -> dict[str, list[Statement]]:
    def means(values: Floats) -> Means:
        return means_of(values[:, None]) if sampled else Means(values[:, None])

    (taught, moved, regret), lessons = found.T, blocks / 4
    allowed = 4 * taught + moved
    bound = theory.loss_regret_bound(k, eta, lessons)
    return {
        "teaching_blocks": [
            Statement(
                ["lost revenue"], means(taught), "≤", bound, largest=float(_revenues(blocks, k).sum(axis=0).max() / 4)
            ),
            Statement(["price changes"], means(moved), "≤", lessons * theory.movement_bound(k), never_negative=True),
        ],
        # Both sides come from the same games, so it is their difference whose error counts.
        "all_blocks": [Statement(["regret"], means(regret - allowed + allowed.mean()), "≤", allowed.mean())],
    }


def sample_blocks(
    code: int, k: int, eta_scale: float, rounds: int, games: int, seed: int
) -> tuple[int, dict[str, list[Statement]]]:
    """With the compiled seller. Gives the number of games too."""
    lessons, games = min(rounds, _MOST_LESSONS), min(games, _MOST_GAMES)
    blocks, eta = 4 * lessons, eta_scale * theory.smb_rate(k, lessons)
    buyers = Buyers(_values(blocks), np.ones(blocks, np.int16))
    posted, teaches = np.empty((games, blocks + 1), int), np.zeros((games, blocks), bool)
    for game in range(games):
        own, coins = SeedSequence(seed, spawn_key=(1, game)).spawn(2)
        market = open_market(buyers, price_grid(k), 1)
        seller = BlockSeller(WrongSMB(code, Tree(k), eta, own), market, *block_schedule(blocks, 1, generator(coins)))
        seller.skip_to()
        posted[game], teaches[game, seller.lessons] = market.posted, True
    return games, _statements(k, eta, blocks, _measure(_revenues(blocks, k), posted, teaches), True)


def enumerate_blocks(code: int, k: int, eta: float) -> dict[str, list[Statement]]:
    """Over every toss of the coins, and every choice of the printed algorithm."""
    revenues, depth, expected = _revenues(_TINY_BLOCKS, k), depth_for(k), np.zeros(3)
    tosses = np.array(list(product((0, 1), repeat=_TINY_BLOCKS + 1)))
    for teaches, count in zip(*np.unique(tosses[:, :-1] < tosses[:, 1:], axis=0, return_counts=True), strict=True):
        chance, p, free, arms = np.ones(1), np.full((1, k), 1 / k), np.full(1, depth), np.zeros((1, 1), int)
        for lesson in [*np.flatnonzero(teaches), None]:
            history, arm, level, weight = branches(Tree(k), p, arms[:, -1], free)
            chance, arms = chance[history] * weight, np.column_stack((arms[history], arm))
            if lesson is not None:
                p, _ = variants.step_many(code, p[history], arm, 1 - revenues[lesson, arm], level, eta)
                free = np.full_like(level, depth) if code == EAGER_SAMPLING else level
        drawn = 1 + np.searchsorted(np.flatnonzero(teaches) + 2, np.arange(_TINY_BLOCKS + 1), side="right")
        expected += count / len(tosses) * (chance @ _measure(revenues, arms[:, drawn], teaches))
    return _statements(k, eta, _TINY_BLOCKS, expected[None], False)

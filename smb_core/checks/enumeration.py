"""Exact expectations for tiny games, by following every random choice of the printed algorithm."""

import numpy as np

from smb_core import theory
from smb_core.arrays import Floats
from smb_core.checks import variants
from smb_core.checks.evidence import Evidence, Means, worst_of
from smb_core.checks.observe import Rounds, observe
from smb_core.tree import depth_for


def enumerate_games(code: int, losses: Floats, eta: float, rounds: int) -> Evidence:
    """The number of histories grows by a factor of about 2k a round, or k log k with eager sampling."""
    k = len(losses)
    depth = depth_for(k)
    chance, p, previous, free = np.ones(1), np.full((1, k), 1 / k), np.zeros(1, int), np.full(1, depth)
    expectations, worst, observed = [], [], 0
    for t in range(rounds):
        allowed = np.arange(k) >> free[:, None] == (previous >> free)[:, None]
        draw = p * allowed / (p * allowed).sum(axis=1, keepdims=True)
        history, arm, level = np.nonzero(np.repeat(allowed[:, :, None], depth + 1, axis=2))
        chance = chance[history] * draw[history, arm] * theory.level_law(depth)[level]
        p_next, truncated = variants.step_many(code, p[history], arm, losses[arm], level, eta)
        came_from = previous[history] if t else arm
        averaged, extremes = observe(Rounds(losses, eta, p[history], came_from, arm, level, truncated, p_next))
        expectations.append({name: np.einsum("h,hi->i", chance, values) for name, values in averaged.items()})
        worst.append(extremes)
        observed += len(arm)
        p, previous = p_next, arm
        free = np.full_like(level, depth) if code == variants.EAGER_SAMPLING else level
    means = {name: Means(np.array([found[name] for found in expectations])) for name in expectations[0]}
    for name in ("loss", "movement"):
        means[f"total_{name}"] = Means(means[name].values.sum(axis=0, keepdims=True))
    return Evidence(losses, eta, rounds, None, observed, means, worst_of(worst))

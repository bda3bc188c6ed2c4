"""The paper's rates and bounds, with the corrections listed in docs/algorithm.md."""

import math

import numpy as np

from smb_core.arrays import Floats
from smb_core.tree import depth_for


def nearest_power_of_two(x: float) -> int:
    """Nearest on a log scale, and at least 2."""
    return 1 << max(1, math.floor(math.log2(x) + 0.5))


def tuned_arms(rounds: int, lipschitz: float = 1.0) -> int:
    """k = L^(2/3) T^(1/3)."""
    return nearest_power_of_two(math.cbrt(lipschitz**2 * rounds))


def stretch_levels(arms: int, rounds: int) -> int:
    """The fewest extra levels that give the tree T^(1/3) leaves."""
    extra = 0
    while (1 << depth_for(arms) + extra) ** 3 < rounds:
        extra += 1
    return extra


def block_length(patience: int) -> int:
    return max(patience, 1)


def block_count(days: int, patience: int) -> int:
    """T̄, counting a last partial block."""
    return -(-days // block_length(patience))


def expected_updates(days: int, patience: int) -> float:
    """A quarter of Algorithm 2's blocks teach the learner."""
    return block_count(days, patience) / 4


def smb_rate(leaves: int, rounds: float) -> float:
    return 1 / math.sqrt(leaves * rounds)


def exp3_rate(arms: int, rounds: float) -> float:
    return math.sqrt(2 * math.log(arms) / (arms * rounds))


def batch_length(arms: int, rounds: int) -> int:
    return max(1, round(math.cbrt(rounds / arms)))


def epoch_prices(days: int, patience: int) -> int:
    return max(2, round(block_count(days, patience) ** 0.25))


def epoch_length(days: int, patience: int, prices: int) -> int:
    length = math.cbrt(block_length(patience) ** 2 * days / (prices * math.log(prices)))
    return max(round(length), 2 * patience + 1)


def level_law(depth: int) -> Floats:
    """P(d_t = d) for d = 0 … D."""
    return 0.5 ** np.minimum(np.arange(1, depth + 2), depth)


def switch_bound(depth: int) -> Floats:
    """Bound on P(A_d(i_t) ≠ A_d(i_(t−1))) for d = 0 … D − 1."""
    return 0.5 ** np.arange(1.0, depth + 1)


def movement_bound(leaves: int) -> float:
    """Bound on the expected tree distance moved in one round."""
    return (depth_for(leaves) + 1) / (2 * leaves)


def truncation_bound(leaves: int, eta: float) -> float:
    """Bound on the chance that a round is truncated, and so on the estimate's bias."""
    return eta * leaves * depth_for(leaves)


def second_moment_bound(leaves: int) -> float:
    return 2.0 * leaves * depth_for(leaves)


def loss_regret_bound(leaves: int, eta: float, rounds: float) -> float:
    return math.log(leaves) / eta + 3 * rounds * truncation_bound(leaves, eta)

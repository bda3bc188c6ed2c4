"""The paper's rates and bounds, with the corrections listed in docs/algorithm.md."""

import math
from collections.abc import Sequence
from decimal import Context
from fractions import Fraction

import numpy as np

from smb_core.support.arrays import Floats, Ints
from smb_core.tree import Tree, depth_for

# Bit m says whether a root of exactly m + ½ rounds up. Stored experiments rest on these choices, which are glibc's.
_TIES_UP = 0xAABB0A6AA3BEBB68EAA822AF6AFBABFFBBACBAAABAAAE3AABAE3BEAAA8AA2BABFB4AAEACF3A


def nearest_root(number: Fraction, degree: int) -> int:
    """Exact, so that no maths library's last bit decides it."""
    below = max(0, int(float(number) ** (1 / degree)) - 1)
    while (below + 1) ** degree <= number:
        below += 1
    middle = Fraction(2 * below + 1, 2) ** degree
    return below + (number > middle or (number == middle and bool(_TIES_UP >> below & 1)))


def tuned_arms(rounds: int, lipschitz: float = 1.0) -> int:
    """The power of two nearest to L^(2/3) T^(1/3) on a log scale, and at least 2."""
    sixth_power = (Fraction(lipschitz) ** 2 * rounds) ** 2
    return 1 << max(1, (int(sixth_power).bit_length() + 2) // 6)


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
    return max(1, nearest_root(Fraction(rounds, arms), 3))


def epoch_prices(days: int, patience: int) -> int:
    return max(2, nearest_root(Fraction(block_count(days, patience)), 4))


def epoch_length(days: int, patience: int, prices: int) -> int:
    cube = block_length(patience) ** 2 * days / (prices * Fraction(Context(40).ln(prices)))
    return max(nearest_root(cube, 3), 2 * patience + 1)


def level_law(depth: int) -> Floats:
    """P(d_t = d) for d = 0 … D."""
    return 0.5 ** np.minimum(np.arange(1, depth + 2), depth)


def switch_bound(depth: int) -> Floats:
    """Bound on P(A_d(i_t) ≠ A_d(i_(t−1))) for d = 0 … D − 1."""
    return 0.5 ** np.arange(1.0, depth + 1)


def movement_bound(leaves: int) -> float:
    """Bound on the expected tree distance moved in one round."""
    return (depth_for(leaves) + 1) / (2 * leaves)


def loss_regret_bound_on(leaves: int, scaled_counts: Sequence[int], eta: float, rounds: float) -> float:
    """On any tree. The sum of its `scaled_counts` takes the place of the paper's k log₂k."""
    return math.log(leaves) / eta + 3 * rounds * (eta * sum(scaled_counts))


def loss_regret_bound(leaves: int, eta: float, rounds: float) -> float:
    return loss_regret_bound_on(leaves, Tree(leaves).scaled_counts, eta, rounds)


def part_bounds(leaves: int, scaled_counts: Sequence[int], eta: float, times: Ints) -> dict[str, Floats]:
    """The terms of `loss_regret_bound_on`, by the part of the regret that each one bounds."""
    truncation = times * (eta * sum(scaled_counts))
    return {
        "finding": np.full(len(times), math.log(leaves) / eta),
        "variance": 2 * truncation,
        "truncation": truncation,
        "rest": np.zeros(len(times)),
    }


def rate_of_least_bound(leaves: int, scaled_counts: Sequence[int], rounds: float) -> float:
    """The η at which `loss_regret_bound_on` is least. The paper's leaves out the constant and the logarithms."""
    return math.sqrt(math.log(leaves) / (3 * rounds * sum(scaled_counts)))

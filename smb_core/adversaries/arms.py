"""Adversaries of the bandit game. Each builds a `LossSequence` for k arms and T rounds, unless it reacts."""

import math

import numpy as np
from numpy.random import Generator

from smb_core.adversaries import valleys
from smb_core.adversaries.base import (
    CEILING,
    FLOOR,
    NOISE,
    SWITCHES,
    TILT,
    TRAVEL,
    Catalogue,
    if_still,
    if_tilted,
    position,
)
from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.reacting import Sparing
from smb_core.adversaries.sequence import LossSequence, Trap, in_equal_phases
from smb_core.fields import Number
from smb_core.learners.ucb2 import UCB2
from smb_core.support.arrays import Floats, Ints

ARM_ADVERSARIES = Catalogue()

SLOPE = Number("slope", "Slope", "How fast the loss rises away from a valley.", 2.0, 0.1, 10, step=0.1)


def _midpoints(k: int) -> Floats:
    return (np.arange(k) + 0.5) / k


def _needle(k: int, where: float, low: float, high: float) -> Floats:
    return np.where(np.arange(k) == min(int(where * k), k - 1), low, high)


@ARM_ADVERSARIES.register(
    "two-valleys",
    "Two distant valleys",
    "Two far-apart valleys are equally good, so Exp3 keeps paying to hop between them.",
    SLOPE,
    TILT,
    NOISE,
    other_description=if_tilted,
)
def two_valleys(k: int, rounds: int, rng: Generator, slope: float, tilt: float, noise: float) -> LossSequence:
    return in_equal_phases(valleys.fixed([0.25, 0.75], [0, tilt], slope).at(_midpoints(k)), rounds, noise, rng)


@ARM_ADVERSARIES.register(
    "needle",
    "Needle",
    "One arm is best and its neighbours give no hint; whoever finds it first stops moving.",
    position(0.7),
    Number("gap", "Gap", "How much better the best arm is.", 0.3, 0.01, 0.6, step=0.01),
    NOISE,
)
def needle(k: int, rounds: int, rng: Generator, position: float, gap: float, noise: float) -> LossSequence:
    return in_equal_phases(_needle(k, position, FLOOR, FLOOR + gap), rounds, noise, rng)


@ARM_ADVERSARIES.register(
    "valley",
    "One valley",
    "Good arms sit side by side, so even an eager learner ends up making short moves.",
    position(0.7),
    SLOPE,
    NOISE,
)
def valley(k: int, rounds: int, rng: Generator, position: float, slope: float, noise: float) -> LossSequence:
    return in_equal_phases(valleys.fixed([position], [0], slope).at(_midpoints(k)), rounds, noise, rng)


@ARM_ADVERSARIES.register(
    "drift",
    "Drifting optimum",
    "The valley slides across the arms; a learner that follows it can beat every fixed arm.",
    TRAVEL,
    SLOPE,
    NOISE,
    other_description=if_still,
)
def drift(k: int, rounds: int, rng: Generator, travel: float, slope: float, noise: float) -> LossSequence:
    return in_equal_phases(valleys.drifting(travel, slope).at(_midpoints(k)), rounds, noise, rng)


@ARM_ADVERSARIES.register(
    "switch",
    "Abrupt switch",
    "The valley jumps to the far side, which shows how long old evidence holds a learner back.",
    SWITCHES,
    SLOPE,
    NOISE,
)
def switch(k: int, rounds: int, rng: Generator, switches: int, slope: float, noise: float) -> LossSequence:
    return in_equal_phases(valleys.jumping(switches, slope).at(_midpoints(k)), rounds, noise, rng)


@ARM_ADVERSARIES.register(
    "equal",
    "Equal losses",
    "There is nothing to learn, so all regret is the cost of moving.",
    Number("height", "Loss", "The loss of every arm.", 0.5, FLOOR, CEILING, step=0.05),
    NOISE,
)
def equal(k: int, rounds: int, rng: Generator, height: float, noise: float) -> LossSequence:
    return in_equal_phases(np.full(k, height), rounds, noise, rng)


def multiscale_walk(steps: Floats) -> Floats:
    """W_1 … W_T, where W_0 = 0 and W_t = W_(t & (t−1)) + steps[t − 1]."""
    walk = np.concatenate(([0.0], steps))
    for bit in reversed(range(len(steps).bit_length())):
        children = walk[1 << bit :: 2 << bit]  # the t whose lowest set bit is this one
        children += walk[:: 2 << bit][: len(children)]
    return walk[1:]


@ARM_ADVERSARIES.register(
    "random-walk",
    "Multi-scale random walk",
    "A wandering loss hides a gap that shows only when you switch. It is hard only if the steps dwarf the gap.",
    Number("gap_scale", "Gap scale", "Multiplies the gap (k/T)^⅓ / (9 log₂T).", 100.0, 1, 500, step=1),
    Number("walk_scale", "Step scale", "Multiplies the step size 1 / (9 log₂T).", 5.0, 0, 20, step=0.5),
)
def random_walk(k: int, rounds: int, rng: Generator, gap_scale: float, walk_scale: float) -> LossSequence:
    """After Dekel, Ding, Koren and Peres (2014). The orders are theirs; the constant 9 is unconfirmed."""
    unit = 1 / (9 * math.log2(max(rounds, 2)))
    gap = min(0.5, gap_scale * unit * math.cbrt(k / rounds))
    means = _needle(k, rng.random(), 0.5 - gap, 0.5)
    walk = multiscale_walk(rng.normal(0, walk_scale * unit, rounds))
    return LossSequence(means[None], np.zeros(rounds, np.int32), walk)


def ucb2_path(k: int, rounds: int, rng: Generator, patience: int = 0) -> Ints:
    """The arms that UCB2 plays when every loss is 1."""
    run = BanditRun(UCB2(k, patience), in_equal_phases(np.ones(k), rounds, 0, rng))
    return np.concatenate([trace.arms for trace in run.chunks()])


@ARM_ADVERSARIES.register(
    "trap",
    "Trap for UCB2",
    "The loss lies wherever UCB2 will go next. Any learner that is not random can be trapped like this.",
)
def trap(k: int, rounds: int, rng: Generator) -> LossSequence:
    """UCB2 sees a loss of 1 in every round either way, so it plays here as it does when all losses are 1."""
    return Trap(k, ucb2_path(k, rounds, rng))


@ARM_ADVERSARIES.register(
    "chase",
    "Chase",
    "The half of the arms that a learner last played loses 1, and the other 0. It must be caught, or pay to flee.",
    reacts=True,
)
def chase(k: int, rounds: int, rng: Generator) -> Sparing:
    other_half = np.where(np.arange(k)[:, None] < k // 2, [k // 2, k], [0, k // 2])
    return Sparing(rounds, np.zeros(k), other_half, memory=1, spares_first=True)


@ARM_ADVERSARIES.register(
    "warm-up",
    "Warm-up",
    "One valley, but an arm loses 1 until it has been held for some rounds. Arms that were not tried look useless.",
    Number("memory", "Warm-up rounds", "How long an arm must be held before its loss falls.", 5, 1, 100, whole=True),
    position(0.7),
    SLOPE,
    reacts=True,
)
def warm_up(k: int, rounds: int, rng: Generator, memory: int, position: float, slope: float) -> Sparing:
    usual = valley(k, 1, rng, position, slope, 0).means[0]
    return Sparing(rounds, usual, np.column_stack((np.arange(k), np.arange(k) + 1)), memory, spares_first=False)

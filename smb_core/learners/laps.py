"""The lap that Staircase and Tracker share: one climb through the arms, which gives each its share of the rounds.

The steps are numbered as for Staircase in docs/our-learners.md.
"""

import math
from abc import abstractmethod
from typing import Any, Self

import numpy as np

from smb_core.learners import base
from smb_core.learners.base import NOT_SELECTED, SELECTED_TWICE, CompiledLearner, Lap, Seed, checked_loss
from smb_core.support.arrays import Floats, Ints
from smb_core.support.bits import int64, uint64
from smb_core.support.compiling import kernel
from smb_core.support.errors import InputError

# The entries of `counts`, and of `reals`.
NUMBER, START, DAY, LESSONS, ROTATION, SLOT, CLIMBED, HELD = range(8)
OFFSET, GAP, MIX = range(3)
# All but the first are wrong on purpose, for the lab. The last two are Tracker's alone.
REAL, NO_ROTATION, NO_RESTS, IGNORES_GAP, ALWAYS_FOLLOWS = range(5)

_MOST_AHEAD = 4096  # rounds, so that memory does not grow with the laps


# Either learner's state. The kernels here use its `counts`, `reals`, `p`, `patience` and `variant`, and:
#   steps, L times the cumulative p: the slots at which the climb passes to the next arm
#   lap_lessons and lap_loss, n(i) and S(i)
LapState = Any


@kernel
def least_lessons(arms: int, patience: int, elapsed: int) -> int:
    """Step 1: L = max(k, P, ⌈8 (max(P, 1)² (t + 1))^⅓⌉), with the ceiling found in whole numbers."""
    cube = 512 * max(patience, 1) ** 2 * (elapsed + 1)
    length = max(int(cube ** (1 / 3)) - 2, 0)
    while length * length * length < cube:
        length += 1
    return max(arms, patience, length)


@kernel
def rest_length(state: LapState) -> int:
    return 0 if state.variant == NO_RESTS else state.patience


@kernel
def days_left(state: LapState) -> int:
    return state.counts[LESSONS] + 2 * rest_length(state) - state.counts[DAY]


@kernel
def open_lap(state: LapState, lessons: int, u: float) -> None:
    """Step 3, once p is set. One uniform number gives both the rotation R and the offset V."""
    arms, counts = len(state.p), state.counts
    total = 0.0
    for arm in range(arms):
        total += state.p[arm]
        state.steps[arm] = total * lessons
        state.lap_lessons[arm] = state.lap_loss[arm] = 0.0
    state.steps[arms - 1] = math.inf
    position = 0.5 if state.variant == NO_ROTATION else u * (lessons + rest_length(state))
    counts[DAY], counts[LESSONS], counts[CLIMBED] = 0, lessons, 0
    counts[ROTATION] = counts[SLOT] = int64(position)
    state.reals[OFFSET] = position - int64(position)
    if counts[START] == 0:  # a first rest has no day before it, and takes the arm of the lowest slot
        counts[HELD] = 0
        while state.steps[counts[HELD]] <= state.reals[OFFSET]:
            counts[HELD] += 1


@kernel
def draw(state: LapState, u: float) -> tuple[int, float]:
    """Step 4. The chance is 0 for a rest, by which `learn` knows it, however many days later."""
    counts = state.counts
    day, slot, lessons = counts[DAY], counts[SLOT], counts[LESSONS]
    slots = lessons + rest_length(state)
    counts[DAY] = day + 1
    counts[SLOT] = slot + 1 if slot + 1 < slots else 0
    if day >= slots or slot >= lessons:
        return counts[HELD], 0.0
    arm = counts[CLIMBED] if slot else 0
    while state.steps[uint64(arm)] <= slot + state.reals[OFFSET]:
        arm += 1
    counts[CLIMBED] = counts[HELD] = arm
    return arm, state.p[uint64(arm)]


@kernel
def count_lesson(state: LapState, arm: int, loss: float) -> None:
    state.lap_lessons[uint64(arm)] += 1
    state.lap_loss[uint64(arm)] += loss


@kernel
def estimate(state: LapState, arm: int, guess: float) -> float:
    """Step 5: ĉ(i) = M (m(i) + (S(i) − n(i) m(i))/(p(i) L))."""
    lessons = state.counts[LESSONS]
    correction = (state.lap_loss[arm] - state.lap_lessons[arm] * guess) / (state.p[arm] * lessons)
    return (lessons + rest_length(state)) * (guess + correction)


@kernel
def count_lap(state: LapState) -> None:
    state.counts[NUMBER] += 1
    state.counts[START] += state.counts[DAY]


@kernel
def _draw_many(state: LapState, arms: Ints) -> None:
    for day in range(len(arms)):
        arms[day] = draw(state, 0.0)[0]


@kernel
def _play_many(state: LapState, losses: Floats, u: float) -> None:
    """Rounds within one lap. Only a lap's last round uses a random number, which is `u`."""
    for loss in losses:
        arm, chance = draw(state, 0.0)
        base.learn(state, arm, chance, loss, u)


class LapLearner(CompiledLearner):
    """A learner that plays in laps.

    A lap's arms are known from its start, and its losses matter only at its end. So `select` reads from a list and
    `update` adds to one, and `state` catches up in one compiled call when the arms run out.
    """

    has_rate = False
    _changing = (*CompiledLearner._changing, "_ahead", "_losses")

    def __init__(self, k: int, seed: Seed = None) -> None:
        super().__init__(k, None, seed)
        self.state = self._new_state(0, REAL)
        self._ahead: list[int] = []  # the coming arms, with the next one last
        self._losses: list[float] = []
        self._selected = False

    @classmethod
    def selling(cls, k: int, patience: int, seed: Seed, variant: int = REAL) -> Self:
        """With rests, for a schedule in which each loss arrives `patience` draws late."""
        learner = cls(k, seed)
        learner.state = learner._new_state(patience, variant)
        return learner

    @abstractmethod
    def _new_state(self, patience: int, variant: int) -> LapState:
        """With its first lap open."""

    def select(self) -> int:
        """Draw the next arm, numbered from 0."""
        if self._selected:
            raise InputError(SELECTED_TWICE)
        if not self._ahead:
            self._look_ahead()
        self._selected = True
        return self._ahead.pop()

    def update(self, loss: float) -> None:
        """Learn from the loss, in [0, 1], of the arm just selected."""
        if not self._selected:
            raise InputError(NOT_SELECTED)
        if type(loss) is not float or not 0.0 <= loss <= 1.0:
            loss = checked_loss(loss)
        self._losses.append(loss)
        self._selected = False
        if not self._ahead:
            self._catch_up()

    def _look_ahead(self) -> None:
        counts, arms = self.state.counts.copy(), np.empty(min(days_left(self.state), _MOST_AHEAD), np.int64)
        _draw_many(self.state, arms)
        self.state.counts[:] = counts
        self._ahead = arms[::-1].tolist()

    def _catch_up(self) -> None:
        count = 2 * len(self._losses)  # as in an experiment, every round takes two uniform numbers
        if count <= len(self._uniforms):
            last = self._uniforms[-count]
        else:
            last = self._rng.random(count - len(self._uniforms))[-1]
        del self._uniforms[-count:]
        _play_many(self.state, np.array(self._losses), last)
        self._losses.clear()

    def __setstate__(self, stored: Any) -> None:
        """An older pickle has no lists. If it was made in mid-round, its draw is taken back and made again."""
        self._ahead, self._losses, self._selected = [], [], False
        super().__setstate__(stored)
        if self._pending is not None:
            counts, self._pending = self.state.counts, None
            counts[DAY] -= 1
            counts[SLOT] = (counts[SLOT] - 1) % (counts[LESSONS] + rest_length(self.state))
            self._uniforms.append(0.0)
            LapLearner.select(self)

    def leaf_probabilities(self) -> Floats:
        return self.tree.spread(self.state.p)

    def lap(self) -> Lap:
        """The current lap: its number, the rounds at which it starts and stops, and its rests."""
        number, start, _, lessons, rotation = self.state.counts[: ROTATION + 1].tolist()
        rest = int(rest_length(self.state))
        slots = lessons + rest
        # Only a lesson can close a lap, and a seller's first comes τ̄ days late. Without rests that can be overdue.
        end = max(slots + rest, self.state.patience + 1 - start)
        days = [(lessons - rotation, slots - rotation), (lessons + slots - rotation, slots), (slots, end)]
        rests = [(start + max(first, 0), start + stop) for first, stop in days if max(first, 0) < stop]
        return Lap(number + 1, start, start + end, tuple(rests))

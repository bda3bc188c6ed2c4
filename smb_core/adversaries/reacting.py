"""Adversaries that react. A round's losses are fixed before the learner chooses, but depend on its earlier arms."""

from abc import abstractmethod
from typing import Any, NamedTuple

import numpy as np

from smb_core.adversaries.environment import Environment, register_deal
from smb_core.learners.run import CHUNK
from smb_core.support.arrays import Floats, Ints
from smb_core.support.bits import uint64
from smb_core.support.compiling import kernel
from smb_core.support.parallel import Progress


class Reacting(Environment):
    """Each run is dealt its own losses. Its state remembers those of the last chunk of rounds, and no more."""

    @abstractmethod
    def first_losses(self) -> Floats:
        """Every arm's in the first round, when there is nothing to react to."""

    @abstractmethod
    def dealt_at(self, state: Any, times: Ints) -> Floats:
        """Every arm's loss, with a row for each of these rounds of the last chunk."""

    @abstractmethod
    def add_dealt(self, state: Any, start: int, stop: int, stride: int, totals: Floats) -> None:
        """Add every arm's losses in the last chunk to `totals`, which has a row for every `stride` rounds."""

    @abstractmethod
    def best_policy(self, times: Ints, progress: Progress) -> tuple[int, Floats]:
        """The arm that loses least if it is played from the start, and its total after each of these many rounds."""


LAST, STREAK, LOW, HIGH = range(4)  # the entries of `SparingState.now`


class SparingState(NamedTuple):
    usual: Floats
    spared_after: Ints
    memory: int
    now: Ints  # the last arm, how often in a row it was played, and the range that the next round spares
    ranges: Ints  # that of round t is at t % CHUNK


@kernel
def _deal(state: SparingState, t: int, arm: int) -> float:
    now, at = state.now, uint64(t) % uint64(CHUNK)
    low, high = now[LOW], now[HIGH]
    state.ranges[at, 0] = low
    state.ranges[at, 1] = high
    # Arithmetic in place of `if`s, which a random learner would make hard to predict.
    streak = now[STREAK] * (arm == now[LAST]) + 1
    now[LAST] = arm
    now[STREAK] = streak
    now[LOW] = state.spared_after[uint64(arm), 0]
    now[HIGH] = state.spared_after[uint64(arm), 1] * (streak >= state.memory)
    return max(state.usual[uint64(arm)], 1.0 - ((low <= arm) & (arm < high)))


register_deal(SparingState, _deal)


@kernel
def _add_dealt(state: SparingState, start: int, stop: int, stride: int, totals: Floats, edges: Ints) -> None:
    """`edges` is room for counting the ranges that begin at each arm, less those that end there."""
    while start < stop:
        row = start // stride
        end = min(stop, (row + 1) * stride)
        edges[:] = 0
        for t in range(start, end):
            at = uint64(t) % uint64(CHUNK)
            low = state.ranges[at, 0]
            edges[uint64(low)] += 1
            edges[uint64(max(low, state.ranges[at, 1]))] -= 1
        spared = 0
        for arm in range(len(state.usual)):
            spared += edges[arm]
            totals[row, arm] += end - start - spared + spared * state.usual[arm]
        start = end


class Sparing(Reacting):
    """Every arm loses 1, apart from a range that is spared and has its `usual` losses.

    After an arm was played `memory` times in a row, that range is the arm's row of `spared_after`, and else it is
    empty. A range stops before its second number. The first round spares all the arms, or none.
    """

    def __init__(self, rounds: int, usual: Floats, spared_after: Ints, memory: int, spares_first: bool) -> None:
        self._rounds, self._usual, self._memory = rounds, usual, memory
        self._spared_after, self._spares_first = spared_after.astype(np.int32), spares_first

    @property
    def rounds(self) -> int:
        return self._rounds

    def new_state(self) -> SparingState:
        now = np.array([-1, 0, 0, len(self._usual) if self._spares_first else 0])
        return SparingState(self._usual, self._spared_after, self._memory, now, np.empty((CHUNK, 2), np.int32))

    def checkpoint(self, state: SparingState) -> Ints:
        return state.now.copy()

    def resume(self, state: SparingState, checkpoint: Ints) -> None:
        state.now[:] = checkpoint

    def first_losses(self) -> Floats:
        return self._usual if self._spares_first else np.ones_like(self._usual)

    def dealt_at(self, state: SparingState, times: Ints) -> Floats:
        return self._losses_if_spared(state.ranges[times % CHUNK, None])

    def add_dealt(self, state: SparingState, start: int, stop: int, stride: int, totals: Floats) -> None:
        _add_dealt(state, start, stop, stride, totals, np.empty(len(self._usual) + 1, np.int64))

    def best_policy(self, times: Ints, progress: Progress) -> tuple[int, Floats]:
        first, late = self.first_losses(), self._losses_if_spared(self._spared_after)
        early_rounds, late_rounds = np.minimum(times, self._memory) - 1, np.maximum(times - self._memory, 0)
        best = int(np.argmin(first + late * late_rounds[-1]))
        return best, first[best] + early_rounds + late[best] * late_rounds

    def _losses_if_spared(self, ranges: Ints) -> Floats:
        arms = np.arange(len(self._usual))
        return np.where((ranges[..., 0] <= arms) & (arms < ranges[..., 1]), self._usual, 1.0)

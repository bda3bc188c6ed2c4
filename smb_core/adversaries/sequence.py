"""Losses that are fixed in advance, stored without a T × k table."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from smb_core.adversaries.environment import Environment, register_deal
from smb_core.support.arrays import Floats, Ints
from smb_core.support.bits import uint64
from smb_core.support.compiling import kernel


class SequenceState(NamedTuple):
    means: Floats  # flat
    stride: int  # how far apart its rows begin
    phase: Ints
    noise: Floats


@kernel
def _deal(state: SequenceState, t: int, arm: int) -> float:
    mean = state.means[uint64(state.phase[uint64(t)] * state.stride + arm)]
    return min(max(mean + state.noise[uint64(t)], 0.0), 1.0)


register_deal(SequenceState, _deal)


@dataclass(frozen=True)
class LossSequence(Environment):
    """The loss of an arm in round t is clip(means[phase[t], arm] + noise[t], 0, 1).

    Clipping may bind only where there is a single phase. Either way the noise cannot change which arm is
    best, so `best_arm` is exact.
    """

    means: Floats
    phase: Ints
    noise: Floats

    @property
    def rounds(self) -> int:
        return len(self.phase)

    def new_state(self) -> SequenceState:
        return SequenceState(self.means.ravel(), self.means.shape[1], self.phase, self.noise)

    def phase_lengths(self) -> Ints:
        if len(self.means) == 1:
            return np.array([self.rounds])
        return np.bincount(self.phase, minlength=len(self.means))

    def mean_totals(self) -> Floats:
        """Each arm's total before noise. Summed row by row, so that equal columns give equal totals."""
        return (self.phase_lengths()[:, None] * self.means).sum(axis=0)

    def best_arm(self) -> int:
        return int(np.argmin(self.mean_totals()))

    def least_means(self) -> Floats | None:
        """The best arm's in each phase, or None if there are no phases for a benchmark to follow."""
        return self.means.min(axis=1) if len(self.means) > 1 else None

    def curve(self, means: Floats, stride: int) -> Floats:
        """After every `stride` rounds and the last, the total loss of an action that has these means in the phases."""
        alone = LossSequence(np.array(means, float)[:, None], self.phase, self.noise)
        arms = np.zeros(stride, np.int32)
        starts = range(0, self.rounds, stride)
        return np.cumsum([alone.of(arms[: self.rounds - start], start).sum() for start in starts])


class Trap(LossSequence):
    """In each round one arm loses 1, and the others 0.

    There is a row for each arm. The rows are overlapping views of one spike, since k × k numbers might not fit.
    """

    def __init__(self, arms: int, trapped: Ints) -> None:
        rows = sliding_window_view(self._spike(arms), arms)
        super().__init__(rows, (arms - 1 - trapped).astype(np.int32), np.zeros(len(trapped)))

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle would write the rows out in full, and the app's cache weighs a game by pickling it."""
        return Trap, (len(self.means), len(self.means) - 1 - self.phase)

    @staticmethod
    def _spike(arms: int) -> Floats:
        return 1.0 * (np.arange(2 * arms - 1) == arms - 1)

    def new_state(self) -> SequenceState:
        return SequenceState(self._spike(len(self.means)), 1, self.phase, self.noise)

    def mean_totals(self) -> Floats:
        return self.phase_lengths()[::-1].astype(float)

    def least_means(self) -> None:
        return None


def in_equal_phases(means: Floats, rounds: int, noise: float, rng: np.random.Generator) -> LossSequence:
    """Each row of `means` in turn for an equal time, with shared noise uniform on ±`noise`."""
    means = np.ascontiguousarray(np.atleast_2d(means))
    if len(means) == 1:
        phase = np.zeros(rounds, np.int32)  # zeros that are only read take no memory
    else:
        starts = -(-np.arange(len(means) + 1) * rounds // len(means))
        phase = np.repeat(np.arange(len(means), dtype=np.int32), np.diff(starts))
    return LossSequence(means, phase, rng.uniform(-noise, noise, rounds) if noise else np.zeros(rounds))


def cycling(losses: Floats, rounds: int) -> LossSequence:
    """A table's rows in order, starting again when they run out."""
    return LossSequence(losses, np.arange(rounds, dtype=np.int32) % len(losses), np.zeros(rounds))

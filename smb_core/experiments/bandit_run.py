"""The compiled loops of the bandit game: playing it, and counting moves."""

from typing import Any

import numpy as np
from numba import int64, uint64
from numba.cpython.unsafe.numbers import leading_zeros

from smb_core.adversaries.sequence import LossSequence
from smb_core.arrays import Floats, Ints
from smb_core.compiling import kernel
from smb_core.learners.base import Learner, draw, learn
from smb_core.learners.run import Run, Trace
from smb_core.tree import Tree


@kernel
def _play(state: Any, means: Floats, phase: Ints, noise: Floats, uniforms: Floats, trace: Trace) -> None:
    for t in range(len(phase)):
        arm, chance = draw(state, uniforms[t, 0])
        loss = min(max(means[uint64(phase[t]), uint64(arm)] + noise[t], 0.0), 1.0)
        trace.arms[t], trace.losses[t] = arm, loss
        trace.notes[t] = learn(state, arm, chance, loss, uniforms[t, 1])


class BanditRun(Run):
    def __init__(self, learner: Learner, losses: LossSequence) -> None:
        super().__init__(learner, losses.rounds)
        self._losses = losses

    def _play(self, state: Any, uniforms: Floats, trace: Trace) -> None:
        span = slice(self.played, self.played + len(uniforms))
        _play(state, self._losses.means, self._losses.phase[span], self._losses.noise[span], uniforms, trace)


@kernel
def _tally(
    trace: Trace, previous: int, first_leaf: Ints, start: int, stride: int, meetings: Ints, sums: Floats
) -> None:
    done = 0
    while done < len(trace.arms):
        row = (start + done) // stride
        end = min(len(trace.arms), (row + 1) * stride - start)
        loss, steps = 0.0, 0
        for t in range(done, end):
            arm = int64(trace.arms[uint64(t)])
            level = 64 - leading_zeros(first_leaf[uint64(arm)] ^ first_leaf[uint64(previous)])
            meetings[uint64(row), uint64(level)] += 1
            steps += abs(arm - previous)
            loss += trace.losses[uint64(t)]
            previous = arm
        sums[row, 0] += loss
        sums[row, 1] += steps
        done = end


class Tally:
    """Loss and movement of one run, in rows of `stride` rounds. Moves are between arms, not leaves."""

    def __init__(self, arms: int, rounds: int, stride: int) -> None:
        self._tree = Tree(arms)
        self._stride = stride
        rows = -(-rounds // stride)
        self._meetings = np.zeros((rows, self._tree.depth + 1), np.int64)
        self._sums = np.zeros((rows, 2))
        self._rounds = 0
        self._previous = 0

    def add(self, trace: Trace) -> None:
        previous = self._previous if self._rounds else int(trace.arms[0])
        _tally(trace, previous, self._tree.first_leaf, self._rounds, self._stride, self._meetings, self._sums)
        self._rounds += len(trace.arms)
        self._previous = int(trace.arms[-1])

    def loss(self) -> Floats:
        return self._sums[:, 0]

    def movement(self, metric: str) -> Floats:
        if metric == "line":
            return self._sums[:, 1] / self._tree.arms
        if metric == "unit":
            return self._meetings[:, 1:].sum(axis=1, dtype=float)
        return (self._meetings * self._tree.level_costs()).sum(axis=1)

    def switch_rate(self) -> Floats:
        """For each level, the share of rounds after the first in which the subtree changed."""
        at_or_above = np.cumsum(self._meetings.sum(axis=0)[::-1])[::-1]
        return at_or_above[1:] / max(self._rounds - 1, 1)

"""The learner that never moves: one arm at random, for the whole game."""

from typing import NamedTuple

import numpy as np

from smb_core.learners.base import NO_NOTE, CompiledLearner, Seed, register_kernels
from smb_core.support.arrays import Floats
from smb_core.support.compiling import kernel


class StayState(NamedTuple):
    arm: int


@kernel
def draw(state: StayState, u: float) -> tuple[int, float]:
    return state.arm, 1.0


@kernel
def learn(state: StayState, arm: int, chance: float, loss: float, u: float) -> int:
    return NO_NOTE


register_kernels(StayState, draw, learn)


class Stay(CompiledLearner):
    has_rate = False

    def __init__(self, k: int, seed: Seed = None) -> None:
        super().__init__(k, None, seed)
        self.state = StayState(int(self._rng.integers(self.k)))

    def leaf_probabilities(self) -> Floats:
        return self.tree.spread(1.0 * (np.arange(self.k) == self.state.arm))

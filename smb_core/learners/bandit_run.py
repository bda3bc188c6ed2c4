"""A compiled learner playing a sequence of losses."""

from typing import Any

from numba import uint64

from smb_core.adversaries.sequence import LossSequence
from smb_core.arrays import Floats, Ints
from smb_core.compiling import kernel
from smb_core.learners.base import CompiledLearner, draw, learn
from smb_core.learners.run import Run, Trace


@kernel
def _play(state: Any, means: Floats, phase: Ints, noise: Floats, uniforms: Floats, trace: Trace) -> None:
    for t in range(len(phase)):
        arm, chance = draw(state, uniforms[t, 0])
        loss = min(max(means[uint64(phase[t]), uint64(arm)] + noise[t], 0.0), 1.0)
        trace.arms[t], trace.losses[t] = arm, loss
        trace.notes[t] = learn(state, arm, chance, loss, uniforms[t, 1])


class BanditRun(Run):
    def __init__(self, learner: CompiledLearner, losses: LossSequence) -> None:
        super().__init__(learner, losses.rounds)
        self._losses = losses

    def _play(self, trace: Trace) -> None:
        span, uniforms = slice(self.played, self.played + len(trace.arms)), self.learner.uniforms(len(trace.arms))
        _play(
            self.learner.state, self._losses.means, self._losses.phase[span], self._losses.noise[span], uniforms, trace
        )

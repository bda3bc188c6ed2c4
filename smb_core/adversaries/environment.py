"""What a run plays against, and a compiled learner's run against it.

Like a learner, an environment has a state, a NamedTuple of arrays, and `register_deal` ties its class to a kernel:

    deal(state, t, arm) -> the loss, from 0 to 1, of that arm in round t

No other code works out a loss. A run calls `deal` once a round, in order.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numpy as np
from numpy.random import Generator

from smb_core.learners.base import CompiledLearner, draw, learn
from smb_core.learners.run import CHUNK, Checkpoint, Run, Trace
from smb_core.support.arrays import Floats, Ints
from smb_core.support.compiling import brief_kernel, compiled_for, kernel
from smb_core.support.dispatch import by_state

Deal = Callable[[Any, int, int], float]

_DEAL: dict[type, Any] = {}
deal: Deal = by_state(_DEAL)


def register_deal(state_class: type, deal: Callable[..., float]) -> None:
    _DEAL[state_class] = deal


@brief_kernel
def _deal_once(state: Any, t: int, arm: int) -> float:
    return deal(state, t, arm)


@kernel
def _deal_many(state: Any, start: int, arms: Ints, losses: Floats) -> None:
    for i in range(len(arms)):
        losses[i] = deal(state, start + i, arms[i])


class Environment(ABC):
    chunk = CHUNK  # the most rounds that a run should play at once

    @property
    @abstractmethod
    def rounds(self) -> int: ...

    @abstractmethod
    def new_state(self) -> Any:
        """For one run. Arrays that `deal` only reads may be shared between runs."""

    def checkpoint(self, state: Any) -> Any:  # noqa: B027
        """What `deal` has changed in a state."""

    def resume(self, state: Any, checkpoint: Any) -> None:  # noqa: B027
        """The inverse of `checkpoint`."""

    def run_of(self, learner: CompiledLearner, tosses: Generator | None) -> Run:
        return BanditRun(learner, self, tosses)

    def direct_deal(self, state: Any) -> Deal:
        """`deal` for a user's learner, whose loop in plain Python an ordinary call would slow several times over."""
        direct: Deal = compiled_for(_deal_once, state, 0, 0)
        return direct

    def dealing(self, state: Any, start: int, count: int) -> AbstractContextManager[None]:
        """To be held while that loop plays these rounds."""
        return nullcontext()

    def of(self, arms: Ints, start: int) -> Floats:
        """The losses of arms played one after another from a round on, as if none had been played before."""
        if start + len(arms) > self.rounds:
            raise IndexError(f"There are only {self.rounds:,} rounds.")
        losses = np.empty(len(arms))
        _deal_many(self.new_state(), start, np.array(arms, np.int32), losses)
        return losses


@kernel
def _play(learner: Any, environment: Any, first: int, coins: Floats, uniforms: Floats, trace: Trace) -> None:
    """`coins` is empty if the learner sees the losses themselves."""
    for i in range(len(uniforms)):
        arm, chance = draw(learner, uniforms[i, 0])
        loss = deal(environment, first + i, arm)
        trace.arms[i], trace.losses[i] = arm, loss
        if len(coins):
            trace.seen[i] = loss = 1.0 * (coins[i] < loss)
        trace.notes[i] = learn(learner, arm, chance, loss, uniforms[i, 1])


class BanditRun(Run):
    def __init__(self, learner: CompiledLearner, environment: Environment, tosses: Generator | None = None) -> None:
        super().__init__(learner, environment.rounds, tosses)
        self.environment = environment
        self._environment = environment.new_state()

    @property
    def environment_state(self) -> Any:
        return self._environment

    def checkpoint(self) -> Checkpoint:
        return super().checkpoint()._replace(pending=self.environment.checkpoint(self._environment))

    def resume(self, checkpoint: Checkpoint) -> None:
        super().resume(checkpoint)
        self.environment.resume(self._environment, checkpoint.pending)

    def _blank(self, count: int) -> Trace:
        trace = super()._blank(count)
        return trace if self.tosses is None else trace._replace(seen=np.empty(count))

    def _play(self, trace: Trace) -> None:
        count = len(trace.arms)
        _play(
            self.learner.state, self._environment, self.played, self._toss(count), self.learner.uniforms(count), trace
        )

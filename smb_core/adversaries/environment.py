"""What a run plays against, and a compiled learner's run against it.

Like a learner, an environment has a state, a NamedTuple of arrays, and `register_deal` ties its class to a kernel:

    deal(state, t, arm) -> the loss, from 0 to 1, of that arm in round t

No other code works out a loss. A run calls `deal` once a round, in order.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from smb_core.learners.base import CompiledLearner, draw, learn
from smb_core.learners.run import Run, Trace
from smb_core.support.arrays import Floats, Ints
from smb_core.support.compiling import brief_kernel, compiled_for, kernel
from smb_core.support.dispatch import by_state

_DEAL: dict[type, Any] = {}
deal: Callable[[Any, int, int], float] = by_state(_DEAL)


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
    @property
    @abstractmethod
    def rounds(self) -> int: ...

    @abstractmethod
    def new_state(self) -> Any:
        """For one run. Arrays that `deal` only reads may be shared between runs."""

    def of(self, arms: Ints, start: int) -> Floats:
        """The losses of arms played one after another from a round on."""
        if start + len(arms) > self.rounds:
            raise IndexError(f"There are only {self.rounds:,} rounds.")
        losses = np.empty(len(arms))
        _deal_many(self.new_state(), start, np.array(arms, np.int32), losses)
        return losses


def direct_deal(state: Any) -> Callable[[Any, int, int], float]:
    """`deal` for a loop in plain Python, which an ordinary call would slow several times over."""
    direct: Callable[[Any, int, int], float] = compiled_for(_deal_once, state, 0, 0)
    return direct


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
        self._environment = environment.new_state()

    def _blank(self, count: int) -> Trace:
        trace = super()._blank(count)
        return trace if self.tosses is None else trace._replace(seen=np.empty(count))

    def _play(self, trace: Trace) -> None:
        count = len(trace.arms)
        _play(
            self.learner.state, self._environment, self.played, self._toss(count), self.learner.uniforms(count), trace
        )

"""States around another learner's, whose kernels they call."""

from typing import Any, NamedTuple

import numpy as np

from smb_core.learners.base import CompiledLearner, Lap, draw, learn, register_kernels
from smb_core.learners.laps import LapLearner
from smb_core.support.arrays import Floats, Ints
from smb_core.support.bits import uint64
from smb_core.support.compiling import kernel


class TouringState(NamedTuple):
    inner: Any
    tour: Ints  # the arm at each stop
    stops: Ints  # the stop of each arm


@kernel
def _draw_on_tour(state: TouringState, u: float) -> tuple[int, float]:
    stop, chance = draw(state.inner, u)
    return state.tour[uint64(stop)], chance


@kernel
def _learn_on_tour(state: TouringState, arm: int, chance: float, loss: float, u: float) -> int:
    return learn(state.inner, state.stops[uint64(arm)], chance, loss, u)


register_kernels(TouringState, _draw_on_tour, _learn_on_tour)


class Touring(CompiledLearner):
    """A learner that goes in laps, made to visit the arms in the order of a tour instead of from 0 upwards."""

    has_rate = False

    def __init__(self, inner: LapLearner, tour: Ints) -> None:
        super().__init__(inner.k, None, 0)
        self._inner, self._rng, self._stops = inner, inner._rng, np.argsort(tour)
        self.state = TouringState(inner.state, tour, self._stops)

    def leaf_probabilities(self) -> Floats:
        return self.tree.spread(self._inner.state.p[self._stops])

    def lap(self) -> Lap:
        return self._inner.lap()


class RecordedState(NamedTuple):
    """It plays as `inner` does, and writes down the chance of each draw."""

    inner: Any
    chances: Floats  # with room for every draw until `written` is next set to 0
    written: Ints  # one entry: how many of `chances` are filled


@kernel
def _draw_recorded(state: RecordedState, u: float) -> tuple[int, float]:
    arm, chance = draw(state.inner, u)
    state.chances[uint64(state.written[0])] = chance
    state.written[0] += 1
    return arm, chance


@kernel
def _learn_recorded(state: RecordedState, arm: int, chance: float, loss: float, u: float) -> int:
    return learn(state.inner, arm, chance, loss, u)


register_kernels(RecordedState, _draw_recorded, _learn_recorded)

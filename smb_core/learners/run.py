"""A learner part-way through a game, which can be played on in pieces of any size."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from smb_core.arrays import Floats, Ints
from smb_core.learners.base import Learner
from smb_core.tree import Tree

# Small enough to stay in the processor's cache, large enough to make the calls from Python cheap.
CHUNK = 1 << 15


class Trace(NamedTuple):
    """One entry per round of the learner."""

    arms: Ints
    losses: Floats
    notes: Ints


class Run:
    """Rounds are the learner's own, from 0. Time is the game's: rounds in a bandit game, days in a market."""

    def __init__(self, learner: Learner, rounds: int) -> None:
        self.learner = learner
        self.rounds = rounds
        self.played = 0

    @property
    def tree(self) -> Tree:
        return self.learner._tree

    def leaf_probabilities(self) -> Floats:
        return self.learner._leaf_probabilities()

    def advance(self, count: int) -> Trace:
        count = min(count, self.rounds - self.played)
        trace = Trace(np.empty(count, np.int32), np.empty(count), np.empty(count, np.int32))
        self._play(self.learner._state, self.learner._rng.random((count, 2)), trace)
        self.played += count
        return trace

    def chunks(self, until: int | None = None) -> Iterator[Trace]:
        """Play up to a round (by default, to the end) in bounded memory."""
        until = self.rounds if until is None else min(until, self.rounds)
        while self.played < until:
            yield self.advance(min(CHUNK, until - self.played))

    def skip_to(self, until: int | None = None) -> None:
        for _ in self.chunks(until):
            pass

    def time_of(self, round_: int) -> int:
        """The time at which a round's action is first in force."""
        return round_

    def round_at(self, time: int) -> int:
        """The round whose action is in force at a time."""
        return time

    def _play(self, state: Any, uniforms: Floats, trace: Trace) -> None:
        raise NotImplementedError

"""A learner part-way through a game, which can be played on in pieces of any size."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from smb_core.learners.base import CompiledLearner
from smb_core.support.arrays import Floats, Ints
from smb_core.tree import Tree

# Small enough to stay in the processor's cache, large enough to make the calls from Python cheap.
CHUNK = 1 << 15


class Trace(NamedTuple):
    """One entry per round of the learner."""

    arms: Ints
    losses: Floats
    notes: Ints
    seen: Floats  # the very array `losses`, unless the learner is shown coin tosses


class Checkpoint(NamedTuple):
    """All that a fresh run needs to go on from a round."""

    played: int
    learner: Any
    tosses: np.random.Generator | None
    pending: Any = None


class Run(ABC):
    """Rounds are the learner's own, from 0. Time is the game's: rounds in a bandit game, days in a market."""

    reach = 0  # how far in time, either way, an action can affect what happens
    delay = 0  # the rounds between a draw and the update with its loss
    chunk = CHUNK
    resumable = True
    has_probabilities: Any = True

    def __init__(self, learner: Any, rounds: int, tosses: np.random.Generator | None = None) -> None:
        """With `tosses`, the learner sees 1 with the probability of its loss, and otherwise 0."""
        self.learner: CompiledLearner = learner
        self.rounds = rounds
        self.played = 0
        self.tosses = tosses

    @property
    def tree(self) -> Tree:
        return self.learner.tree

    @property
    def lessons_in_all(self) -> int:
        """How many of the rounds end in an update."""
        return self.rounds

    def leaf_probabilities(self) -> Floats:
        return self.learner.leaf_probabilities()

    def advance(self, count: int) -> Trace:
        count = min(count, self.rounds - self.played)
        trace = self._blank(count)
        self._play(trace)
        self.played += count
        return trace

    def chunks(self, until: int | None = None) -> Iterator[Trace]:
        """Play up to a round (by default, to the end) in bounded memory."""
        until = self.rounds if until is None else min(until, self.rounds)
        while self.played < until:
            yield self.advance(min(self.chunk, until - self.played))

    def skip_to(self, until: int | None = None) -> None:
        for _ in self.chunks(until):
            pass

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self.played, self._copy_of(self.learner), copy.deepcopy(self.tosses))

    def resume(self, checkpoint: Checkpoint) -> None:
        self.played, self.learner = checkpoint.played, self._copy_of(checkpoint.learner)
        self.tosses = copy.deepcopy(checkpoint.tosses)

    def resume_before(self, round_: int, known: Sequence[Checkpoint]) -> None:
        """From the last of some checkpoints that is not past a round, if there is one."""
        if earlier := [checkpoint for checkpoint in known if checkpoint.played <= round_]:
            self.resume(earlier[-1])

    def time_of(self, round_: int) -> int:
        """The time at which a round's action is first in force."""
        return round_

    def rounds_at(self, times: Ints) -> Ints:
        """The round whose action is in force at each time."""
        return times

    def round_at(self, time: int) -> int:
        return int(self.rounds_at(np.array(time)))

    def in_force(self, drawn: Ints, first_round: int, start: int, stop: int) -> Ints:
        """The arm at each time from `start` up to `stop`, given those `drawn` from a round on."""
        return drawn[start - first_round : stop - first_round]

    def _toss(self, count: int) -> Floats:
        """A uniform number for each round, or none if the learner sees the losses themselves."""
        return np.empty(0) if self.tosses is None else self.tosses.random(count)

    def _blank(self, count: int) -> Trace:
        losses = np.empty(count)
        return Trace(np.empty(count, np.int32), losses, np.empty(count, np.int32), losses)

    def _copy_of(self, learner: CompiledLearner) -> CompiledLearner:
        return copy.deepcopy(learner, {id(learner.tree): learner.tree})

    @abstractmethod
    def _play(self, trace: Trace) -> None:
        """Play as many rounds as the trace has room for, and fill it in."""

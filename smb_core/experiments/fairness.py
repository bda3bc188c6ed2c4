"""Is a learner's sampling fair? For each arm i, the mean of 1{i_t = i}/p_t(i) over its draws so far.

p_t is the learner's whole distribution just before the draw. The mean tends to 1 if the learner plays each arm as
often as p_t says, which for SMB's lazy sampling is the paper's Lemma 8.

A draw is one of the learner's own rounds. So a seller in blocks or epochs draws once for each price that it holds,
and a batch counts once for each of its rounds. A draw with a chance of 0, such as Staircase's rest, is left out.
An arm that a fair learner has all but dropped usually stays below 1: its mean rests on rare, huge terms.
"""

import copy
from collections.abc import Iterator

import numpy as np

from smb_core.games.base import Game
from smb_core.learners.base import CompiledLearner
from smb_core.learners.run import Run
from smb_core.learners.wrappers import RecordedState
from smb_core.own.player import OwnPlayer
from smb_core.own.runs import OwnSeller
from smb_core.support.arrays import Floats, Ints
from smb_core.support.bits import uint64
from smb_core.support.compiling import kernel
from smb_core.support.parallel import Tick

MAX_BANDS = 32

Draws = Iterator[tuple[Ints, Floats]]  # the arms drawn and their chances, a piece of the run at a time


def band_starts(arms: int) -> Ints:
    """The first arm of each band. Bands differ in size by one arm at most."""
    bands = min(arms, MAX_BANDS)
    return np.arange(bands) * arms // bands


def fairness_of(game: Game, learner: str, index: int, tick: Tick) -> Floats | None:
    """The mean so far in the run that `game.score` plays: a row for each of `game.times`, a column for each band.

    A row counts the draws that have come into force by its time, and is NaN before the first. There is no result for
    a learner that states no probabilities or never leaves a draw to chance, nor for a user's seller that announces its
    own prices, since nobody can tell when it draws.
    """
    registration = game.roster[learner]
    with game.lock_for(learner):
        run = game.start(learner, index)
        if not run.has_probabilities or isinstance(run, OwnSeller):
            return None
        starts = band_starts(run.tree.arms)
        sizes = np.diff(starts, append=run.tree.arms)
        band = np.repeat(np.arange(len(starts)), sizes)
        weight = 1 / sizes[band]
        if registration.lazy:  # it draws a leaf, and an arm's leaves are averaged
            weight /= run.tree.widths

        ends = run.rounds_at(game.times - 1) + 1
        sums, counts = np.zeros((len(ends), len(starts))), np.zeros(len(ends), np.int64)
        draws = _compiled_draws if isinstance(run.learner, CompiledLearner) else _own_draws
        random = False
        for arms, chances in draws(run, int(ends[-1])):
            _add(arms, chances, run.played - len(arms), ends, band, weight, sums, counts)
            random = random or bool(np.any((chances > 0) & (chances < 1)))
            tick(len(arms) / int(ends[-1]))
    if not random:
        return None
    so_far = counts.cumsum()
    return sums.cumsum(axis=0) / np.where(so_far > 0, so_far, np.nan)[:, None]


@kernel
def _add(
    arms: Ints, chances: Floats, first: int, ends: Ints, band: Ints, weight: Floats, sums: Floats, counts: Ints
) -> None:
    """Add the draws from round `first` on, to rows that end before the rounds `ends`."""
    row = 0
    for t in range(len(arms)):
        while ends[uint64(row)] <= first + t:
            row += 1
        if chances[t] > 0:
            arm = uint64(arms[t])
            sums[uint64(row), uint64(band[arm])] += weight[arm] / chances[t]
            counts[uint64(row)] += 1


def _compiled_draws(run: Run, until: int) -> Draws:
    run.learner.state = state = RecordedState(run.learner.state, np.empty(run.chunk), np.zeros(1, np.int64))
    for trace in run.chunks(until):
        yield trace.arms, state.chances[: state.written[0]]
        state.written[0] = 0


def _own_draws(run: Run, until: int) -> Draws:
    assert isinstance(run.learner, OwnPlayer)
    recorder = _OwnRecorder(copy.copy(run.learner))
    run.learner.player = recorder
    for trace in run.chunks(until):
        yield trace.arms, np.array(recorder.chances)
        recorder.chances.clear()


class _OwnRecorder:
    """Plays as a user's learner does, and writes down the chance of each arm that it selects."""

    def __init__(self, own: OwnPlayer) -> None:
        self._own, self._round = own, 0
        self.update = own.player.update
        self.chances: list[float] = []

    def select(self) -> int:
        self._round += 1
        own, when = self._own, f"in round {self._round:,}"
        probabilities = own.probabilities(when)
        arm = own.whole(own.player.select(), "select", own.tree.arms - 1, when)
        self.chances.append(probabilities[arm])
        return arm

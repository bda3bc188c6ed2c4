"""Plays a span of a run again, from the nearest checkpoint, and keeps what was drawn."""

from collections.abc import Sequence

import numpy as np

from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.reacting import Reacting
from smb_core.learners.base import Lap
from smb_core.learners.run import CHUNK, Checkpoint, Run, Trace
from smb_core.support.arrays import Floats, Ints
from smb_core.support.parallel import Progress

_CHECKPOINT_BYTES = 16 * 2**20  # for one run
_BYTES_PER_LEAF = 24


class Replay:
    """Rounds `first` up to `last` of a fresh run. Entry i of each array is round `first` + i."""

    def __init__(self, run: Run, first: int, last: int, known: Sequence[Checkpoint], progress: Progress) -> None:
        self.run, self.first, self.last = run, first, last
        self.arms, self.notes = np.empty((2, last - first), np.int32)
        self.lost = np.empty(last - first, bool)  # whether the learner had a loss to learn from
        self.checkpoints: list[Checkpoint] = []
        self._gap = max(CHUNK, run.rounds * run.tree.leaves * _BYTES_PER_LEAF // _CHECKPOINT_BYTES)
        self.laps: list[Lap] = []
        self._progress = progress
        run.resume_before(first, known)
        for _ in run.chunks(first):
            progress(0)

    def play_to(self, round_: int) -> None:
        run = self.run
        while run.played < min(round_, run.rounds):
            trace = run.advance(min(run.chunk, self._note_lap(round_) - run.played))
            span = slice(run.played - len(trace.arms) - self.first, run.played - self.first)
            self.arms[span], self.notes[span], self.lost[span] = trace.arms, trace.notes, trace.losses > 0
            self._keep(trace, span)
            if run.resumable and run.played - self.first >= self._gap * (len(self.checkpoints) + 1):
                self.checkpoints.append(run.checkpoint())
            self._progress(span.stop / len(self.arms))

    def _keep(self, trace: Trace, span: slice) -> None:
        """Whatever else is to be kept of those entries."""

    def _note_lap(self, until: int) -> int:
        """How far to play at once: for a learner that goes in laps, no further than this one's end."""
        if not hasattr(self.run.learner, "lap"):
            return until
        lap = self.run.learner.lap()
        if lap not in self.laps[-1:]:
            self.laps.append(lap)
        return min(until, lap.stop)


class ReactingReplay(Replay):
    """It also keeps what the run paid, and every arm's loss at some `times`, since no other run is dealt the same."""

    def __init__(
        self, run: Run, first: int, last: int, known: Sequence[Checkpoint], progress: Progress, times: Ints
    ) -> None:
        super().__init__(run, first, last, known, progress)
        self.times = np.unique(times)
        self.paid, self._dealt = np.empty(last - first), np.empty((len(self.times), run.tree.arms))

    def dealt_at(self, times: Ints) -> tuple[Floats, Ints]:
        """Rows of losses, and the row for each time. Equal rows in a row are given once."""
        rows = self._dealt[np.searchsorted(self.times, times)]
        is_new = np.append(True, (rows[1:] != rows[:-1]).any(axis=1))
        return rows[is_new], is_new.cumsum() - 1

    def _keep(self, trace: Trace, span: slice) -> None:
        run = self.run
        assert isinstance(run, BanditRun)
        assert isinstance(run.environment, Reacting)
        self.paid[span] = trace.losses
        among = slice(*np.searchsorted(self.times, [self.first + span.start, self.first + span.stop]))
        self._dealt[among] = run.environment.dealt_at(run.environment_state, self.times[among])

"""Playing a search's candidates, on any executor."""

import hashlib
from collections.abc import Callable, MutableMapping, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from smb_core.experiments.settings import Settings
from smb_core.games import new_game
from smb_core.games.options import SEEDS
from smb_core.support.parallel import Pacer, Tick
from smb_core.sweeps.running import as_finished
from smb_core.worst.space import Phases

# An experiment's runs are numbered below this, and a search's from it on. So no experiment meets a search's luck.
FIRST_SEARCH_RUN = int(SEEDS.high)
RUNS_IN_A_JOB = 4  # so that a cluster spends its time on runs, and not on messages

Candidate = Phases | Settings  # the settings of a preset, or of the user's own table


def experiment_of(settings: Settings, candidate: Candidate) -> Settings:
    """The learner of `settings` against a candidate."""
    if isinstance(candidate, Settings):
        return candidate
    return settings.replace(data=settings.rules.phased(candidate.rows, candidate.starts), rounds=settings.rounds)


@dataclass(frozen=True)
class Trial:
    """Some runs of the one learner of `settings`."""

    settings: Settings
    candidate: Candidate
    runs: range

    def key(self, search: str) -> str:
        """`search` stands for the settings, which would take longer to digest than a run takes to play."""
        if isinstance(self.candidate, Phases):
            source = self.candidate.key
        else:
            source = f"{self.candidate.adversary}{self.candidate.parameters}".encode()
        return hashlib.sha256(f"{search}{self.runs}".encode() + source).hexdigest()[:20]

    def regrets(self, tick: Tick) -> list[float]:
        """An experiment's own runs are scored with its curves, so that they agree to the last bit."""
        settings = experiment_of(self.settings, self.candidate)
        game = new_game(settings) if self.runs.start < FIRST_SEARCH_RUN else settings.rules.for_totals(settings)
        return [float(game.score(settings.learners[0], run, tick).curves["regret"][-1]) for run in self.runs]


def play_trials(trials: Sequence[Trial], tick: Tick = lambda share: None) -> list[list[float]]:
    # Once glibc has freed a block this large it keeps smaller ones, and need not fetch each run's pages anew.
    np.empty(1 << 21)
    return [trial.regrets(tick) for trial in trials]


class StoppedError(Exception):
    """The caller has asked for the worst so far."""


@dataclass
class Player:
    """Plays trials side by side. Meanwhile it reports progress, and listens for a stop."""

    executor: Executor
    work: int
    finished: MutableMapping[str, list[float]]
    pacer: Pacer
    stop: Callable[[], bool] | None
    done: int = 0

    def play(self, search: str, work_of_run: int, trials: Sequence[Trial]) -> list[list[float]]:
        """`search` is a digest of the trials' settings."""
        keys = [trial.key(search) for trial in trials]
        jobs: list[dict[str, Trial]] = []
        for key, trial in zip(keys, trials, strict=True):
            if key not in self.finished:
                if not jobs or sum(len(one.runs) for one in jobs[-1].values()) >= RUNS_IN_A_JOB:
                    jobs.append({})
                jobs[-1][key] = trial
        with closing(as_finished(self.executor, play_trials, [list(job.values()) for job in jobs])) as reports:
            for ended in reports:
                for index, regrets in ended.items():
                    self.finished.update(zip(jobs[index], regrets, strict=True))
                self.pacer.report(lambda: self.done / self.work)
                if self.stop and self.stop():
                    raise StoppedError
        self.done += sum(len(trial.runs) for trial in trials) * work_of_run
        return [self.finished[key] for key in keys]

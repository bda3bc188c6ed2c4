"""Work that goes on between a page's runs, so that its controls stay alive. Tabs that want the same work share it."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Any, TypeVar

from smb_core.support.parallel import Progress

Value = TypeVar("Value")


@dataclass
class Job:
    share: float = 0.0
    future: Future[Any] = field(init=False)


class Jobs:
    """Each asker wants one thing at a time. Work ends at its next report once nobody wants it."""

    def __init__(self, forgotten_seconds: float = 10) -> None:
        self._forgotten_seconds = forgotten_seconds  # without being asked for
        self._lock = threading.Lock()
        self._jobs: dict[Hashable, Job] = {}
        self._wanted: dict[Hashable, tuple[Hashable, float]] = {}  # by asker: the key, and when it was last asked for
        # Apart, so that quick work never queues behind slow work, and few slow jobs hold memory at once.
        self._pools = {slow: ThreadPoolExecutor(2 if slow else 3, "job") for slow in (False, True)}

    def collect(
        self, asker: Hashable, key: Hashable, work: Callable[[Progress], Value], slow: bool, seconds: float
    ) -> Value | Job:
        """The work's value if it comes within some seconds, and else the job, to be asked for again."""
        with self._lock:
            self._wanted[asker] = key, time.monotonic()
            self._drop_unwanted()
            if key not in self._jobs:
                self._jobs[key] = job = Job()
                job.future = self._pools[slow].submit(self._run, key, job, work)
            job = self._jobs[key]
        if not wait([job.future], seconds).done:
            return job
        self.drop(asker)
        try:
            value: Value = job.future.result()
        except CancelledError:
            return job
        return value

    def drop(self, asker: Hashable) -> None:
        """It wants nothing any more."""
        with self._lock:
            self._wanted.pop(asker, None)
            self._drop_unwanted()

    def _run(self, key: Hashable, job: Job, work: Callable[[Progress], Value]) -> Value:
        checked = 0.0

        def report(share: float) -> None:
            nonlocal checked
            job.share = max(job.share, share)
            if time.monotonic() - checked > 0.05:
                checked = time.monotonic()
                with self._lock:
                    self._drop_unwanted()
                    if self._jobs.get(key) is not job:
                        raise CancelledError

        report(0)
        return work(report)

    def _drop_unwanted(self) -> None:
        oldest = time.monotonic() - self._forgotten_seconds
        self._wanted = {asker: wish for asker, wish in self._wanted.items() if wish[1] > oldest}
        keys = {key for key, _ in self._wanted.values()}
        self._jobs = {key: job for key, job in self._jobs.items() if key in keys}


JOBS = Jobs()

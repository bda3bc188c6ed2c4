"""Runs jobs on threads, while the calling thread reports progress and can call them off."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from smb_core.support.errors import InputError, quoted

Outcome = TypeVar("Outcome")
Progress = Callable[[float], None]  # told the share of the work that is done
Tick = Callable[[float], None]  # told by a job what further share of itself is done

MAX_THREADS = 256
_REPORT_SECONDS = 0.2


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_count(threads: int | None = None) -> int:
    if threads is not None:
        if isinstance(threads, bool) or threads not in range(1, MAX_THREADS + 1):
            message = f"threads must be a whole number from 1 to {MAX_THREADS}; got {quoted(threads)}."
            raise InputError(message, "threads")
        return int(threads)
    return min(core_count(), 8)  # each thread may hold a price for every day


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Ctrl-C takes effect after the block. Inside `concurrent.futures` it could leave a lock held, and hang a pool."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    signal.signal(signal.SIGINT, lambda number, frame: received.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if received:
            handler(signal.SIGINT, None)


def in_order(
    jobs: Sequence[Callable[[Tick], Outcome]], threads: int | None = None, progress: Progress | None = None
) -> Generator[Outcome, None, None]:
    """Yield each job's outcome in turn. If `progress` raises, running jobs end at their next tick."""
    shares = [0.0] * len(jobs)
    called_off = threading.Event()

    def run(index: int) -> Outcome:
        def tick(share: float) -> None:
            if called_off.is_set():
                raise CancelledError
            shares[index] += share

        return jobs[index](tick)

    clock = Pacer(progress)
    pool = ThreadPoolExecutor(thread_count(threads))
    try:
        with interrupts_deferred():
            pending = deque(pool.submit(run, index) for index in range(len(jobs)))
        while pending:
            with interrupts_deferred():
                is_done = wait([pending[0]], _REPORT_SECONDS).done
            if is_done:
                yield pending.popleft().result()
            clock.report(lambda: sum(shares) / len(jobs))
    finally:
        called_off.set()
        pool.shutdown(wait=False, cancel_futures=True)


class Pacer:
    """Passes progress on a few times a second, and not at all for quick work."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress = progress
        self._last = time.monotonic()

    def report(self, share: Callable[[], float]) -> None:
        if self._progress and time.monotonic() - self._last >= _REPORT_SECONDS:
            self._progress(min(1.0, share()))
            self._last = time.monotonic()

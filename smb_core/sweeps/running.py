"""Runs a sweep's cells on any executor."""

import threading
from collections.abc import Callable, Generator, Iterator, Mapping, MutableMapping, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from functools import partial
from typing import Any, TypeVar, cast

from smb_core.experiments.work import check_work
from smb_core.own.code import Maker
from smb_core.support.parallel import interrupts_deferred, thread_count
from smb_core.sweeps.base import Plan
from smb_core.sweeps.cells import Outcome, run_cell
from smb_core.sweeps.result import AnyPlan, SweepResult

MAX_SWEEP_WORK = 10**12
_REPORT_SECONDS = 0.25

Done = TypeVar("Done")


def work_in(plan: Plan) -> int:
    return sum(cell.work for cell in plan.cells)


def run_sweep(
    plan: AnyPlan,
    executor: Executor | None = None,
    *,
    own: Mapping[str, Maker] | None = None,
    finished: MutableMapping[str, Outcome] | None = None,
    watch: Callable[[SweepResult[AnyPlan]], None] | None = None,
) -> SweepResult[AnyPlan]:
    """Run a series of experiments. It is made of cells, each of which is one learner's runs at one point.

    Parameters
    ----------
    plan
        A `Standings`, `Scaling` or `Tuning`.
    executor
        Any `concurrent.futures.Executor`, which is left open. By default threads are used. It changes no number.
    own
        Your own learners, as for `run_experiment`.
    finished
        A dictionary that receives each cell as it ends. Pass it again to resume, and those cells are skipped.
    watch
        A function that is given the result so far, a few times a second. It can raise to stop the sweep.

    Returns
    -------
    SweepResult
        `runs()` has every run. `standings()`, `fits()` or `tuned()` sums them up, according to the plan.

    Examples
    --------
    >>> from smb_core import Scaling, Settings
    >>> plan = Scaling(Settings("bandit", rounds=1000, seeds=3, learners="smb,exp3"), "k", [4, 16])
    >>> len(run_sweep(plan).runs())  # 2 learners × 2 values × 3 runs
    12
    """
    if own:
        plan = cast(AnyPlan, plan.again(plan.settings.with_own(own)))
    check_work(work_in(plan), MAX_SWEEP_WORK)
    result = SweepResult(plan, {} if finished is None else finished)
    with executor_or_threads(executor) as pool:
        while cells := [cell for cell in plan.all_cells(result.finished) if cell.key not in result.finished]:
            with closing(as_finished(pool, run_cell, cells)) as reports:
                for ended in reports:
                    result.finished.update({cells[index].key: outcome for index, outcome in ended.items()})
                    if watch:
                        watch(result)
    return result


@contextmanager
def executor_or_threads(executor: Executor | None, threads: int | None = None) -> Iterator[Executor]:
    """A caller's executor is left open."""
    pool = executor or ThreadPoolExecutor(thread_count(threads))
    try:
        yield pool
    finally:
        if executor is None:
            pool.shutdown(wait=False)


def as_finished(
    executor: Executor, job: Callable[..., Done], tasks: Sequence[Any]
) -> Generator[dict[int, Done], None, None]:
    """Yield the outcomes of `job(task)` that are new, by the task's index, at least a few times a second.

    Closing the generator calls off the rest. On threads, running jobs then end at their next `tick`.
    """
    called_off = threading.Event()

    def tick(share: float) -> None:
        if called_off.is_set():
            raise CancelledError

    if isinstance(executor, ThreadPoolExecutor):
        job = partial(job, tick=tick)
    pending: dict[Future[Done], int] = {}
    try:
        for index, task in enumerate(tasks):
            with interrupts_deferred():
                pending[executor.submit(job, task)] = index
        while pending:
            with interrupts_deferred():
                ended = wait(pending, _REPORT_SECONDS, FIRST_COMPLETED).done
            yield {pending.pop(future): future.result() for future in ended if not future.exception()}
            for future in ended:
                future.result()  # a failure is raised only now, so that it loses no other outcome
    finally:
        called_off.set()
        for future in pending:
            future.cancel()

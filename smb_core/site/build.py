"""Builds a static site, with a process for each core: much of a picture is made in Python, which threads share."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from urllib.parse import parse_qsl

from smb_core.experiments.links import from_link
from smb_core.experiments.settings import Settings
from smb_core.experiments.work import check_work, work_of
from smb_core.games import GAMES, Game, register
from smb_core.site.contents import Plan
from smb_core.site.folder import SiteFolder
from smb_core.site.grid import Grid, with_linked
from smb_core.site.html import stage_html
from smb_core.site.scenes import Scene, SceneFiles, store_scenes
from smb_core.site.storing import Files
from smb_core.stage.cache import Cache
from smb_core.support.errors import InputError
from smb_core.support.parallel import Progress
from smb_core.tour.export import tour_page
from smb_core.tour.outline import explorer_links

_VIEWS = ("rival", "against")  # what the Tour's links hold besides settings
_TOUR_SHARE = 0.05  # of the time, roughly


def build_site(
    folder: SiteFolder,
    grids: Sequence[Grid],
    tour: bool,
    source: str | None,
    processes: int,
    progress: Progress,
    views: Mapping[str, str] | None = None,
) -> int:
    """It opens with the view options in `views`. Gives the number of scenes."""
    check_work(max(work_of(settings) for grid in grids for settings in grid.scenes))
    with folder.building():
        progress(0)
        tour_html = tour_page(lambda share: progress(_TOUR_SHARE * share), in_site=True) if tour else None
        plan = Plan(*with_linked(grids, tour_scenes() if tour else ()))
        batches = sorted(plan.batches(), key=_length, reverse=True)  # so that no core is left with a long one
        total = sum(map(len, batches))
        names: dict[Settings, SceneFiles] = {}
        with _pool(min(processes, len(batches))) as pool:
            for job in as_completed(pool.submit(_store, batch) for batch in batches):
                stored, files = job.result()
                folder.add(files)
                names |= stored
                progress(_TOUR_SHARE + (1 - _TOUR_SHARE) * len(names) / total)
        folder.publish(
            stage_html(
                plan.contents(names, views or {}, in_one_file=False), {}, "SMB Explorer", tour=tour, source=source
            ),
            tour_html,
        )
    return total


def tour_scenes() -> Iterator[Settings]:
    """Those to which the Tour's steps link."""
    for link in explorer_links():
        settings, problems = from_link({name: text for name, text in parse_qsl(link) if name not in _VIEWS}, {})
        assert not problems, problems
        yield settings


def _length(batch: Sequence[Scene]) -> tuple[bool, int]:
    return any(scene.close != "none" for scene in batch), sum(work_of(scene.settings) for scene in batch)


def _store(batch: Sequence[Scene]) -> tuple[dict[Settings, SceneFiles], Files]:
    return store_scenes(batch, Cache(threads=1))


@contextmanager
def _pool(processes: int) -> Iterator[ProcessPoolExecutor]:
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(
        processes, multiprocessing.get_context("spawn"), _start_worker, (*GAMES.values(),)
    ) as pool:
        try:
            yield pool
        except BrokenProcessPool:
            raise InputError("A process of the build was ended, perhaps for lack of memory. Lower --threads.") from None
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:  # or the pool would finish its work first
                worker.terminate()
            raise


def _start_worker(*games: type[Game]) -> None:
    """Ctrl+C is for the parent to handle, and a worker must not outlive a parent that was killed."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for game in games:  # some may come from outside the package
        register(game)
    sys.stdout = sys.stderr  # for what a user's learner prints
    threading.Thread(target=end_with_parent, daemon=True).start()

"""Results shared by all tabs of one server, in a bounded amount of memory."""

import pickle
from collections.abc import Hashable
from typing import Any

from cachetools import LRUCache

from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings
from smb_core.experiments.work import check_policy_work, check_work, work_of
from smb_core.games import Game
from smb_core.stage.cache import Cache
from smb_core.support.errors import InputError
from smb_core.support.parallel import Progress
from smb_core.ui.page import progress_bar

MAX_APP_ROUNDS = 2**24
MAX_APP_WORK = 10**9
CACHE_BYTES = 400 * 2**20
_OVERHEAD = 20_000  # the Python objects around an entry's arrays


class BoundedCache(Cache):
    """It also refuses experiments that are too large for a server."""

    def __init__(self, limit: int) -> None:
        super().__init__()
        self._entries = LRUCache(limit, getsizeof=lambda entry: entry[1])

    @property
    def size(self) -> int:
        return int(self._entries.currsize)

    def get(self, key: Hashable) -> Any:
        with self._lock:
            return self._entries.get(key, (None,))[0]

    def put(self, key: Hashable, value: Any) -> None:
        arrays: list[pickle.PickleBuffer] = []  # passed out of band, so weighing them copies nothing
        size = len(pickle.dumps((key, value), 5, buffer_callback=arrays.append)) + _OVERHEAD
        size += sum(memoryview(array).nbytes for array in arrays)
        with self._lock:
            if size <= self._entries.maxsize:
                self._entries[key] = value, size

    def game_for(self, settings: Settings) -> Game:
        check_horizon(settings)
        return super().game_for(settings)

    def played(self, settings: Settings, progress: Progress | None = None) -> Result:
        check_size(settings)
        return super().played(settings, progress)


SHARED = BoundedCache(CACHE_BYTES)
cached, played = SHARED.cached, SHARED.played


def check_horizon(settings: Settings) -> None:
    if settings.rounds > MAX_APP_ROUNDS:
        raise InputError(
            f"rounds must be at most {MAX_APP_ROUNDS:,} in the app; the command line takes more.", "rounds"
        )


def check_size(settings: Settings, against: str = "fixed") -> None:
    check_horizon(settings)
    if against == "policy":
        check_policy_work(settings, MAX_APP_WORK)
    check_work(work_of(settings), MAX_APP_WORK)


def result_for(settings: Settings) -> Result:
    """With a progress bar on the page."""
    with progress_bar("Playing") as progress:
        return played(settings, progress)

"""Results shared by all tabs of one server, in a bounded amount of memory."""

import pickle
import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from cachetools import LRUCache

from smb_core.errors import InputError
from smb_core.experiments.result import Result
from smb_core.experiments.runner import check_work, play_game, work_of
from smb_core.experiments.settings import Settings
from smb_core.games import Game, new_game
from smb_core.ui.page import progress_bar

MAX_APP_ROUNDS = 2**24
MAX_APP_WORK = 10**9
CACHE_BYTES = 400 * 2**20
_OVERHEAD = 20_000  # the Python objects around an entry's arrays

Value = TypeVar("Value")


class BoundedCache:
    def __init__(self, limit: int) -> None:
        self._entries: Any = LRUCache(limit, getsizeof=lambda entry: entry[1])
        self._lock = threading.Lock()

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


SHARED = BoundedCache(CACHE_BYTES)


def cached(key: Hashable, compute: Callable[[], Value]) -> Value:
    """Unlike Streamlit's caches, this lets `compute` draw progress and be interrupted."""
    value: Value | None = SHARED.get(key)
    if value is None:
        value = compute()
        SHARED.put(key, value)
    return value


def check_horizon(settings: Settings) -> None:
    if settings.rounds > MAX_APP_ROUNDS:
        raise InputError(
            f"rounds must be at most {MAX_APP_ROUNDS:,} in the app; the command line takes more.", "rounds"
        )


def game_for(settings: Settings) -> Game:
    check_horizon(settings)
    return cached(("game", settings), lambda: new_game(settings))


def result_for(settings: Settings) -> Result:
    check_horizon(settings)
    check_work(work_of(settings), MAX_APP_WORK)
    with progress_bar("Playing") as progress:
        return cached(("result", settings), lambda: play_game(settings, game_for(settings), progress=progress))

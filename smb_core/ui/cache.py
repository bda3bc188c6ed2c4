"""Results shared by all tabs of one server, in a bounded amount of memory."""

import pickle
import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from cachetools import LRUCache

from smb_core.errors import InputError
from smb_core.experiments.result import Result
from smb_core.experiments.runner import check_work, play_game, work_of
from smb_core.experiments.settings import Settings
from smb_core.games import Game, new_game
from smb_core.parallel import Progress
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
        self._turns: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()

    @property
    def size(self) -> int:
        return int(self._entries.currsize)

    def turn_for(self, key: Hashable) -> Any:
        """A lock that all who ask for a key share, for as long as any of them holds on to it."""
        with self._lock:
            return self._turns.setdefault(key, threading.Semaphore())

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
    """Computed once, however many ask at a time. Unlike Streamlit's caches, `compute` may be interrupted."""
    turn = SHARED.turn_for(key)
    with turn:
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


def check_size(settings: Settings) -> None:
    check_horizon(settings)
    check_work(work_of(settings), MAX_APP_WORK)


def one_run(settings: Settings) -> Settings:
    """The same for all experiments whose sequence and first runs are the same."""
    return settings.replace(seeds=1, learners=None)


def game_for(settings: Settings) -> Game:
    check_horizon(settings)
    return cached(("game", one_run(settings)), lambda: new_game(one_run(settings)))


def played(settings: Settings, progress: Progress | None = None) -> Result:
    check_size(settings)
    return cached(("result", settings), lambda: play_game(settings, game_for(settings), progress=progress))


def result_for(settings: Settings) -> Result:
    """With a progress bar on the page."""
    with progress_bar("Playing") as progress:
        return played(settings, progress)

"""How the inner loops are compiled and cached."""

import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event, serialize

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels never allocate, so they can do without reference counting, which would double a round's cost.
OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

# numba's cache notices a change to a kernel's own file, but not to the files of the kernels it calls.
_PACKAGE = Path(__file__).parent.parent
_SHARED_SOURCES = (
    "support/bits.py",
    "support/compiling.py",
    "support/dispatch.py",
    "learners/*.py",
    "adversaries/environment.py",
    "adversaries/reacting.py",
    "adversaries/sequence.py",
    "pricing/market.py",
)
_FINGERPRINT = zlib.crc32(
    b"".join(path.read_bytes() for pattern in _SHARED_SOURCES for path in sorted(_PACKAGE.glob(pattern)))
)


class _CheckedFiles(caching.IndexDataCacheFile):
    """A damaged file counts as absent. Damaged machine code could crash the process, so it carries a checksum."""

    def _load_index(self) -> Any:
        with suppress(Exception):  # unpickling can raise anything
            return super()._load_index()
        return {}

    def load(self, key: Any) -> Any:
        with suppress(Exception):
            checksum, payload = super().load(key)
            if checksum == zlib.crc32(payload):
                saved_key, code = pickle.loads(payload)
                if saved_key == key:  # after a failed save, the index can name another signature's file
                    return code
        return None

    def save(self, key: Any, code: Any) -> None:
        payload = serialize.dumps((key, code))
        super().save(key, (zlib.crc32(payload), payload))


class _OptionalCache(caching.FunctionCache):
    """Whatever cannot be loaded or saved is compiled again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


def kernel(function: Function) -> Function:
    """Compile on first use, keep the machine code on disk, and run without the GIL."""
    return _compiled(function, OPTIONS)


def brief_kernel(function: Function) -> Function:
    """A kernel that keeps the GIL, because it is over in less time than releasing that would take."""
    return _compiled(function, OPTIONS | {"nogil": False})


def _compiled(function: Function, options: dict[str, Any]) -> Function:
    function.__qualname__ += f"_{_FINGERPRINT:08x}"  # numba names its cache files after this
    compiled = numba.njit(forceinline=True, **options)(function)
    with suppress(RuntimeError):  # no folder is writable
        compiled._cache = _OptionalCache(function)
    return cast(Function, compiled)


def compiled_for(function: Any, *arguments: Any) -> Any:
    """A kernel that takes only arguments of these types, and does not check them.

    An ordinary call from Python first finds its arguments' types, which for a NamedTuple costs many rounds' work.
    """
    if numba.config.DISABLE_JIT:
        return function
    return function.compile(tuple(map(numba.typeof, arguments)))


class _Watcher(event.Listener):
    active = 0

    def on_start(self, event: Any) -> None:
        self.active += 1

    def on_end(self, event: Any) -> None:
        self.active -= 1


_WATCHER = _Watcher()
event.register("numba:compile", _WATCHER)


def activity(otherwise: str) -> str:
    """What to call the wait in a progress report."""
    return "Compiling the learners, on first use only" if _WATCHER.active else otherwise

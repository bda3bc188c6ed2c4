"""A user's learner or adversary. Code comes only from a caller or the command line, not from stored settings."""

import inspect
import linecache
import sys
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

from cachetools import LRUCache

from smb_core.adversaries.arms import ARM_ADVERSARIES
from smb_core.adversaries.interval import INTERVAL_ADVERSARIES
from smb_core.own.faults import FAULTS, raised
from smb_core.own.folder import OWN_CODE_LOCK, Folder
from smb_core.own.identity import digest_of
from smb_core.pricing.buyers import BUYER_STREAMS
from smb_core.support.errors import InputError, quoted

Maker = Callable[..., Any]
Value = TypeVar("Value")

_LONGEST_NAME = 40
_MOST_REMEMBERED = 2
_REMEMBERING = threading.Lock()


@dataclass(frozen=True)
class OwnCode:
    """`make` returns a learner, a seller or an adversary. Two are equal if their names and their code are."""

    name: str
    digest: str
    make: Maker = field(compare=False, repr=False)
    # If it came from a file: that file and its helpers, where they are, and its name in the file.
    sources: Mapping[Path, bytes] = field(default_factory=dict, compare=False, repr=False)
    folder: Folder | None = field(default=None, compare=False, repr=False)
    defined_as: str = field(default="", compare=False, repr=False)
    # Not shared between equal codes, since a digest cannot see the global arrays that a notebook's class may read.
    _remembered: dict[Hashable, Any] = field(default_factory=dict, compare=False, repr=False)

    @property
    def spec(self) -> str:
        """FILE.py:NAME, if it came from a file."""
        return f"{next(iter(self.sources))}:{self.defined_as}"

    def running(self) -> AbstractContextManager[Any]:
        """To be held around every call of the user's code."""
        return self.folder.entered() if self.folder else OWN_CODE_LOCK

    def remembered(self, what: str, key: Hashable, compute: Callable[[], Value]) -> Value:
        """What `compute` gives while the code is running. Only the last few of each kind are kept."""
        known = self._remembered.setdefault(what, LRUCache(_MOST_REMEMBERED))
        with suppress(KeyError), _REMEMBERING:  # without waiting for a run that is under way
            return cast(Value, known[key])
        with self.running():
            with suppress(KeyError), _REMEMBERING:
                return cast(Value, known[key])
            value = compute()
            with _REMEMBERING:
                known[key] = value
        return value

    def lacks(self, member: str) -> bool:
        """As far as can be told without making one."""
        kind = getattr(self.make, "func", self.make)
        return inspect.isclass(kind) and not hasattr(kind, member) and not hasattr(kind, "__getattr__")

    @property
    def only_sells(self) -> bool:
        return self.lacks("select") and not self.lacks("observe")

    def refreshed(self) -> "OwnCode":
        """Loaded again, if a file that it came from has been edited."""
        if all(path.is_file() and path.read_bytes() == source for path, source in self.sources.items()):
            return self
        return replace(load(self.spec), name=self.name)

    def __reduce__(self) -> tuple[Any, ...]:
        if not self.sources:
            return OwnCode, (self.name, self.digest, self.make)
        # No other process can import it by name.
        return _from_source, (self.defined_as, *next(iter(self.sources.items())), self.name)


def own_code(own: Mapping[str, Any] | None) -> dict[str, OwnCode]:
    """From what a caller passes as `own`."""
    if own is None:
        return {}
    if not isinstance(own, Mapping):
        raise InputError('own must map names to classes, as in own={"mine": Mine}.', "own")
    return {name: _code_of(_checked_name(name), make) for name, make in own.items()}


def own_adversary_code(make: Any) -> OwnCode:
    """From what a caller passes as `own_adversary`."""
    if isinstance(make, OwnCode):
        return make
    if isinstance(make, str):
        return load(make, "own_adversary")
    if not callable(make):
        raise InputError(
            'own_adversary must be a class, a function that makes an adversary, or "FILE.py:NAME", '
            f"since each game needs a new one; got {quoted(make)}.",
            "own_adversary",
        )
    name = getattr(getattr(make, "func", make), "__name__", "")
    return OwnCode(name[:_LONGEST_NAME] if name.isidentifier() else "Adversary", digest_of(make), make)


def _code_of(name: str, make: Any) -> OwnCode:
    if isinstance(make, str):
        make = load(make)
    if isinstance(make, OwnCode):
        return make if make.name == name else replace(make, name=name)
    return OwnCode(name, digest_of(make), _checked_maker(name, make))


def _checked_name(name: Any) -> str:
    if (
        not (isinstance(name, str) and 0 < len(name) <= _LONGEST_NAME and name.isprintable())
        or "," in name
        or name != name.strip()
    ):
        raise InputError(
            f"A learner's name must be 1 to {_LONGEST_NAME} characters, with no comma; got {quoted(name)}.", "own"
        )
    return name


def _checked_maker(name: str, make: Any) -> Maker:
    if not callable(make):
        raise InputError(
            f"{name} must be a class or a function that makes a learner or an adversary, "
            "since each run needs a new one.",
            "own",
        )
    return make


def load_all(specs: Iterable[str] | None) -> dict[str, OwnCode]:
    loaded: dict[str, OwnCode] = {}
    for code in map(load, specs or ()):
        if loaded.setdefault(code.name, code) is not code:
            raise InputError(f"--own names {code.name} twice. Results go under that name, so rename one.", "own")
    return loaded


def load(spec: str, field: str = "own") -> OwnCode:
    """From FILE.py:NAME."""
    file, _, name = spec.rpartition(":")
    if not file or not name.isidentifier():
        flag = "--" + field.replace("_", "-")
        raise InputError(f"{flag} takes FILE.py:NAME, such as mine.py:Mine; got {quoted(spec, 200)}.", field)
    try:
        source = Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {quoted(file, 200)}: {error.strerror}.", field) from None
    return _from_source(name, Path(file).resolve(), source)


def _from_source(name: str, path: Path, source: bytes, label: str | None = None) -> OwnCode:
    module, folder = ModuleType(f"_own_{digest_of(str(path), source)}"), Folder(path.parent)
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # where dataclasses and inspect look for it
    linecache.checkcache()
    with folder.loading(), _adversaries_kept_in(folder):
        try:
            exec(compile(source, path, "exec"), vars(module))
        except FAULTS as error:
            what, where = raised(error)
            raise InputError(f"{name} cannot be loaded: {what} ({where or path.name}).", "own") from error
        sources = {path: source} | folder.sources(source)
    if not hasattr(module, name):
        classes = [
            key for key, value in vars(module).items() if inspect.isclass(value) and value.__module__ == module.__name__
        ]
        instead = f" It has: {', '.join(classes)}." if classes else ""
        raise InputError(f"{path.name} defines no {name}.{instead}", "own")
    make = _checked_maker(name, getattr(module, name))
    return OwnCode(_checked_name(label or name), digest_of(name, *sources.values()), make, sources, folder, name)


@contextmanager
def _adversaries_kept_in(folder: Folder) -> Iterator[None]:
    """A user's file may register adversaries, which must find its helpers too."""
    catalogues = [(known, dict(known)) for known in (ARM_ADVERSARIES, INTERVAL_ADVERSARIES, BUYER_STREAMS)]
    yield
    for known, before in catalogues:
        for name, adversary in known.items():
            if adversary is not before.get(name):
                known[name] = replace(adversary, build=folder.entered()(adversary.build))

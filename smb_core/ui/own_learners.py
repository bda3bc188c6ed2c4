"""The users' own learners and adversary that the command line brought to this server."""

import threading
from collections.abc import Mapping

from smb_core.experiments.settings import Settings
from smb_core.own.code import OwnCode
from smb_core.support.errors import InputError

_LOADED: dict[str, OwnCode] = {}
_ADVERSARY: dict[str, OwnCode] = {}
_LOCK = threading.Lock()


def add_own_learners(own: Mapping[str, OwnCode]) -> None:
    Settings(own=own)  # which refuses a built-in learner's name
    _LOADED.update(own)


def add_own_adversary(code: OwnCode) -> None:
    _ADVERSARY.clear()
    _ADVERSARY[code.name] = code


def own_learners() -> tuple[dict[str, OwnCode], list[str]]:
    """Each as its file now stands, and a message for any that no longer loads."""
    return _refreshed(_LOADED)


def own_adversary() -> tuple[OwnCode | None, list[str]]:
    """As its file now stands, or a message if it no longer loads."""
    present, problems = _refreshed(_ADVERSARY)
    return next(iter(present.values()), None), problems


def _refreshed(loaded: dict[str, OwnCode]) -> tuple[dict[str, OwnCode], list[str]]:
    present, problems = {}, []
    with _LOCK:
        for name, code in loaded.items():
            try:
                present[name] = loaded[name] = code.refreshed()
            except InputError as error:
                problems.append(str(error))
    return present, problems


def with_own_learners(ready: Settings) -> Settings:
    """Ready-made settings, joined by the users' learners that can play its game."""
    able = ready.replace(own=own_learners()[0])
    return able.replace(learners=[*able.learners, *(name for name in able.own if name in able.roster)])

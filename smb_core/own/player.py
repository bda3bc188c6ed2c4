"""An object of a user's at play. Whatever it does wrong becomes a message that says where."""

import inspect
import operator
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from smb_core.own.arguments import Arguments
from smb_core.own.code import OwnCode
from smb_core.own.faults import FAULTS, raised, source_of
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError, quoted
from smb_core.tree import Tree

_WANTS_COINS = re.compile(r"\b0 or 1\b|\bbinary\b|\bbernoulli\b", re.IGNORECASE)


class OwnError(InputError):
    """A fault in a user's code."""


class OwnLearnerError(OwnError):
    learner = ""


class OwnObject(ABC):
    """Whoever calls `player` itself must hold `code.running()`."""

    calls: ClassVar[Mapping[str, str]]  # its methods, and how each is called

    def __init__(self, code: OwnCode, k: int, **keywords: Any) -> None:
        self.code, self.name = code, code.name
        self.arguments = Arguments(code.make, {"k": k, **keywords})
        with code.running():
            try:
                self.player = code.make(**self.arguments.passed)
            except FAULTS as error:
                offer = ""
                if isinstance(error, TypeError):
                    offer = (
                        f" It is given those of k, {', '.join(keywords)} that it names, where k is the number of arms."
                        " Rename its parameters to these, and give any others a default."
                    )
                raise self.failure(error, "before round 1", offer) from error

    def has(self, member: str) -> bool:
        """Without running a property, whose own errors must not pass for its absence."""
        try:
            return inspect.getattr_static(self.player, member) is not None
        except AttributeError:
            with self.code.running():
                return hasattr(self.player, member)

    def failure(self, error: BaseException, when: str, advice: str = "") -> OwnError:
        if isinstance(error, OwnError):
            return error
        what, where = raised(error)
        if not where and (called := re.search(rf"\.({'|'.join(self.calls)})\(\)", what)):  # with other arguments
            where, advice = source_of(self.player, called[1]), f" It is called as {self.calls[called[1]]}."
        advice += self._advice_on(what)
        return self._error(f"failed {when}{f' ({where})' if where else ''}: {what.rstrip('.')}.{advice}")

    def refusal(self, member: str, when: str, fault: str) -> OwnError:
        where = source_of(self.player, member)
        if member not in self.calls and inspect.isfunction(inspect.getattr_static(self.player, member, None)):
            fault = f"{member} must be an attribute or a property, and is a method"
        return self._error(f"failed {when}{f' ({where})' if where else ''}: {fault}.")

    def _advice_on(self, raised: str) -> str:
        return ""

    def _error(self, what: str) -> OwnError:
        return self._make_error(" ".join([f"{self.name} {what}", *self.arguments.notes_on("k", "It")]))

    @abstractmethod
    def _make_error(self, message: str) -> OwnError: ...

    def read(self, member: str, when: str) -> Any:
        try:
            with self.code.running():
                return getattr(self.player, member)
        except FAULTS as error:
            raise self.failure(error, when) from error


class OwnPlayer(OwnObject):
    """A learner or a seller."""

    calls = {"select": "select()", "update": "update(loss)", "observe": "observe(revenue)"}  # noqa: RUF012

    def __init__(self, code: OwnCode, k: int, **keywords: Any) -> None:
        self.tree = Tree(k)
        super().__init__(code, k, **keywords)

    def _advice_on(self, raised: str) -> str:
        return " If it needs losses of 0 or 1, set feedback to coin." if _WANTS_COINS.search(raised) else ""

    def _make_error(self, message: str) -> OwnError:
        error = OwnLearnerError(message, "own")
        error.learner = self.name
        return error

    def require(self, *members: str) -> None:
        if missing := [member for member in members if not self.has(member)]:
            raise self._error(
                f"has no {' or '.join(missing)}. A learner needs select and update; "
                "in pricing, prices and observe will do instead."
            )

    def whole(self, value: Any, member: str, highest: int, when: str) -> int:
        try:
            number = -1 if isinstance(value, bool) else operator.index(value)
        except TypeError:
            number = -1
        if not 0 <= number <= highest:
            gave = "select() returned" if member == "select" else f"{member} is"
            raise self.refusal(
                member, when, f"{gave} {quoted(value)}, and it must be a whole number from 0 to {highest}"
            )
        return number

    def probabilities(self, when: str) -> Floats:
        given, arms = self.read("probabilities", when), self.tree.arms
        try:
            p = np.array(given, dtype=float)
        except (TypeError, ValueError):
            p = np.empty(0)
        if p.shape != (arms,):
            fault = f"must be a list of {arms} numbers, one for each arm; got {quoted(given)}"
        elif not p.min() >= 0:
            fault = f"has {p[np.argmin(p >= 0)]:g} for arm {np.argmin(p >= 0)}"
        elif not abs(p.sum() - 1) < 1e-5:
            fault = f"must add up to 1, not {p.sum():.7g}"
        else:
            return p
        raise self.refusal("probabilities", when, f"probabilities {fault}")

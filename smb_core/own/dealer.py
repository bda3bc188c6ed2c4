"""One of a user's adversaries at play. Whatever it does wrong becomes a message that says where and when."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from smb_core.own.code import OwnCode
from smb_core.own.faults import FAULTS
from smb_core.own.player import OwnError, OwnObject
from smb_core.support.arrays import Floats
from smb_core.support.errors import quoted

_MOST_ROUNDS, _MOST_LOSSES = 2048, 2**20  # in one chunk


@dataclass(frozen=True)
class Recipe:
    """What an adversary is made from. Equal recipes give equal adversaries."""

    code: OwnCode
    k: int
    rounds: int
    seed: int
    places: Any = None  # on a map
    distances: Floats | None = field(default=None, compare=False)

    @property
    def chunk(self) -> int:
        return min(_MOST_ROUNDS, _MOST_LOSSES // self.k)


class OwnAdversaryError(OwnError):
    def __init__(self, message: str, field: str = "own_adversary") -> None:
        super().__init__(message, field)


class Dealer(OwnObject):
    """Whoever calls `deal` must hold `code.running()`, and be inside `dealing`."""

    calls = {"losses": "losses()", "observe": "observe(arm)"}  # noqa: RUF012

    def __init__(self, recipe: Recipe) -> None:
        on_map = {} if recipe.distances is None else {"distances": recipe.distances}
        super().__init__(recipe.code, recipe.k, rounds=recipe.rounds, seed=recipe.seed, **on_map)
        if not self.has("losses"):
            raise self._error("has no losses. An adversary needs losses(), and observe(arm) if it reacts.")
        if not callable(self.read("losses", "before round 1")):
            raise self.refusal("losses", "before round 1", "losses must be a method, which is called once a round")
        self._k, self._reacts = recipe.k, self.has("observe")
        self.start, self.rows = 0, np.empty((0, recipe.k))

    def _make_error(self, message: str) -> OwnError:
        return OwnAdversaryError(message)

    @contextmanager
    def dealing(self, start: int, count: int) -> Iterator[None]:
        """Leaves those rounds' losses in `rows`. Checking them all at the end is quicker than round by round."""
        self.start, self.rows = start, np.zeros((count, self._k))
        yield
        self._check_rows()

    def deal(self, t: int, arm: int) -> float:
        self._ask(t)
        loss: float = self.rows.item(t - self.start, arm)
        if not 0.0 <= loss <= 1.0:
            self._check_rows()
        if self._reacts:
            try:
                self.player.observe(arm)
            except FAULTS as error:
                raise self.failure(error, _when(t)) from error
        return loss

    def deal_to(self, arm: int, start: int, stop: int) -> Floats:
        """The losses of an arm that is held for those rounds."""
        with self.dealing(start, stop - start):
            return np.array([self.deal(t, arm) for t in range(start, stop)])

    def deal_unplayed(self, start: int, stop: int) -> Floats:
        with self.dealing(start, stop - start):
            for t in range(start, stop):
                self._ask(t)
        return self.rows

    def _ask(self, t: int) -> None:
        try:
            given = self.player.losses()
        except FAULTS as error:
            raise self.failure(error, _when(t)) from error
        try:
            if len(given) == self._k and not isinstance(given, str):
                self.rows[t - self.start] = given
                return
        except (TypeError, ValueError, OverflowError):
            pass
        self._check_rows()
        is_list = isinstance(given, list | tuple) or (isinstance(given, np.ndarray) and given.ndim == 1)
        gave = f"{len(given):,}" if is_list and len(given) != self._k else quoted(given)
        raise self.refusal(
            "losses", _when(t), f"losses() must return {self._k:,} numbers, one for each arm; got {gave}"
        )

    def _check_rows(self) -> None:
        if not (self.rows.min(initial=0) >= 0 and self.rows.max(initial=0) <= 1):
            row, arm = np.argwhere(~((self.rows >= 0) & (self.rows <= 1)))[0]
            fault = f"losses() gave {self.rows[row, arm]} for arm {arm}, and a loss must be from 0 to 1"
            raise self.refusal("losses", _when(self.start + row), fault)


def _when(t: int) -> str:
    return f"in round {t + 1:,}"

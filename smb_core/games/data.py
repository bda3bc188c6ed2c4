"""Users' own data, checked and ready to play: a table of losses, or a list of buyers."""

import hashlib
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from smb_core.arrays import Floats, Ints
from smb_core.errors import InputError
from smb_core.fields import Number
from smb_core.learners.base import MAX_ARMS
from smb_core.pricing.market import MAX_PATIENCE

MAX_CELLS = 2_000_000
MAX_PRICE = Number("max_price", "Highest price", "The top of the price grid.", 1.0, 1e-6, 1e12)


class Data:
    """`notes` say what was done to the numbers on the way in, and stay with every result."""

    rows: int
    name: str
    notes: tuple[str, ...]

    def _identity(self) -> tuple[object, ...]:
        raise NotImplementedError

    @cached_property
    def digest(self) -> str:
        parts = (part.tobytes() if isinstance(part, np.ndarray) else ascii(part).encode() for part in self._identity())
        return hashlib.sha256(b"|".join(parts)).hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Data) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r}, {self.rows:,} rows>"


def _numbers(values: ArrayLike, field: str, dimensions: int, high: float) -> Floats:
    try:
        array = np.array(values, dtype=float, order="C", ndmin=dimensions)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{field} must be numbers, in rows of equal length.", field) from None
    if array.ndim != dimensions or not 0 < array.size <= MAX_CELLS:
        shape = "a list" if dimensions == 1 else "a table"
        raise InputError(f"{field} must be {shape} of 1 to {MAX_CELLS:,} numbers.", field)
    outside = np.argwhere(~((array >= 0) & (array <= high)))
    if len(outside):
        place = ", column ".join(str(index + 1) for index in outside[0])
        raise InputError(f"{field} must be from 0 to {high:g}; row {place} has {array[*outside[0]]:g}.", field)
    return array


class LossTable(Data):
    """Losses in [0, 1], a row per round and a column per arm."""

    def __init__(
        self, losses: ArrayLike, arm_names: Sequence[str] = (), name: str = "Your losses", notes: Sequence[str] = ()
    ) -> None:
        self.losses = _numbers(losses, "losses", 2, 1)
        self.rows, self.arms = self.losses.shape
        if not 2 <= self.arms <= MAX_ARMS:
            raise InputError(f"losses need 2 to {MAX_ARMS:,} columns, one per arm; got {self.arms:,}.", "losses")
        if len(arm_names) not in (0, self.arms):
            raise InputError(f"arm_names must name all {self.arms} arms; got {len(arm_names)}.", "arm_names")
        self.arm_names, self.name, self.notes = tuple(map(str, arm_names)), name, tuple(notes)

    def _identity(self) -> tuple[object, ...]:
        return self.losses, self.arms, self.arm_names, self.name, self.notes


class BuyerTable(Data):
    """Values from 0 to `max_price`, a buyer per day, and optionally each buyer's patience in days."""

    def __init__(
        self,
        values: ArrayLike,
        patience: ArrayLike | None = None,
        max_price: float = 1.0,
        currency: str = "",
        name: str = "Your buyers",
        notes: Sequence[str] = (),
    ) -> None:
        self.max_price: float = MAX_PRICE.check(max_price)
        self.values = _numbers(values, "values", 1, self.max_price)
        self.rows = len(self.values)
        self.patience: Ints | None = None
        if patience is not None:
            days = _numbers(patience, "patience", 1, MAX_PATIENCE)
            if len(days) != self.rows or np.any(days % 1):
                raise InputError("patience must be a whole number of days for each buyer.", "patience")
            self.patience = days.astype(np.int16)
        if len(currency) > 8 or not currency.isprintable():
            raise InputError("currency must be a sign or code of at most 8 characters.", "currency")
        self.currency, self.name, self.notes = currency, name, tuple(notes)

    def _identity(self) -> tuple[object, ...]:
        return self.values, self.patience, self.max_price, self.currency, self.name, self.notes

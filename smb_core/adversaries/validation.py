"""What an adversary builds is checked, since the compiled loops read it without looking."""

from typing import Any

import numpy as np

from smb_core.adversaries.sequence import LossSequence, Trap
from smb_core.adversaries.valleys import Valleys
from smb_core.support.arrays import Bools, Floats
from smb_core.support.errors import InputError, quoted


class _Faults:
    def __init__(self, adversary: str | None) -> None:
        self._adversary = adversary

    def require(self, holds: Any, wanted: str) -> None:
        if not holds:
            raise InputError(f"The adversary {quoted(self._adversary)} must give {wanted}.", "adversary")

    def numbers(
        self, values: Any, what: str, shape: tuple[int | None, ...], low: float = -np.inf, high: float = np.inf
    ) -> Any:
        """None in `shape` stands for any length."""
        array = np.asarray(values)
        self.require(array.dtype.kind in "biuf", f"numbers as its {what}")
        fits = array.ndim == len(shape) and all(
            size == (wanted or size or 1) for size, wanted in zip(array.shape, shape, strict=True)
        )
        wanted = " × ".join("n" if size is None else f"{size:,}" for size in shape)
        self.require(fits, f"{wanted} {what}; got {' × '.join(f'{size:,}' for size in array.shape) or 'one number'}")
        ends = float(array.min()), float(array.max())
        within = "finite" if np.isinf(high) else f"from {low:g} to {high:g}"
        for end in ends:
            self.require(np.isfinite(end) and low <= end <= high, f"{what} that are {within}; got {end:g}")
        return array


def valid_losses(built: Any, adversary: str | None, arms: int, rounds: int) -> LossSequence:
    faults = _Faults(adversary)
    faults.require(isinstance(built, LossSequence), f"a LossSequence; got {type(built).__name__}")
    if isinstance(built, Trap):  # its rows are its own work, and too many to read
        faults.require(len(built.means) == arms, f"a trap for {arms:,} arms")
        faults.numbers(built.phase, "phases", (rounds,), 0, arms - 1)
        return built
    means = np.ascontiguousarray(faults.numbers(built.means, "mean losses", (None, arms), 0, 1), float)
    phase = np.ascontiguousarray(faults.numbers(built.phase, "phases", (rounds,), 0, len(means) - 1), np.int32)
    noise = np.ascontiguousarray(faults.numbers(built.noise, "noise values", (rounds,)), float)
    return LossSequence(means, phase, noise)


def valid_valleys(built: Any, adversary: str | None) -> Valleys:
    faults = _Faults(adversary)
    faults.require(isinstance(built, Valleys), f"Valleys; got {type(built).__name__}")
    centres = faults.numbers(built.centres, "centres", (None, None), 0, 1)
    faults.numbers(built.lifts, "lifts", (centres.shape[1],), -0.2, 1)
    faults.numbers([built.slope], "slopes", (1,), 0, 1e9)
    return built


def valid_stream(built: Any, adversary: str | None, days: int) -> tuple[Floats, Bools, list[int]]:
    """The values, who may wait, and the days on which a new phase begins."""
    faults = _Faults(adversary)
    faults.require(
        isinstance(built, tuple | list) and len(built) in (2, 3), "the buyers' values, and which of them may wait"
    )
    may_wait = np.asarray(built[1])
    faults.numbers(np.atleast_1d(may_wait), "flags for waiting", (days if may_wait.ndim else 1,), 0, 1)
    values = np.ascontiguousarray(faults.numbers(built[0], "values", (days,), 0, 1), float)
    changes = built[2] if len(built) == 3 else []
    if np.size(changes):
        faults.numbers(changes, "first days of phases", (None,), 0, days)
    return values, may_wait.astype(bool), sorted(set(map(int, changes)) - {0, days})

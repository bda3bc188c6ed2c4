"""Users' own data, checked and ready to play: a table of losses, a list of buyers, or phases of either."""

import hashlib
import warnings
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from smb_core.fields import Number
from smb_core.games.phases import PHASES_NAME, checked_starts
from smb_core.learners.base import MAX_ARMS
from smb_core.pricing.market import MAX_PATIENCE
from smb_core.support.arrays import Bools, Floats, Ints
from smb_core.support.errors import InputError, quoted
from smb_core.support.summaries import SUMMARY_WORD, Label, last_row_summary, summary_columns

PROFILE_NAME = "Your profile"
MAX_CELLS = 2_000_000
MAX_PRICE = Number("max_price", "Highest price", "The top of the price grid.", 1.0, 1e-6, 1e12)
_PULLS = Number("pulls", "Pulls", "The length of a log.", 0, 0, 2**53, True)
_OLD_ADVICE = "; --rewards (Higher is better, in the app) reverses that"  # in readings that older releases stored


class ReadingNote(UserWarning):
    """How a table was read, where that took any judgement."""


class Data(ABC):
    """`notes` say what was done to the numbers on the way in, and `reading` which columns of a file they came from.

    Both stay with every result. Only `notes` count towards the digest, by which links and sweeps know the data.
    """

    rows: int
    name: str
    notes: tuple[str, ...]
    reading: tuple[str, ...] = ()
    reading_notes: tuple[str, ...] = ()  # the details, said only when the file is read
    pulls = 0  # the length of the log that it holds the means of, if it does
    starts: tuple[float, ...] = ()  # if its rows are phases, the share of the run at which each begins

    @property
    def length(self) -> int | None:
        """The number of rounds that it is made for. Phases suit any."""
        return None if self.starts else self.pulls or self.rows

    @property
    def phase_rows(self) -> Floats:
        """Numbers from 0 to 1, a row for each phase, from which `Game.phased` makes it again."""
        raise AttributeError(f"A {type(self).__name__} has no phases.")

    @abstractmethod
    def _identity(self) -> tuple[object, ...]:
        """The parts that the digest covers."""

    def __setstate__(self, parts: dict[str, Any]) -> None:
        """Arrays rest on bytes, which nothing can write to: a table never changes behind its digest."""
        for name, part in parts.items():
            if isinstance(part, np.ndarray):
                part = np.frombuffer(part.tobytes(), part.dtype).reshape(part.shape)
            elif name == "reading":
                part = tuple(sentence.replace(_OLD_ADVICE, "") for sentence in part)
            vars(self)[name] = part

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A {type(self).__name__} cannot be changed; make a new one.")

    @cached_property
    def digest(self) -> str:
        """A short fingerprint of the table, by which links and sweeps recognise it."""
        parts = (part.tobytes() if isinstance(part, np.ndarray) else ascii(part).encode() for part in self._identity())
        return hashlib.sha256(b"|".join(parts)).hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Data) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r}, {self.rows:,} {'phases' if self.starts else 'rows'}>"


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
        cell = ", column ".join(str(index + 1) for index in outside[0])
        raise InputError(f"{field} must be from 0 to {high:g}; row {cell} has {array[*outside[0]]:g}.", field)
    return array


def is_pandas(value: Any, dimensions: int) -> bool:
    return hasattr(value, "iloc") and value.ndim == dimensions


def labels_of(labels: Any) -> list[str]:
    """Nothing for labels that only count from 0."""
    return [] if list(labels) == list(range(len(labels))) else list(map(str, labels))


def _check_columns(frame: Any, field: str) -> None:
    for column, kind in frame.dtypes.items():
        try:
            if kind.kind in "mM":
                raise TypeError
            if kind.kind not in "biuf":
                np.array(frame[column], dtype=float)
        except (TypeError, ValueError):
            advice = "Drop it, or make it the index."
            raise InputError(f"{field} must be numbers, and column {quoted(column)} is not. {advice}", field) from None


def _check_last_row(frame: Any, values: Floats, field: str) -> None:
    """As after `frame.loc["Total"] = frame.sum()`."""
    if len(frame) < 3:
        return
    before, last = frame.index[-2:]
    label: Label = "odd" if isinstance(last, str) != isinstance(before, str) else "usual"
    if isinstance(last, str) and SUMMARY_WORD.search(last) and not SUMMARY_WORD.search(str(before)):
        label = "named"
    summary = last_row_summary(values, label)
    if summary and summary.is_sure:
        found = f"The last row, {quoted(last)}, looks like the {summary.statistic} of the rows before it"
        raise InputError(f"{found}. Drop it; if it is data, pass an array in place of the DataFrame.", field)


def _check_arms(frame: Any) -> None:
    _check_columns(frame, "losses")
    values, names = np.array(frame, dtype=float), list(map(str, frame.columns))
    if not values.size or not np.isfinite(values).all():
        return  # which is reported later
    _check_last_row(frame, values[:, :40], "losses")
    for column, statistic in summary_columns(names, values).items():
        if SUMMARY_WORD.search(names[column]):
            found = f"Column {quoted(names[column])} is the {statistic} of the others"
            raise InputError(f"{found}. Drop it; if it is an arm, pass an array in place of the DataFrame.", "losses")


class LossTable(Data):
    """Your own losses, to be played in the bandit game as `Settings(data=table)`. A table cannot be changed.

    Parameters
    ----------
    losses
        Numbers from 0 to 1, with a row for each round or phase, and a column for each arm. Lower is better.
    arm_names
        A name for each arm. By default a DataFrame's columns give them.
    name
        What results call this table.
    notes, reading
        Sentences that results repeat: what was done to the numbers, and which columns of a file they came from.
    pulls
        If the one row holds the means of a log, the length of that log. `read_losses` sets it.
    starts
        If the rows are phases, the share of the run from which each holds. The first is 0.

    Examples
    --------
    >>> from smb_core import Settings, run_experiment
    >>> table = LossTable([[0.6, 0.2], [0.3, 0.1]], arm_names=["left", "right"])
    >>> run_experiment(Settings(data=table, rounds=100)).benchmark.action  # the rows are repeated
    1
    >>> phases = LossTable([[0.0, 0.0], [1.0, 0.0]], starts=[0, 0.85])
    >>> run_experiment(Settings(data=phases, rounds=100)).benchmark
    Benchmark(action=1, total=0.0)
    """

    losses: Floats
    arms: int
    arm_names: tuple[str, ...]

    def __init__(
        self,
        losses: ArrayLike,
        arm_names: Sequence[str] = (),
        name: str | None = None,
        notes: Sequence[str] = (),
        *,
        pulls: int = 0,
        reading: Sequence[str] = (),
        starts: ArrayLike | None = None,
    ) -> None:
        given: Any = losses
        if name is None:
            name = "Your losses" if starts is None else PHASES_NAME
        if is_pandas(given, 2):
            _check_arms(given)
            arm_names = arm_names if len(arm_names) else labels_of(given.columns)
        numbers = _numbers(losses, "losses", 2, 1)
        rows, arms = numbers.shape
        if not 2 <= arms <= MAX_ARMS:
            raise InputError(f"losses need 2 to {MAX_ARMS:,} columns, one per arm; got {arms:,}.", "losses")
        if is_pandas(given, 1):
            arm_names = arm_names if len(arm_names) else labels_of(given.index)
            notes = [*notes, f"A Series was read as one round of {arms:,} arms."]
            warnings.warn(f"{notes[-1]} For rounds, pass a DataFrame with a column for each arm.", stacklevel=2)
        if pulls:
            pulls = _PULLS.check(pulls)
        if len(arm_names) not in (0, arms):
            raise InputError(f"arm_names must name all {arms} arms; got {len(arm_names)}.", "arm_names")
        named = {
            "arm_names": tuple(map(str, arm_names)),
            "name": name,
            "notes": tuple(notes),
            "reading": tuple(reading),
        }
        if starts is not None:
            if pulls:
                raise InputError("Give pulls or starts, not both: a log's means have no phases.", "starts")
            self.__setstate__({"starts": checked_starts(starts, rows)})
        self.__setstate__({"losses": numbers, "rows": rows, "arms": arms, "pulls": pulls, **named})

    @property
    def is_drawn(self) -> bool:
        """Whether it is as the stage makes one: a single row, or phases, with no names or notes."""
        if self.starts:
            return self == LossTable(self.losses, starts=self.starts)
        return self.rows == 1 and self == LossTable(self.losses, name=PROFILE_NAME)

    @property
    def phase_rows(self) -> Floats:
        return self.losses

    def _identity(self) -> tuple[object, ...]:
        return self.losses, self.arms, self.arm_names, self.name, self.notes, *self.starts


class BuyerTable(Data):
    """Your own buyers, one for each day, to be played as `Settings(data=table)`. A table cannot be changed.

    Parameters
    ----------
    values
        The most that each buyer would pay, from 0 to `max_price`. A DataFrame gives its columns `value` and `patience`.
    patience
        The whole days that each buyer will wait. Without it, the experiment's settings decide.
    max_price
        The highest price that a seller may ask.
    currency
        A sign or code to show with amounts.
    name
        What results call this table.
    notes, reading
        Sentences that results repeat: what was done to the numbers, and which columns of a file they came from.

    Examples
    --------
    >>> from smb_core import Settings, run_experiment
    >>> table = BuyerTable([30, 80, 90], patience=[0, 2, 1], max_price=100, currency="$")
    >>> run_experiment(Settings(data=table)).benchmark  # two buyers pay 80
    Benchmark(action=80.0, total=160.0)
    """

    values: Floats
    patience: Ints | None
    max_price: float
    currency: str

    def __init__(
        self,
        values: ArrayLike,
        patience: ArrayLike | None = None,
        max_price: float = 1.0,
        currency: str = "",
        name: str = "Your buyers",
        notes: Sequence[str] = (),
        *,
        reading: Sequence[str] = (),
    ) -> None:
        if is_pandas(values, 2):
            values, patience, unused = _buyer_columns(values, patience)
            if unused:
                reading = [*reading, f"Not played: {unused}."]
                warnings.warn(f"{reading[-1]} read_buyers(frame) reads it as it would a file.", ReadingNote, 2)
        top = MAX_PRICE.check(max_price)
        numbers, days = _numbers(values, "values", 1, top), None
        if patience is not None:
            days = _numbers(patience, "patience", 1, MAX_PATIENCE)
            if len(days) != len(numbers) or np.any(days % 1):
                raise InputError("patience must be a whole number of days for each buyer.", "patience")
        if len(currency) > 8 or not currency.isprintable():
            raise InputError("currency must be a sign or code of at most 8 characters.", "currency")
        columns = {"values": numbers, "patience": None if days is None else days.astype(np.int16), "rows": len(numbers)}
        named = {"name": name, "notes": tuple(notes), "reading": tuple(reading)}
        self.__setstate__({**columns, "max_price": top, "currency": currency, **named})

    def _identity(self) -> tuple[object, ...]:
        return self.values, self.patience, self.max_price, self.currency, self.name, self.notes


class BuyerPhases(Data):
    """A market in phases, to be played as `Settings(data=phases)`. Each phase is a mix of two kinds of buyer.

    Each day's buyer is drawn from that day's mix. Prices go up to 1.

    Parameters
    ----------
    values
        The most that each kind would pay, from 0 to 1, with a row for each phase and a column for each kind.
    waits
        Whether each kind waits, in the same shape, or one answer for all. The experiment's settings say how long.
    shares
        The share of the first kind in each phase, or one number for all.
    starts
        The share of the run from which each phase holds. The first is 0.
    name
        What results call these phases.

    Examples
    --------
    >>> from smb_core import Settings, run_experiment
    >>> phases = BuyerPhases([[0.1, 0.1], [1.0, 1.0]], starts=[0, 0.5])
    >>> run_experiment(Settings(data=phases, rounds=1000)).benchmark
    Benchmark(action=1.0, total=500.0)
    """

    values: Floats
    waits: Bools
    shares: Floats
    notes = ()

    def __init__(
        self,
        values: ArrayLike,
        waits: ArrayLike = True,
        shares: ArrayLike = 0.5,
        *,
        starts: ArrayLike = (0,),
        name: str = PHASES_NAME,
    ) -> None:
        numbers = _numbers(values, "values", 2, 1)
        if numbers.shape[1] != 2:
            raise InputError(f"values need 2 columns, one for each kind of buyer; got {numbers.shape[1]:,}.", "values")
        flags = _for_each(_numbers(waits, "waits", 2, 1), numbers.shape, "waits", "kind of buyer in each phase")
        if np.any(flags % 1):
            raise InputError("waits must be true or false for each kind of buyer.", "waits")
        parts = {
            "values": numbers,
            "waits": flags.astype(bool),
            "shares": _for_each(_numbers(shares, "shares", 1, 1), (len(numbers),), "shares", "phase"),
        }
        self.__setstate__({**parts, "starts": checked_starts(starts, len(numbers)), "rows": len(numbers), "name": name})

    @classmethod
    def from_rows(cls, rows: ArrayLike, starts: ArrayLike) -> "BuyerPhases":
        """The inverse of `phase_rows`."""
        numbers = _numbers(rows, "buyers", 2, 1)
        if numbers.shape[1] != 5:
            raise InputError(f"A phase of buyers has 5 numbers; got {numbers.shape[1]:,}.", "buyers")
        return cls(numbers[:, [0, 2]], numbers[:, [1, 3]], numbers[:, 4], starts=starts)

    @property
    def phase_rows(self) -> Floats:
        """For each phase: the first kind's value and whether it waits, the second's, and the first kind's share."""
        return np.column_stack((self.values[:, 0], self.waits[:, 0], self.values[:, 1], self.waits[:, 1], self.shares))

    def _identity(self) -> tuple[object, ...]:
        return self.values, self.waits, self.shares, self.name, self.starts


def _for_each(given: Floats, shape: tuple[int, ...], field: str, what: str) -> Floats:
    try:
        return np.broadcast_to(given, shape)
    except ValueError:
        raise InputError(f"{field} must have one entry for each {what}, or one for all.", field) from None


def _buyer_columns(frame: Any, patience: Any) -> tuple[Any, Any, str]:
    """The values, the patience, and the names of the other columns."""
    columns = {str(column).strip().lower(): column for column in frame.columns}
    value = columns.get("value", columns.get("values", frame.columns[0] if frame.shape[1] == 1 else None))
    if value is None:
        found = ", ".join(quoted(column) for column in frame.columns[:8])
        raise InputError(f"No column is named 'value'. The DataFrame has: {found}. Try read_buyers(frame).", "values")
    used = [value]
    if patience is None and "patience" in columns:
        used.append(columns["patience"])
        patience = frame[used[-1]]
    if all(kind.kind in "iuf" for kind in frame[used].dtypes):
        _check_last_row(frame, np.array(frame[used], dtype=float), "values")
    return frame[value], patience, ", ".join([quoted(column) for column in frame.columns if column not in used][:8])

"""Descriptions of single settings. Checks, flags, link parameters and controls all follow from them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from numbers import Real
from typing import Any

import numpy as np

from smb_core.support.errors import InputError, quoted

AUTO = "auto"


class Change(Enum):
    """What can outdate a setting, so that it goes back to its default."""

    GAME = auto()
    SOURCE = auto()  # another adversary or table, or none
    TABLE = auto()  # a new table that has a length of its own
    LOSSES = auto()  # a new table of losses
    LOG = auto()  # a new table of a log's means
    WAITS = auto()  # a new table of buyers that says how long each waits
    PLACES = auto()  # the user's own are given
    RATE = auto()  # SMB's is given, in either way


@dataclass(frozen=True)
class Field(ABC):
    name: str
    label: str
    help: str
    default: Any
    reset_by: tuple[Change, ...] = field(default=(Change.GAME,), kw_only=True)

    @property
    @abstractmethod
    def expects(self) -> str:
        """What a value must be, as in “k must be …”."""

    @abstractmethod
    def check(self, value: Any) -> Any:
        """The value in its plain form, or an `InputError` that names the field and its range."""

    def parse(self, text: str) -> Any:
        return self.check(text.strip())

    def format(self, value: Any) -> str:
        """The inverse of `parse`."""
        return str(value)

    def refusal(self, value: Any) -> InputError:
        return InputError(f"{self.name} must be {self.expects}; got {quoted(value)}.", self.name)


@dataclass(frozen=True)
class Number(Field):
    low: float
    high: float
    whole: bool = False
    step: float | None = None
    allows_auto: bool = False
    rounded: bool = False  # NumPy's floats are rounded, as a computed horizon needs

    @property
    def expects(self) -> str:
        low, high = (f"{end:,.0f}" if end == int(end) else f"{end:g}" for end in (self.low, self.high))
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {low} to {high}" + (f", or {AUTO}" if self.allows_auto else "")

    def check(self, value: Any) -> Any:
        if self.allows_auto and isinstance(value, str) and value == AUTO:
            return AUTO
        value = value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value
        if isinstance(value, Decimal) and value.is_finite():
            value = float(value)
        if self.whole and isinstance(value, np.floating) and np.isfinite(value):
            value = round(value) if self.rounded or abs(value - round(value)) < 1e-9 * abs(value) else value
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if not (is_number and self.low <= value <= self.high) or (self.whole and value != int(value)):
            raise self.refusal(value)
        return int(value) if self.whole else float(value)

    def parse(self, text: str) -> Any:
        for convert in (int, float):  # int first, so that a long seed keeps every digit
            try:
                number = convert(text)
            except ValueError:
                continue
            return self.check(number)
        return super().parse(text)

    def format(self, value: Any) -> str:
        return str(value).removesuffix(".0")


@dataclass(frozen=True)
class Choice(Field):
    options: Mapping[str, str]  # name -> label

    @property
    def expects(self) -> str:
        return "one of " + ", ".join(self.options)

    def check(self, value: Any) -> Any:
        if not isinstance(value, str) or value not in self.options:
            raise self.refusal(value)
        return value


@dataclass(frozen=True)
class Choices(Field):
    options: Mapping[str, str]

    @property
    def expects(self) -> str:
        return "one or more of " + ", ".join(self.options)

    def check(self, value: Any) -> Any:
        if not isinstance(value, Iterable):
            raise self.refusal(value)
        names = [name.strip() for name in value.split(",")] if isinstance(value, str) else list(value)
        if not names or not all(isinstance(name, str) and name in self.options for name in names):
            raise self.refusal(value)
        return tuple(name for name in self.options if name in names)

    def format(self, value: Any) -> str:
        return ",".join(value)


@dataclass(frozen=True)
class Flag(Field):
    @property
    def expects(self) -> str:
        return "true or false"

    def check(self, value: Any) -> Any:
        value = value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value
        if not isinstance(value, bool | np.bool_):
            raise self.refusal(value)
        return bool(value)

    def parse(self, text: str) -> Any:
        words = {"true": True, "1": True, "false": False, "0": False}
        return self.check(words.get(text.strip().lower(), text))

    def format(self, value: Any) -> str:
        return "true" if value else "false"


@dataclass(frozen=True)
class Text(Field):
    @property
    def expects(self) -> str:
        return "text"

    def check(self, value: Any) -> Any:
        if not isinstance(value, str):
            raise self.refusal(value)
        return value


def by_name(*fields: Field) -> dict[str, Field]:
    return {one.name: one for one in fields}

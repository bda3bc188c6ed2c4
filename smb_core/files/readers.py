"""Loss tables and buyer lists, from CSV, TSV or xlsx."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from smb_core.arrays import Floats
from smb_core.errors import InputError, quoted
from smb_core.fields import Flag
from smb_core.files.cells import CURRENCY, is_date, is_number, is_word, read_number
from smb_core.files.layout import counts_up, read_table
from smb_core.files.source import Source
from smb_core.files.table import Column, Dialect, Table
from smb_core.games.data import MAX_PRICE, BuyerTable, Data, LossTable
from smb_core.pricing.market import MAX_PATIENCE

REWARDS = Flag("rewards", "Higher is better", "The numbers are rewards: the loss is 1 minus the reward.", False)
RESCALE = Flag("rescale", "Rescale to [0, 1]", "Map the table's smallest number to 0 and its largest to 1.", False)

LOSS_TEMPLATE = "round,left,middle,right\n1,0.2,0.6,0.25\n2,0.3,0.5,0.2\n3,0.1,0.7,0.3\n4,0.25,0.55,0.15\n"
BUYER_TEMPLATE = "value,patience\n0.9,3\n0.45,0\n0.7,5\n0.3,1\n0.65,2\n"

_UNIT = r"\s*([(\[][^;,\t]*[)\]]|in [^;,\t|]+|\W)?"
_VALUE = re.compile(rf"(?:# ?)?values?{_UNIT}(?<![;,|\t])", re.IGNORECASE)
_PATIENCE = re.compile(r"patience\b.*|patience_days", re.IGNORECASE)
_LABEL_NAME = re.compile(
    r"(round|row|day|date|datum|time|timestamp|datetime|index|step|period|week|month|year|unnamed: 0)"
    r"([ _]?(no\.?|number|#|id))?|notes?|comments?|remarks?|#",
    re.IGNORECASE,
)
_MAYBE_LABEL_NAME = re.compile(r"|t|n|i|id|no\.?|nr\.?", re.IGNORECASE)

Kind = TypeVar("Kind", bound=Data)


@dataclass(frozen=True)
class Parsed(Generic[Kind]):
    """The data, how the file was read, and the file's row number for each row of the data."""

    data: Kind
    notes: list[str]
    row_numbers: list[int]


def read_losses(source: Source, *, rewards: bool = False, rescale: bool = False, **dialect: Any) -> LossTable:
    """A row per round and a column per arm. `dialect` takes decimal, header, encoding and sheet."""
    return parse_losses(source, _name_of(source), Dialect(**dialect), rewards, rescale).data


def read_buyers(source: Source, *, max_price: float | None = None, currency: str = "", **dialect: Any) -> BuyerTable:
    """A `value` column, and perhaps `patience`. `dialect` takes decimal, header, encoding and sheet."""
    return parse_buyers(source, _name_of(source), Dialect(**dialect), max_price, currency).data


def _name_of(source: Source) -> str:
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return Path(path).name if isinstance(path, str | os.PathLike) else "Your data"


def parse_losses(source: Source, name: str, dialect: Dialect, rewards: bool, rescale: bool) -> Parsed[LossTable]:
    table = read_table(source, dialect)
    arms = _without_labels(table)
    if len(arms) < 2:
        raise InputError(f"A loss table needs a column for each of at least 2 arms; found {len(arms)}.")
    values, _ = table.numbers(arms)
    done = []
    if rescale:
        low, high = float(values.min()), float(values.max())
        if not 0 < high - low < np.inf:
            raise InputError(f"The numbers run from {low:g} to {high:g}, which cannot be rescaled.", "rescale")
        values = (values - low) / (high - low)
        done.append(f"The numbers were rescaled from [{low:g}, {high:g}] to [0, 1].")
    table.require((values >= 0) & (values <= 1), arms, "is outside [0, 1]. Correct it, or turn on rescale.", "rescale")
    if rewards:
        values = 1 - values
        done.append("The numbers are rewards: each loss is 1 minus the reward.")
    names = [arm.name or str(index) for index, arm in enumerate(arms)] if table.has_header else []
    return Parsed(LossTable(values, names, name, done), table.notes, table.row_numbers)


def parse_buyers(
    source: Source,
    name: str,
    dialect: Dialect,
    max_price: float | None,
    currency: str,
    max_patience: int = MAX_PATIENCE,
) -> Parsed[BuyerTable]:
    table = read_table(source, dialect, _VALUE)
    value, patience = _buyer_columns(table)
    values, written_in = table.numbers([value])
    table.require(values >= 0, [value], "is negative.")
    top = 1.0 if max_price is None else MAX_PRICE.check(max_price)
    cause = f"is above the highest price, {top:g}. Set max price to at least {values.max():.15g}."
    table.require(values <= top, [value], cause, "max_price")
    days = None
    if patience is not None:
        days = table.numbers([patience])[0]
        cause = f"is not a whole number of days from 0 to the longest patience, {max_patience:,}."
        table.require((days >= 0) & (days <= max_patience) & (days % 1 == 0), [patience], cause, "patience")
        days = days[:, 0]
    in_header = CURRENCY.search(value.name)
    currency = currency or written_in or (in_header[0] if in_header else "")
    buyers = BuyerTable(values[:, 0], days, top, currency, name)
    return Parsed(buyers, list(dict.fromkeys(table.notes)), table.row_numbers)


def _buyer_columns(table: Table) -> tuple[Column, Column | None]:
    if not table.has_header:
        columns = _without_labels(table) if len(table.columns) > 1 else table.columns
        if len(columns) not in (1, 2):
            raise InputError(f"There are {len(columns)} columns of numbers. Add a header that names one 'value'.")
        table.notes.append(
            " ".join(f"Read {c} as {role}." for c, role in zip(columns, ("value", "patience"), strict=False))
        )
        return columns[0], columns[1] if len(columns) == 2 else None
    values, patience = ([c for c in table.columns if name.fullmatch(c.name)] for name in (_VALUE, _PATIENCE))
    if not values:
        found = ", ".join(quoted(column.name) for column in table.columns[:8])
        raise InputError(f"No column is named 'value'. The header has: {found}.")
    for same in (values, patience):
        if len(same) > 1:
            raise InputError(f"The header names the same thing in {same[0]} and {same[1]}. Keep one.")
    unused = [str(column) for column in table.columns if column not in values + patience]
    if unused:
        table.notes.append(f"Not used: {', '.join(unused[:8])}{' and more' * (len(unused) > 8)}.")
    return values[0], patience[0] if patience else None


def _without_labels(table: Table) -> list[Column]:
    kept: list[Column] = []
    for column in table.columns:
        if _holds_labels(column, table.has_header, leading=not kept):
            table.notes.append(f"Skipped {column}: it labels the rows.")
        else:
            kept.append(column)
    return kept


def _holds_labels(column: Column, has_header: bool, leading: bool) -> bool:
    """Dates, row numbers and the like. A column of numbers with a typo in it must not pass for one."""
    cells = column.cells
    if _LABEL_NAME.fullmatch(column.name):
        numbers = _numbers(column)  # an arm may be called "index", but then its numbers go up and down
        return numbers is None or not np.any(numbers % 1) or abs(np.sign(np.diff(numbers)).sum()) == len(cells) - 1
    if is_date(cells[0]) and not any(map(is_number, cells)):
        return True
    if not leading:
        return False
    if counts_up(cells) or (len(cells) > 2 and all(map(is_word, cells)) and len(set(cells)) == len(cells)):
        return True
    numbers = _numbers(column) if has_header and _MAYBE_LABEL_NAME.fullmatch(column.name) else None
    return numbers is not None and not np.any(numbers % 1) and bool(np.all(np.diff(numbers) > 0))


def _numbers(column: Column) -> Floats | None:
    """Under either decimal mark; None if any cell is not a finite number."""
    readings = [read_number(cell) for cell in column.cells]
    values = np.array([reading.with_point or reading.with_comma or 0 for reading in readings if reading], dtype=float)
    return values if len(values) == len(readings) and np.isfinite(values).all() else None

"""Loss tables, buyer lists and places, from CSV, TSV or xlsx, for users of the library."""

import os
import warnings
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from smb_core.fields import Flag
from smb_core.files.buyers import parse_buyers
from smb_core.files.losses import parse_losses
from smb_core.files.notes import worded_by
from smb_core.files.options import BUYER_OPTIONS, DIALECT, FILE_OPTIONS, LOSS_OPTIONS, PLACE_OPTIONS, Chosen, Options
from smb_core.files.places import parse_places
from smb_core.files.source import Source
from smb_core.files.table import Kind, Parsed
from smb_core.games.data import BuyerTable, LossTable, ReadingNote, is_pandas, labels_of
from smb_core.games.places import Places
from smb_core.support.errors import InputError, quoted

LOSS_TEMPLATE = "round,left,middle,right\n1,0.2,0.6,0.25\n2,0.3,0.5,0.2\n3,0.1,0.7,0.3\n4,0.25,0.55,0.15\n"
BUYER_TEMPLATE = "value,patience\n0.9,3\n0.45,0\n0.7,5\n0.3,1\n0.65,2\n"
PLACES_TEMPLATE = "name,x,y\ndepot,0,0\nmarket,1,0.5\nstation,6,4\nharbour,7,3.5\n"


def read_losses(source: Source, *, places: Places | None = None, **options: Any) -> LossTable:
    """Read a `LossTable` from a CSV, TSV or xlsx file with a row for each round and a column for each arm.

    A guess that the reader makes is given as a warning. If it cannot safely guess, it raises `InputError`.

    Parameters
    ----------
    source
        A path, an open file, bytes, or a DataFrame, which is read as its CSV file would be.
    places
        The places of a map that the losses are for. A column that is named after one is then always played.
    **options
        `rewards=True` says that higher is better, `rescale=True` maps the numbers onto 0 to 1, and `from_log=True`
        reads a log with a row for each pull. docs/data.md explains these and the others: `transpose`, `arms`,
        `arm_column`, `value_column`, `count_column`, `last_row`, `decimal`, `header`, `encoding` and `sheet`.

    Examples
    --------
    >>> table = read_losses(b"left,right\\n10,30\\n20,50\\n", rewards=True, rescale=True)
    >>> table.arm_names, table.losses.tolist()
    (('left', 'right'), [[1.0, 0.5], [0.75, 0.0]])
    """
    if not isinstance(places, Places | None):
        raise InputError("places must be Places, as from Places(points) or read_places(file).", "places")
    return _read(parse_losses, LOSS_OPTIONS, source, "Your data", options, places=places)


def read_buyers(
    source: Source,
    *,
    max_price: float | None = None,
    currency: str = "",
    value_column: Chosen | None = None,
    patience_column: Chosen | None = None,
    count_column: Chosen | None = None,
    **options: Any,
) -> BuyerTable:
    """Read a `BuyerTable` from a CSV, TSV or xlsx file with a `value` column, and perhaps `patience`.

    A guess that the reader makes is given as a warning. If it cannot safely guess, it raises `InputError`.

    Parameters
    ----------
    source
        A path, an open file, bytes, or a DataFrame, which is read as its CSV file would be.
    max_price
        The highest price that a seller may ask. By default it is the highest value, or 1 if that is more.
    currency
        A sign or code to show with amounts. By default it is the file's own.
    value_column, patience_column, count_column
        The columns that hold the values, the patience, and how many buyers a row stands for, by name or by number
        from 1. By default the header decides.
    **options
        `last_row`, `decimal`, `header`, `encoding` and `sheet`, which docs/data.md explains.

    Examples
    --------
    >>> table = read_buyers(b"value,patience\\n$120,3\\n$45.50,0\\n", max_price=150)
    >>> table.values.tolist(), table.currency
    ([120.0, 45.5], '$')
    """
    options |= {"max_price": max_price, "currency": currency}
    options |= {"value_column": value_column, "patience_column": patience_column, "count_column": count_column}
    return _read(parse_buyers, BUYER_OPTIONS, source, "Your data", options)


def read_places(source: Source, *, distances: bool = False, **options: Any) -> Places:
    """Read `Places` from a CSV, TSV or xlsx file: x and y, latitude and longitude, or distances.

    A guess that the reader makes is given as a warning. If it cannot safely guess, it raises `InputError`.

    Parameters
    ----------
    source
        A path, an open file, bytes, or a DataFrame, which is read as its CSV file would be.
    distances
        Whether the file is known to hold distances, as a square table or a list of trips. By default its header and
        its shape decide.
    **options
        `degrees=True` says that x and y are longitude and latitude. docs/data.md explains the others: `name_column`,
        `x_column`, `y_column`, `latitude_column`, `longitude_column`, `from_column`, `to_column`, `distance_column`,
        `decimal`, `header`, `encoding` and `sheet`.

    Examples
    --------
    >>> places = read_places(b"name,x,y\\ndepot,0,0\\nmarket,3,0\\nstation,3,4\\n")
    >>> places.names, places.distances[0].tolist()
    (('depot', 'market', 'station'), [0.0, 0.6, 1.0])
    """
    return _read(parse_places, PLACE_OPTIONS, source, "Your places", options, distances=distances)


def _keyword(option: str) -> str:
    if option == "arms":  # which would read as a plain word
        return "arms=[…]"
    return f"{option}=True" if isinstance(FILE_OPTIONS[option], Flag) else option


def _read(
    parse: Callable[[Source, str, Options], Parsed[Kind]],
    known: Collection[str],
    source: Any,
    name: str,
    options: dict[str, Any],
    **checked: Any,
) -> Kind:
    for option in options.keys() - {*known, *DIALECT}:
        raise InputError(f"{quoted(option)} is not an option of this reader.", option)
    if is_pandas(source, 2):
        has_header, has_index = bool(labels_of(source.columns)), bool(labels_of(source.index))
        source = source.to_csv(header=has_header, index=has_index).encode()
        options = {"header": "yes" if has_header else "no", "decimal": "point"} | options
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if isinstance(path, str | os.PathLike):
        name = Path(path).name
    with worded_by(_keyword):
        parsed = parse(source, name, Options(**options, **checked))
    notes = tuple(note.worded(_keyword) for note in sorted(parsed.notes, key=lambda note: note.is_caution))
    vars(parsed.data)["reading_notes"] = notes
    if notes:
        warnings.warn(" ".join(notes), ReadingNote, stacklevel=3)
    return parsed.data

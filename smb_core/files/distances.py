"""Distances in a file: a square table, or a list of trips."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from smb_core.files.cells import Cell, as_text, is_missing, is_number, is_word
from smb_core.files.clean import plain_rows
from smb_core.files.delimited import Row
from smb_core.files.layout import counts_up
from smb_core.files.notes import Question, listed
from smb_core.files.options import Options
from smb_core.files.table import Column, Table
from smb_core.games.places import check_count, loosely, matched, words_of
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError, quoted
from smb_core.support.formatting import counted

_LARGE = 10_000  # cells, from which the quick way is worth trying
_ENDS = {"from": r"from|orig\w*|source|src|start|input|von|i", "to": r"to|dest\w*|target|dst|end|nach|j"}
_SAMPLED_COLUMNS = 8


class Distances(NamedTuple):
    """With NaN in the gaps. `said` tells where they and the names came from."""

    values: Floats
    names: list[str]
    said: str
    used: list[Column | None]


class Margins(NamedTuple):
    has_header: bool
    has_names: bool
    is_square: bool


def not_square(rows: int, columns: int) -> str:
    return f"A table of distances must be square; this one has {counted(rows, 'row')} and {counted(columns, 'column')}."


def _mostly_words(cells: Sequence[Cell]) -> bool:
    return 2 * sum(map(is_word, cells)) > sum(map(is_number, cells))


def _remarks(rows: list[Row]) -> list[int]:
    """Where a table with no header has further columns of text, such as addresses beside its names."""
    top = rows[0][1]
    if not any(map(is_number, top)):
        return []
    return [i for i in range(1, len(top)) if all(i < len(cells) and is_word(cells[i]) for _, cells in rows)]


def margins_of(rows: list[Row], header: str) -> Margins:
    """Whether the first row and the first column hold names, and whether the rest is a table of distances.

    Numbers are names only where the table needs that: to be square, with no distance on its diagonal.
    """
    if remarks := _remarks(rows):
        rows = [(number, [cell for i, cell in enumerate(cells) if i not in remarks]) for number, cells in rows]
    top, side = rows[0][1], [cells[0] for _, cells in rows[1:]]
    width = max(len(cells) for _, cells in rows)
    headed = header == "yes" or (header == "auto" and _mostly_words(top[1:]))
    named = _mostly_words(side)
    below = [*side, *(cell for _, cells in rows[1:2] for cell in cells)]
    if headed and set(filter(is_word, top)).intersection(below):
        return Margins(True, True, True)  # the names are matched later, in whatever order they come
    # Or the same numbers are along both edges, and the corner cannot be the first of an empty diagonal.
    same_ids = header != "no" and len(side) > 1 and not is_number(top[0]) and set(side) == set(top[1:])
    if same_ids and (is_word(top[0]) or counts_up(side) or any(map(is_number, rows[1][1][1:2]))):
        return Margins(True, True, True)
    headers = [headed] if headed or header == "no" else [False, True]
    for has_header, has_names in product(headers, [True] if named else [False, True]):
        body = rows[has_header:]
        diagonal = [cell for i, (_, cells) in enumerate(body, has_names) for cell in cells[i : i + 1]]
        is_empty = not any(re.search("[1-9]", as_text(cell)) for cell in diagonal)
        is_plain = (has_header, has_names) == (headed, named) and len(body) > 2
        if len(body) == width - has_names > 1 and (is_empty or is_plain):
            return Margins(has_header, has_names, True)
    return Margins(headed, named, False)


def padded_columns(header: Row | None, body: list[Row]) -> list[Column]:
    """Unlike other tables' rows, those of a half-filled one differ in length."""
    names = [as_text(cell) for cell in header[1]] if header else []
    width = max(len(names), *(len(cells) for _, cells in body))
    if header and len(names) == width - 1 and len(body) == len(names) and names[0]:
        names.insert(0, "")  # R gives the corner no cell
    names += [""] * (width - len(names))
    padded = (cells + [""] * (width - len(cells)) for _, cells in body)
    return [Column(i + 1, names[i], list(cells)) for i, cells in enumerate(zip(*padded, strict=True))]


def from_square(table: Table, has_names: bool, options: Options) -> Distances:
    headings = {column.name for column in table.columns if is_word(column.name)}
    labels = next((c for c in table.columns if c.cells[0] in headings), table.columns[0]) if has_names else None
    columns = [c for c in table.columns if c is not labels and not (is_word(c.cells[0]) and c.holds_words)]
    names = list(map(as_text, labels.cells)) if labels else [column.name for column in columns if table.has_header]
    if labels and table.has_header:
        known = set(map(loosely, names))
        # A column of numbers that is no index stays, since it may be a place whose row is missing.
        columns = [
            c
            for c in columns
            if loosely(c.name) in known or (any(map(is_number, c.cells)) and not counts_up(list(c.cells)))
        ]
        try:
            columns = [columns[i] for i in matched(names, [column.name for column in columns], "row", "column")]
        except InputError as error:
            if len(names) == len(columns):
                raise
            raise InputError(f"{not_square(len(names), len(columns))} {error}") from None
    if len(columns) != len(table.row_numbers):
        raise InputError(not_square(len(table.row_numbers), len(columns)))
    check_count(len(columns))
    sources = ["the header"] if table.has_header else []
    if options.name_column is not None:
        labels, sources = table.optional_column(options.name_column, "name_column"), []
        names = list(map(as_text, labels.cells)) if labels else []
    if labels:
        sources.append(f"column {labels.number}")
    margins = " and ".join(sources)
    if names and all(map(is_number, names)):
        table.notes.caution(f"The numbers in {margins} were taken as names, and not as distances.")
    named = f"The names are from {margins}." if names else "The places have no names."
    said = f"Read a table of the distances from each row's place to each column's. {named}"
    return Distances(_with_gaps(table, columns), names, said, [*columns, labels])


def _with_gaps(table: Table, columns: list[Column]) -> Floats:
    cells = np.array([column.cells for column in columns], dtype=object).T
    gaps = np.frompyfunc(is_missing, 1, 1)(cells).astype(bool)
    np.fill_diagonal(gaps, [not is_number(cell) for cell in cells.diagonal()])
    cells[gaps] = "0"
    values, decimal = np.full(cells.shape, np.nan), table.decimal
    if table.separator and cells.size > _LARGE:
        values, decimal = plain_rows(cells, table.separator, decimal)
    if left := np.flatnonzero(np.isnan(values[:, 0])).tolist():
        rest = replace(table, row_numbers=[table.row_numbers[row] for row in left], decimal=decimal)
        values[left] = rest.numbers([replace(c, cells=list(cells[left, i])) for i, c in enumerate(columns)])[0]
    elif decimal == "comma":
        table.notes.add("Commas in numbers were read as decimal marks.")
    return np.where(gaps, np.nan, values)


def trip_ends(table: Table, options: Options) -> list[tuple[Column, Column]]:
    """The pairs of columns that may say where each trip begins and ends, such as ids and names."""
    able = {}
    for end, word in _ENDS.items():
        headed = [column for column in table.columns if any(re.fullmatch(word, one) for one in words_of(column.name))]
        chosen = options.column(end)
        able[end] = headed if chosen is None else table.several_columns(chosen, f"{end}_column")[:1]
    headed_pairs = [(start, end) for start, end in product(*able.values()) if start is not end]
    if options.names_any("from", "to"):
        return headed_pairs
    words = [column for column in table.columns[:_SAMPLED_COLUMNS] if column.holds_words and column.repeats]
    pairs = [pair for pair in dict.fromkeys([*headed_pairs, *combinations(words, 2)]) if _share_places(*pair)]
    plainly = [(start, end) for start, end in headed_pairs if (start.name.lower(), end.name.lower()) == ("from", "to")]
    return plainly or sorted(pairs, key=lambda pair: not pair[0].holds_words)


def _share_places(start: Column, end: Column) -> bool:
    """In trips that are seldom repeated. The first place may only be left, and the last only reached."""
    starts, ends = set(start.cells), set(end.cells)
    trips = {(first, second) for first, second in zip(start.cells, end.cells, strict=True) if first != second}
    rows = sum(first != second for first, second in zip(start.cells, end.cells, strict=True))
    return len(trips) > max(2, 0.8 * rows) and len(starts & ends) >= max(1, min(len(starts), len(ends)) - 1)


def from_trips(table: Table, ends: list[tuple[Column, Column]], options: Options) -> Distances:
    start, end = ends[0]
    length = _length_column(table, {column for pair in ends for column in pair}, options)
    for column in (start, end):
        table.require(np.array([cell != "" for cell in column.cells]), [column], "is empty. Name the place.")
    spelled: dict[str, str] = {}
    for name in dict.fromkeys(map(as_text, (*start.cells, *end.cells))):
        spelled.setdefault(loosely(name), name)
    check_count(len(spelled))
    number = {key: i for i, key in enumerate(spelled)}
    place = {cell: number[loosely(as_text(cell))] for cell in {*start.cells, *end.cells}}
    trips = tuple(np.array([place[cell] for cell in column.cells]) for column in (start, end))
    lengths, values = table.numbers([length])[0][:, 0], np.full((len(spelled), len(spelled)), np.nan)
    values[trips] = lengths
    for row in np.flatnonzero(values[trips] != lengths)[:1]:
        trip = f"from {quoted(as_text(start.cells[row]))} to {quoted(as_text(end.cells[row]))}"
        raise table.error(row, length, f"is not the only length of the trip {trip}. List each trip once.")
    one_way = np.isnan(values) & ~np.isnan(values.T)
    if one_way.any():
        values[one_way] = values.T[one_way]
        table.notes.caution("A trip that is listed one way only counts both ways.")
    said = f"Read a list of trips from {start.title} to {end.title}, with {length.title} as the distance."
    return Distances(values, list(spelled.values()), said, [start, end, length])


def _length_column(table: Table, ends: set[Column], options: Options) -> Column:
    if options.distance_column is not None:
        return table.column(options.distance_column, "distance_column")
    able = [column for column in table.columns if column not in ends and column.is_numeric]
    able = [column for column in able if not (column.named_as_label or counts_up(list(column.cells)))] or able
    if len(able) == 1:
        return able[0]
    found = f"several could be: {listed([column.title for column in able])}" if able else "none holds numbers"
    raise Question(f"A list of trips needs one column as the distance, and {found}.", "Name it with {distance_column}.")

"""From a file to places: a row of coordinates for each, a square table of distances, or a list of trips."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from smb_core.files.cells import Cell, as_text, is_number, is_word
from smb_core.files.coordinates import coordinates_of, find_coordinates, header_row, read_angle
from smb_core.files.delimited import Row, usual_separator
from smb_core.files.distances import (
    Distances,
    from_square,
    from_trips,
    margins_of,
    not_square,
    padded_columns,
    trip_ends,
)
from smb_core.files.layout import columns_of, filled_rows, note_titles, open_rows, split_header
from smb_core.files.notes import Notes, Question
from smb_core.files.options import Options
from smb_core.files.source import Source, read_bytes
from smb_core.files.table import Column, Parsed, Table
from smb_core.files.totals import check_places
from smb_core.games.places import AXES, MAX_PLACES, Places, check_count, completed, words_of
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError

MAX_PLACES_MB = 110  # the largest table of distances, as NumPy's savetxt writes it
MAX_TRIPS = 250_000
_MARGIN = 30  # rows and columns around the places: titles, names and remarks
_AT_MOST = f"A map can have at most {MAX_PLACES:,} places."
_NAME_THE_COLUMNS = (
    "For coordinates, name the columns with {x_column} and {y_column}, or {latitude_column} and {longitude_column}. "
    "For a list of trips, name them with {from_column} and {to_column}."
)


@dataclass(frozen=True)
class _File:
    """Its filled rows, which can be laid out as a table in several ways."""

    rows: list[Row]
    separator: str | None
    options: Options

    def table(self, header: Row | None, body: list[Row], columns: list[Column], notes: Notes) -> Table:
        numbers = [number for number, _ in body]
        return Table(columns, numbers, header is not None, self.separator, self.options.decimal, notes)

    def plain_table(self, notes: Notes, start: int | None = None) -> Table:
        """A row for each place or trip. `start` is the position of its header, if that is known."""
        rows = [(number, list(cells)) for number, cells in self.rows]  # since short ones get padded
        header: Row | None
        if start is None:
            header, body = split_header(rows, self.options.header, None, notes, _is_header)
        else:
            note_titles(rows[:start], notes)
            header, body = rows[start], rows[start + 1 :]
            check_count(len(body))
        return self.table(header, body, columns_of(header, body), notes)

    def lists_trips(self) -> bool:
        if max(len(cells) for _, cells in self.rows) > _MARGIN:
            return False
        try:
            table = replace(self, rows=self.rows[: MAX_PLACES + _MARGIN]).plain_table(Notes())
        except InputError:
            return False
        return bool(trip_ends(table, self.options))


def parse_places(source: Source, name: str, options: Options) -> Parsed[Places]:
    of_distances = options.distances or options.names_trips
    if of_distances and options.names_coordinates:
        raise Question(
            "A file holds coordinates or distances, and options for both were given.",
            "Do without {distances} and the columns of trips, or without {degrees} and the columns of coordinates.",
        )
    notes = Notes()
    file = _open(source, options, notes)
    start = None if of_distances or options.header == "no" else header_row(file.rows, _MARGIN)
    if start is not None or options.names_coordinates:
        return _from_coordinates(
            file.plain_table(notes, start), name, options, "No two columns of coordinates were found."
        )
    if options.names_trips or file.lists_trips():
        table = file.plain_table(notes)
        if not (ends := trip_ends(table, options)):
            advice = "Name the two columns with {from_column} and {to_column}."
            raise Question("It is not clear where each trip begins and ends.", advice)
        return _from_distances(table, name, from_trips(table, ends, options))
    titles, square = _without_titles(file.rows)
    has_header, has_names, is_square = margins_of(square, options.header)
    if is_square:
        note_titles(titles, notes)
        header, body = (square[0] if has_header else None), square[has_header:]
        table = file.table(header, body, padded_columns(header, body), notes)
        return _from_distances(table, name, from_square(table, has_names, options))
    width = max(len(cells) for _, cells in square) - has_names
    refusal = not_square(len(square) - has_header, width)
    if options.distances:
        raise Question(refusal, "For a list of trips, name the columns with {from_column} and {to_column}.")
    if width > _MARGIN:
        raise Question(refusal, _NAME_THE_COLUMNS)
    return _from_coordinates(file.plain_table(notes), name, options, f"No columns are headed as coordinates. {refusal}")


def _open(source: Source, options: Options, notes: Notes) -> _File:
    """Stops at the first sign of too many places, so that a huge file is never split."""
    lazy_rows, _, separator = open_rows(read_bytes(source, MAX_PLACES_MB, _AT_MOST), options, usual_separator, notes)
    rest, rows, filled = iter(lazy_rows), [], 0
    for row in rest:
        rows.append(row)
        cells = len(row[1]) - row[1].count("")
        filled += cells > 0
        if cells > MAX_PLACES + _MARGIN:
            raise InputError(f"{_AT_MOST} This file has more columns than that.")
        if filled > MAX_PLACES + _MARGIN:
            if not _File(filled_rows(rows, Notes()), separator, options).lists_trips():
                raise InputError(f"{_AT_MOST} This file has more rows than that.")
            rows.extend(islice(rest, MAX_TRIPS + _MARGIN - filled))
            if any(any(cells) for _, cells in rest):
                raise InputError(f"A list can have at most {MAX_TRIPS:,} trips. Give more as a square table.")
    return _File(filled_rows(rows, notes), separator, options)


def _is_header(cells: list[Cell], below: list[Row]) -> bool:
    """A row of a place or a trip has a number. So has the header that pandas gives an array."""
    return not any(map(read_angle, cells)) or (cells[0] == "" and [as_text(c) for c in cells[1:3]] == ["0", "1"])


def _without_titles(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """The titles, and the other rows without any empty columns to their left."""
    indents = [next(i for i, cell in enumerate(cells) if cell != "") for _, cells in rows]
    width = max(len(cells) - cells.count("") for _, cells in rows)
    start = 0
    for _, cells in rows[:-1][:_MARGIN]:
        if any(map(is_number, cells)) or len(cells) - cells.count("") >= max(width - 1, 2):
            break
        start += 1
    indent = min(indents[start:])
    return rows[:start], [(number, cells[indent:]) for number, cells in rows[start:]] if indent else rows[start:]


def _naming_columns(table: Table, used: Iterable[Column | None]) -> list[Column]:
    """Text that tells the rows apart, or else whole numbers that do, such as ids. The likeliest comes first."""
    rows, taken = len(table.row_numbers), set(used)
    others = [column for column in table.columns if column not in taken]
    texts = [column for column in others if any(map(is_word, column.cells)) and 2 * column.distinct > rows]
    ids = [
        column
        for column in others
        if column.counts is not None
        and column.is_unique
        and (column is table.columns[0] or {"id", "name"} & set(words_of(column.name)))
        and (column.name or not np.array_equal(column.counts, range(rows)))  # as pandas writes an index
    ]
    return sorted(texts + ids, key=lambda column: "name" not in words_of(column.name))


def _from_coordinates(table: Table, name: str, options: Options, refusal: str) -> Parsed[Places]:
    found = find_coordinates(table, options)
    if found is None:
        raise Question(refusal, _NAME_THE_COLUMNS)
    used = [column for axis in found.axes for column in axis]
    labels = next(iter(_naming_columns(table, used)), None)
    if options.name_column is not None:
        labels = table.optional_column(options.name_column, "name_column")
    numbers = coordinates_of(table, found)
    check_places(replace(table, columns=[labels, *used] if labels else used))
    titles = (" + ".join(column.title for column in axis) for axis in found.axes)
    taken = " and ".join(f"{title} as {axis}" for title, axis in zip(titles, AXES[found.kind], strict=True))
    lines = "great circles" if found.kind == "degrees" else "straight lines"
    named = f"The names are from {labels.title}." if labels else "The places have no names."
    said = f"Read {taken}, so distances are {lines}. {named}"
    places = _places(table, name, {found.kind: numbers}, labels.cells if labels else [], said, [*used, labels])
    return Parsed(places, table.notes, table.row_numbers)


def _from_distances(table: Table, name: str, found: Distances) -> Parsed[Places]:
    values, cautions = completed(found.values)
    for text in cautions:
        table.notes.caution(text)
    places = _places(table, name, {"distances": values}, found.names, found.said, found.used)
    return Parsed(places, table.notes, table.row_numbers if len(table.row_numbers) == places.rows else [])


def _places(
    table: Table,
    name: str,
    numbers: dict[str, Floats],
    labels: Iterable[Cell],
    said: str,
    used: Sequence[Column | None],
) -> Places:
    if unused := table.left_out(used):
        said += f" Not used: {unused}."
    names = [as_text(label) or str(place) for place, label in enumerate(labels)]
    ids = [column for column in _naming_columns(table, used) if column.distinct == len(column.cells) == len(names)]
    other_names = [list(map(as_text, column.cells)) for column in ids]
    reading = [said, *table.notes.cautions]
    return Places(names=names, name=name, reading=reading, other_names=other_names, **numbers)

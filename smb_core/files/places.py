"""From a file to places: a row of coordinates for each, or a square table of distances."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import permutations, product

import numpy as np

from smb_core.files.cells import Cell, as_text, is_missing, is_number, is_word
from smb_core.files.clean import plain_rows
from smb_core.files.delimited import Row, usual_separator
from smb_core.files.layout import columns_of, counts_up, filled_rows, note_titles, open_rows, split_header
from smb_core.files.notes import Notes, listed
from smb_core.files.source import Source, read_bytes
from smb_core.files.table import Column, Dialect, Parsed, Table
from smb_core.games.places import MAX_PLACES, Places, check_count, loosely, matched
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError
from smb_core.support.formatting import counted

MAX_PLACES_MB = 110  # the largest table of distances, as NumPy's savetxt writes it
_MARGIN = 30  # rows and columns around the places: titles, names and remarks
_LARGE = 10_000  # cells, from which the quick way is worth trying
_AT_MOST = f"A map can have at most {MAX_PLACES:,} places."
_AXES = {
    "degrees": {"latitude": r"lat|latitud\w*", "longitude": r"lon|lng|long|longitud\w*"},
    "points": {"x": "x", "y": "y"},
}


def parse_places(source: Source, name: str, dialect: Dialect, distances: bool = False) -> Parsed[Places]:
    notes = Notes()
    lazy_rows, _, separator = open_rows(read_bytes(source, MAX_PLACES_MB, _AT_MOST), dialect, usual_separator, notes)
    rows = filled_rows(_few_enough(lazy_rows), notes)

    def table_of(header: Row | None, body: list[Row], columns: list[Column]) -> Table:
        return Table(columns, [number for number, _ in body], header is not None, separator, dialect.decimal, notes)

    if not distances and dialect.header != "no" and (found := _coordinates_header(rows)):
        start, kind = found
        note_titles(rows[:start], notes)
        header, body = rows[start], rows[start + 1 :]
        check_count(len(body))
        table = table_of(header, body, columns_of(header, body))
        return _from_coordinates(table, name, kind, [_axis(table, axis, kind) for axis in _AXES[kind]])
    titles, square = _without_titles(rows)
    has_header, has_names, is_square = _margins(square, dialect.header)
    if is_square:
        note_titles(titles, notes)
        top, body = (square[0] if has_header else None), square[has_header:]
        return _from_distances(table_of(top, body, _padded_columns(top, body)), name, has_names)
    width = max(len(cells) for _, cells in square) - has_names
    refusal = _not_square(len(square) - has_header, width)
    if distances:
        raise InputError(refusal)
    if width <= _MARGIN:
        wanted = "yes" if has_header else "no" if square[0][1][0] != "" else dialect.header
        top, body = split_header(rows, wanted, None, notes)
        table = table_of(top, body, columns_of(top, body))
        if axes := _unheaded_axes(table):
            return _from_coordinates(table, name, "points", axes)
    raise InputError(f"{refusal} Coordinates need columns headed x and y, or latitude and longitude.")


def _not_square(rows: int, columns: int) -> str:
    return f"A table of distances must be square; this one has {counted(rows, 'row')} and {counted(columns, 'column')}."


def _few_enough(rows: Iterable[Row]) -> list[Row]:
    """Stops at the first sign of too many places, so that a huge file is never split."""
    kept, filled = [], 0
    for row in rows:
        cells = len(row[1]) - row[1].count("")
        filled += cells > 0
        if max(filled, cells) > MAX_PLACES + _MARGIN:
            raise InputError(f"{_AT_MOST} This file has more {'rows' if filled > cells else 'columns'} than that.")
        kept.append(row)
    return kept


def _words(heading: Cell) -> list[str]:
    """Of centroid_lat, "Latitude (deg)" or posX."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", as_text(heading)).lower())


def _says(heading: Cell, word: str) -> bool:
    return any(re.fullmatch(word, one) for one in _words(heading))


def _names_axis(heading: Cell, axis: str, kind: str) -> bool:
    """A heading such as lat_lon, which names both, names neither."""
    return [name for name, word in _AXES[kind].items() if _says(heading, word)] == [axis]


def _coordinates_header(rows: list[Row]) -> tuple[int, str] | None:
    """Its position, and the kind of coordinates that it names."""
    found = None
    for start, (_, cells) in enumerate(rows[:_MARGIN]):
        if found and any(map(is_number, cells)):
            break
        headings = [cell for cell in cells if is_word(cell)]
        row_names = {below[0] for _, below in rows[start + 1 :]}
        if len(row_names) > 1 and row_names <= set(headings):
            break  # a table of distances, even if two of its places are called X and Y
        for kind, axes in _AXES.items():
            if all(any(_names_axis(cell, axis, kind) for cell in headings) for axis in axes):
                found = start, kind  # unless this was a title, and the header is yet to come
                break
    return found


def _axis(table: Table, axis: str, kind: str) -> Column:
    able = [column for column in table.columns if _names_axis(column.name, axis, kind)]
    able = [column for column in able if column.is_numeric] or able
    chosen = min(able, key=lambda column: len(_words(column.name)))
    if others := [column.title for column in able if column is not chosen]:
        table.notes.caution(f"{listed(others)} could also be the {axis}. If so, rename {chosen.title}.")
    return chosen


def _unheaded_axes(table: Table) -> list[Column] | None:
    """The only two columns of numbers, but for one that counts the rows."""
    numeric = [column for column in table.columns if column.is_numeric]
    for column, (axis, other) in product(numeric, permutations(_AXES["degrees"])):
        if _says(column.name, _AXES["degrees"][axis]):
            raise InputError(f"{column.title} names a {axis}, but no column names a {other}.")
    if len(numeric) == 3 and counts_up(list(numeric[0].cells)):
        del numeric[0]
    cells = {cell for column in table.columns if not column.is_numeric for cell in column.cells}
    if len(numeric) != 2 or any(column.name in cells for column in numeric if column.name):
        return None
    table.notes.caution("That is a guess. If these are degrees, head the columns latitude and longitude.")
    return numeric


def _names_column(table: Table, axes: list[Column]) -> Column | None:
    """Text that tells the rows apart, or else whole numbers that do, such as ids."""
    rows, others = len(table.row_numbers), [column for column in table.columns if column not in axes]
    texts = [column for column in others if any(map(is_word, column.cells)) and 2 * len(set(column.cells)) > rows]
    ids = [
        column
        for column in others
        if column.counts is not None
        and len(set(column.cells)) == rows
        and (column is table.columns[0] or _says(column.name, "id|name"))
        and (column.name or not np.array_equal(column.counts, range(rows)))  # as pandas writes an index
    ]
    return min(texts + ids, key=lambda column: not _says(column.name, "name"), default=None)


def _from_coordinates(table: Table, name: str, kind: str, axes: list[Column]) -> Parsed[Places]:
    labels = _names_column(table, axes)
    taken = " and ".join(f"{column.title} as {axis}" for column, axis in zip(axes, _AXES[kind], strict=True))
    lines = "great circles" if kind == "degrees" else "straight lines"
    named = f"The names are from {labels.title}." if labels else "The places have no names."
    said = f"Read {taken}, so distances are {lines}. {named}"
    return _parsed(table, name, kind, table.numbers(axes)[0], labels.cells if labels else [], said, [*axes, labels])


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


def _mostly_words(cells: Sequence[Cell]) -> bool:
    return 2 * sum(map(is_word, cells)) > sum(map(is_number, cells))


def _margins(rows: list[Row], header: str) -> tuple[bool, bool, bool]:
    """Whether the first row and the first column hold names, and whether the rest is a table of distances.

    Numbers are names only where the table needs that: to be square, with no distance on its diagonal.
    """
    top, side = rows[0][1], [cells[0] for _, cells in rows[1:]]
    width = max(len(cells) for _, cells in rows)
    headed = header == "yes" or (header == "auto" and _mostly_words(top[1:]))
    named = _mostly_words(side)
    below = [*side, *(cell for _, cells in rows[1:2] for cell in cells)]
    if headed and set(filter(is_word, top)).intersection(below):
        return True, True, True  # the names are matched later, in whatever order they come
    # Or the same numbers are along both edges, and the corner cannot be the first of an empty diagonal.
    same_ids = header != "no" and len(side) > 1 and not is_number(top[0]) and set(side) == set(top[1:])
    if same_ids and (is_word(top[0]) or counts_up(side) or any(map(is_number, rows[1][1][1:2]))):
        return True, True, True
    headers = [headed] if headed or header == "no" else [False, True]
    for has_header, has_names in product(headers, [True] if named else [False, True]):
        body = rows[has_header:]
        diagonal = [cell for i, (_, cells) in enumerate(body, has_names) for cell in cells[i : i + 1]]
        is_empty = not any(re.search("[1-9]", as_text(cell)) for cell in diagonal)
        is_plain = (has_header, has_names) == (headed, named) and len(body) > 2
        if len(body) == width - has_names > 1 and (is_empty or is_plain):
            return has_header, has_names, True
    return headed, named, False


def _padded_columns(header: Row | None, body: list[Row]) -> list[Column]:
    """Unlike other tables' rows, those of a half-filled one differ in length."""
    names = [as_text(cell) for cell in header[1]] if header else []
    width = max(len(names), *(len(cells) for _, cells in body))
    if header and len(names) == width - 1 and len(body) == len(names) and names[0]:
        names.insert(0, "")  # R gives the corner no cell
    names += [""] * (width - len(names))
    padded = (cells + [""] * (width - len(cells)) for _, cells in body)
    return [Column(i + 1, names[i], list(cells)) for i, cells in enumerate(zip(*padded, strict=True))]


def _from_distances(table: Table, name: str, has_names: bool) -> Parsed[Places]:
    headings = {column.name for column in table.columns if is_word(column.name)}
    labels = next((c for c in table.columns if c.cells[0] in headings), table.columns[0]) if has_names else None
    columns = [column for column in table.columns if column is not labels]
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
            raise InputError(f"{_not_square(len(names), len(columns))} {error}") from None
    check_count(len(columns))
    sources = ["the header"] if table.has_header else []
    if labels:
        sources.append(f"column {labels.number}")
    margins = " and ".join(sources)
    if names and all(map(is_number, names)):
        table.notes.caution(f"The numbers in {margins} were taken as names, and not as distances.")
    named = f"The names are from {margins}." if names else "The places have no names."
    said = f"Read a table of the distances from each row's place to each column's. {named}"
    return _parsed(table, name, "distances", _distances(table, columns), names, said, [*columns, labels])


def _distances(table: Table, columns: list[Column]) -> Floats:
    """With an empty diagonal as 0, an empty half mirrored, and any other gap as NaN, which `Places` refuses."""
    cells = np.array([column.cells for column in columns], dtype=object).T
    gaps = np.frompyfunc(is_missing, 1, 1)(cells).astype(bool)
    cells[gaps] = "0"
    np.fill_diagonal(cells, [cell if is_number(cell) else "0" for cell in cells.diagonal()])
    np.fill_diagonal(gaps, False)
    values = np.where(gaps, np.nan, _numbers(table, columns, cells))
    below = np.tri(len(columns), k=-1, dtype=bool)
    for half, where in ((below, "below"), (below.T, "above")):
        if gaps[half].all() and not gaps.T[half].all():
            values[half] = values.T[half]
            table.notes.caution(f"The half {where} the diagonal is empty, so each distance counts both ways.")
        elif not values[half].any() and values.T[half].any():
            advice = "If each distance counts both ways, leave that half empty."
            table.notes.caution(f"Every distance {where} the diagonal is 0, so those moves are free. {advice}")
    return values


def _numbers(table: Table, columns: list[Column], cells: np.ndarray) -> Floats:
    values, decimal = np.full(cells.shape, np.nan), table.decimal
    if table.separator and cells.size > _LARGE:
        values, decimal = plain_rows(cells, table.separator, decimal)
    if left := np.flatnonzero(np.isnan(values[:, 0])).tolist():
        rest = replace(table, row_numbers=[table.row_numbers[row] for row in left], decimal=decimal)
        values[left] = rest.numbers([replace(c, cells=list(cells[left, i])) for i, c in enumerate(columns)])[0]
    elif decimal == "comma":
        table.notes.add("Commas in numbers were read as decimal marks.")
    return values


def _parsed(
    table: Table, name: str, kind: str, numbers: Floats, labels: Iterable[Cell], said: str, used: list[Column | None]
) -> Parsed[Places]:
    if unused := table.left_out(used):
        said += f" Not used: {unused}."
    names = [as_text(label) or str(place) for place, label in enumerate(labels)]
    places = Places(names=names, name=name, reading=[said, *table.notes.cautions], **{kind: numbers})
    return Parsed(places, table.notes.details, table.row_numbers)

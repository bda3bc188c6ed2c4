"""Which columns say where each place is, and their numbers: x and y, or degrees however they are written."""

import re
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from smb_core.files.cells import Cell, as_text, is_missing, is_number, is_word, read_number
from smb_core.files.delimited import Row
from smb_core.files.layout import counts_up
from smb_core.files.notes import Question, listed
from smb_core.files.options import Options
from smb_core.files.table import Column, Table
from smb_core.games.places import AXES, axis_of, could_be_degrees, words_of
from smb_core.support.arrays import Floats

_SIDES = {
    "latitude": {"n": 1, "north": 1, "northern": 1, "s": -1, "south": -1, "southern": -1},
    "longitude": {"e": 1, "east": 1, "eastern": 1, "w": -1, "west": -1, "western": -1},
}
_SIDE = "north|south|east|west|[nsew]"
_PART = r"[0-9]+(?:[.,][0-9]+)?"
_MARK = r"[°º˚'′’\"″”: ]"
_ANGLE = re.compile(
    rf"(?P<before>{_SIDE})? ?(?P<sign>[-−+]?)(?P<parts>{_PART}(?:{_MARK}+{_PART}){{0,2}}){_MARK}*(?P<after>{_SIDE})?",
    re.IGNORECASE,
)
_FINER_UNITS = (r"(lat|lon|lng|long)?(m|mins?|minutes?)", r"(lat|lon|lng|long)?(s|secs?|seconds?)")
_HEMISPHERE = r"(lat|lon|long)?(ns|ew|hem\w*|ref|dir\w*)|n|e|north|east"
_REGION = r"region|zone|area|district|side|sector|territory|division|group"


class Coordinates(NamedTuple):
    """Each axis has its column, and after it any columns of minutes, of seconds and of the hemisphere."""

    kind: str
    axes: list[list[Column]]


class Angle(NamedTuple):
    degrees: float
    side: str  # as written, such as "n" or "west", or else empty


def read_angle(cell: Cell) -> Angle | None:
    """Of 12.5, 12,5° S or 12°30'00"S. No angle is in the thousands, so 52.125 has a decimal mark."""
    if (number := read_number(cell)) and not number.unit:
        return Angle(min((value for value in number[:2] if value is not None), key=abs), "")
    match = _ANGLE.fullmatch(as_text(cell))
    if not match or (match["before"] and match["after"]):
        return None
    parts = [float(part.replace(",", ".")) for part in re.findall(_PART, match["parts"])]
    if any(part % 1 for part in parts[:-1]) or any(part > 60 for part in parts[1:]):
        return None
    size = sum(part / 60**i for i, part in enumerate(parts))
    return Angle(-size if match["sign"] in ("-", "−") else size, (match["before"] or match["after"] or "").lower())


def header_row(rows: list[Row], within: int) -> int | None:
    """The position of a header that names two coordinates."""
    found = None
    for start, (_, cells) in enumerate(rows[:within]):
        if found is not None and any(map(is_number, cells)):
            break
        headings = [as_text(cell) for cell in cells if is_word(cell)]
        row_names = {below[0] for _, below in rows[start + 1 :]}
        if len(row_names) > 1 and row_names <= set(headings):
            break  # a table of distances, even if two of its places are called X and Y
        if any(set(map(axis_of, headings)) >= set(axes) for axes in AXES.values()):
            found = start  # unless this was a title, and the header is yet to come
    return found


def find_coordinates(table: Table, options: Options) -> Coordinates | None:
    """As the user says, or else as the header or the cells do."""
    kinds = [kind for kind, axes in AXES.items() if options.names_any(*axes)]
    if len(kinds) > 1:
        advice = "Give {x_column} and {y_column}, or {latitude_column} and {longitude_column}."
        raise Question("The places cannot lie both on a plane and on the globe.", advice)
    kinds = kinds or [kind for kind in ("degrees", "points") if all(_able(table, axis) for axis in AXES[kind])]
    if kinds:
        kind, axes = kinds[0], [_axis(table, axis, options) for axis in AXES[kinds[0]]]
        if axes[0][0] is axes[1][0]:
            raise Question(f"Both coordinates cannot be {axes[0][0]}.", f"Change {{{AXES[kind][1]}_column}}.")
    elif unheaded := _unheaded_axes(table, options):
        kind, axes = "degrees" if options.degrees else "points", [[column] for column in unheaded]
    else:
        return None
    if kind == "points" and options.degrees:
        kind, axes = "degrees", axes[::-1]
    if kind == "degrees":
        axes = _with_parts(table, axes, options)
    elif kinds and not options.names_coordinates and could_be_degrees(*(axis[0].numbers for axis in axes)):
        text = "These could be degrees on the globe, where the distances would differ."
        table.notes.caution(text, "If x is the longitude and y the latitude, use {degrees}.")
    for column in table.columns:
        if kind == "points" and words_of(column.name)[:1] == ["z"] and column.distinct > 1 and [column] not in axes:
            table.notes.caution(f"The places lie on a plane, so {column.title} adds nothing to their distances.")
    return Coordinates(kind, axes)


def _able(table: Table, axis: str) -> list[Column]:
    """The columns that are headed as this axis, or else hold angles with its letters."""
    headed = [column for column in table.columns if axis_of(column.name) == axis]
    if headed or axis not in _SIDES:
        return [column for column in headed if read_angle(column.cells[0]) or column.is_numeric] or headed
    angles = {column: read_angle(column.cells[0]) for column in table.columns}
    return [column for column, angle in angles.items() if angle and angle.side in _SIDES[axis]]


def _axis(table: Table, axis: str, options: Options) -> list[Column]:
    option = f"{axis}_column"
    if (chosen := options.column(axis)) is not None:
        columns = table.several_columns(chosen, option)
        if len(columns) > 1 and axis not in _SIDES:
            raise Question(f"On a plane, {axis} is a single column.", f"Give one for {{{option}}}.")
        return columns
    able = _able(table, axis)
    able = [column for column in able if not any(_says(column, unit) for unit in _FINER_UNITS)] or able
    if not able:
        raise Question(f"No column is headed as the {axis}.", f"Name it with {{{option}}}.")
    plainest, *others = sorted(able, key=lambda column: len(words_of(column.name)))
    others = [column for column in others if column.cells != plainest.cells]
    if others and len(words_of(others[0].name)) == len(words_of(plainest.name)):
        raise Question(f"Either {plainest} or {others[0]} could be the {axis}.", f"Name one with {{{option}}}.")
    if others:
        text = f"{listed([column.title for column in others])} could also be the {axis}."
        table.notes.caution(text, f"If so, name it with {{{option}}}.")
    return [plainest]


def _says(column: Column, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words_of(column.name))


def _unheaded_axes(table: Table, options: Options) -> list[Column] | None:
    """The only two columns of numbers, but for one that counts the rows."""
    numeric = [column for column in table.columns if column.is_numeric]
    for column, (axis, other) in product(numeric, permutations(AXES["degrees"])):
        if axis_of(column.name) == axis:
            text = f"{column.title} names a {axis}, but no column names a {other}."
            raise Question(text, f"Name it with {{{other}_column}}.")
    if len(numeric) == 3 and counts_up(list(numeric[0].cells)):
        del numeric[0]
    cells = {cell for column in table.columns if not column.is_numeric for cell in column.cells}
    if len(numeric) != 2 or any(column.name in cells for column in numeric if column.name):
        return None
    advice = "If these are degrees, say which is which with {latitude_column} and {longitude_column}."
    table.notes.caution("That is a guess." if options.degrees else "That is a guess: they could be degrees.", advice)
    return numeric


def _with_parts(table: Table, axes: list[list[Column]], options: Options) -> list[list[Column]]:
    """Minutes, seconds and hemispheres move a place, so a column that may hold them is used or asked about."""
    degrees = dict(zip(AXES["degrees"], (axis[0] for axis in axes), strict=True))
    free = [column for column in table.columns if not any(column in axis for axis in axes)]
    finer = {axis: _finer_units(axis, column, free) for axis, column in degrees.items()}
    sides = {axis: [column for column in free if _holds_sides(column, axis)] for axis in degrees}
    shared, found = min(map(len, finer.values())), []
    for axis, columns in zip(degrees, axes, strict=True):
        if options.column(axis) is None:
            parts = [column for i, column in enumerate(finer[axis]) if i < shared or axis_of(column.name) == axis]
            for column in parts:
                if not any(_says(column, unit) for unit in _FINER_UNITS):
                    raise _question(column, axis, "minutes or seconds")
            columns = [*columns, *parts, *_hemisphere(axis, degrees[axis], sides)]
        found.append(columns)
    if not options.names_any(*degrees) and all(
        c.numbers is not None and c.numbers.min() >= 0 for c in degrees.values()
    ):
        for column in free:
            if _says(column, r"hemisph\w*") and column.distinct > 1 and not any(column in axis for axis in found):
                raise _question(column, "latitude", "hemisphere")
    return found


def _question(column: Column, axis: str, part: str) -> Question:
    return Question(
        f"The {part} of the {axis} may be in {column}.",
        f"Give {{{axis}_column}} all the columns of the {axis}, with commas between them, or its one column alone.",
    )


def _finer_units(axis: str, degrees: Column, free: list[Column]) -> list[Column]:
    """After whole degrees, the columns of minutes and of seconds: headed so, or next in line and within 60."""
    parts = [degrees]
    for unit in _FINER_UNITS:
        named = [column for column in free if axis_of(column.name) == axis and _says(column, unit)]
        following = [
            column
            for column in free
            if column.number == parts[-1].number + 1
            and column.is_numeric
            and axis_of(column.name) in (None, axis)
            and (column.numbers is None or _says(column, unit) or np.all(np.abs(column.numbers - 30) <= 30))
        ]
        if not (parts[-1].is_whole and (named or following)):
            break
        parts.append((named or following)[0])
    return parts[1:]


def _holds_sides(column: Column, axis: str) -> bool:
    """Or nearly so, since a gap or a typo must be reported at its cell."""
    fitting = [as_text(cell).lower() in _SIDES[axis] for cell in column.cells if not is_missing(cell)]
    return bool(fitting) and sum(fitting) >= (0.5 if _says(column, _HEMISPHERE) else 0.8) * len(fitting)


def _hemisphere(axis: str, degrees: Column, sides: dict[str, list[Column]]) -> list[Column]:
    """North and South may also be the names of regions."""
    able = [column for column in sides[axis] if not _says(column, _REGION)]
    named = [column for column in able if _says(column, _HEMISPHERE) or axis_of(column.name) == axis]
    if named or not able or degrees.numbers is None or degrees.numbers.min() < 0:
        return named[:1]
    if len(able) == 1 and all(sides.values()) and not set(sides["latitude"]) & set(sides["longitude"]):
        return able
    for column in able:
        if column.distinct > 1:  # or else the map is only mirrored
            raise _question(column, axis, "hemisphere")
    return []


def coordinates_of(table: Table, found: Coordinates) -> Floats:
    if found.kind == "points":
        return table.numbers([axis[0] for axis in found.axes])[0]
    pairs = zip(AXES["degrees"], found.axes, strict=True)
    return np.array([[_degrees(table, row, *pair) for row in range(len(table.row_numbers))] for pair in pairs]).T


def _degrees(table: Table, row: int, axis: str, columns: list[Column]) -> float:
    angles, side = list[float](), ""
    for column in columns:
        cell = column.cells[row]
        if as_text(cell).lower() in _SIDES[axis] and len(columns) > 1:
            side = as_text(cell).lower()
            continue
        angle = read_angle(cell)
        if angle is None or (angle.side and angle.side not in _SIDES[axis]):
            raise table.unreadable(row, column, f"a {axis}")
        if angles and not 0 <= angle.degrees <= 60:
            raise table.error(row, column, "is no number of minutes or seconds, from 0 to 60.")
        angles.append(angle.degrees)
        side = angle.side or side
    if not angles:
        raise table.unreadable(row, columns[0], f"a {axis}")
    if angles[0] < 0 and side and _SIDES[axis][side] > 0:
        raise table.error(row, columns[0], f"is negative, but also marked {side.upper()}.")
    size = sum(abs(angle) / 60**i for i, angle in enumerate(angles))
    return float(np.copysign(size, _SIDES[axis][side] if side else angles[0]))

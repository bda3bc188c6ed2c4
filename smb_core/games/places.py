"""The places of a map: points on a plane or on the globe, or a table of distances."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from threading import Lock
from typing import Any

import numpy as np
from cachetools import LRUCache, cached
from numpy.typing import ArrayLike

from smb_core.games.data import Data, LossTable, ReadingNote, is_pandas, labels_of
from smb_core.geometry import Geometry
from smb_core.support.arrays import Floats, Ints
from smb_core.support.distances import broken_triangle, classical_scaling, great_circles, projected, straight_lines
from smb_core.support.errors import InputError, quoted

MAX_PLACES = 2048
_LARGEST = 1e100  # its square is still a number
_KEPT_DISTANCES = 2 * MAX_PLACES**2

AXES = {"degrees": ("latitude", "longitude"), "points": ("x", "y")}
_AXIS_WORDS = {
    "latitude": r"lat(d|dd|deg|m|min|s|sec)?|latitud\w*",
    "longitude": r"(lon|lng|long)(d|dd|deg|m|min|s|sec)?|longitud\w*",
    "x": r"x(coord\w*|pos)?|(coord|pos)x|easting",
    "y": r"y(coord\w*|pos)?|(coord|pos)y|northing",
}
_NEAR_THE_EQUATOR = 10  # degrees, within which a plane's distances are within 2% of the globe's


def check_count(count: int) -> None:
    if not 2 <= count <= MAX_PLACES:
        raise InputError(f"A map needs 2 to {MAX_PLACES:,} places; got {count:,}.", "places")


class Places(Data):
    """Your own places, to be played as `Settings("map", places=places)`. They cannot be changed.

    Give one of `points`, `degrees` and `distances`. The unit does not matter, because the game takes each distance as
    a share of the longest. A DataFrame's headings say which column is which, and its table of distances may leave the
    diagonal or one direction empty. `read_places` takes a DataFrame with further columns.

    Parameters
    ----------
    points
        A row of x and y for each place. Distances are straight lines.
    names
        A name for each place. By default a DataFrame's index gives them.
    degrees
        A row of latitude and longitude for each place. Distances are great circles.
    distances
        A square table, with the distance from each row's place to each column's. The two directions may differ.
    name
        What results call these places.
    reading
        Sentences that results repeat, on how a file was read. `read_places` sets them.
    other_names
        Further lists that name each place, such as ids, by which `read_losses` knows a column. `read_places` sets them.

    Examples
    --------
    >>> places = Places([[0, 0], [3, 0], [3, 4]], names=["depot", "market", "station"])
    >>> places.distances[0].tolist()
    [0.0, 0.6, 1.0]
    >>> Places(distances=[[0, 10], [5, 0]]).distances.tolist()
    [[0.0, 1.0], [0.5, 0.0]]
    """

    kind: str  # which of the three was given
    given: Floats
    names: tuple[str, ...]
    other_names: tuple[tuple[str, ...], ...] = ()

    def __init__(
        self,
        points: ArrayLike | None = None,
        names: Sequence[str] = (),
        *,
        degrees: ArrayLike | None = None,
        distances: ArrayLike | None = None,
        name: str = "Your places",
        reading: Sequence[str] = (),
        other_names: Sequence[Sequence[str]] = (),
    ) -> None:
        offered: dict[str, Any] = {"points": points, "degrees": degrees, "distances": distances}
        kinds = [kind for kind, values in offered.items() if values is not None]
        if len(kinds) != 1:
            raise InputError("Give one of points, degrees and distances.", "places")
        kind, values = kinds[0], offered[kinds[0]]
        if is_pandas(values, 2):
            kind, values, labels, cautions = _from_frame(values, kind)
            names = names if len(names) else labels
            reading = [*reading, *cautions]
            if cautions:
                warnings.warn(" ".join(cautions), ReadingNote, stacklevel=2)
        given = _table(values, kind)
        for way in (names, *other_names):
            if len(way) != len(given) and (len(way) or way is not names):
                raise InputError(f"names must name all {len(given):,} places; got {len(way):,}.", "names")
        named = {"names": tuple(map(str, names)), "name": name, "reading": tuple(reading)}
        others = tuple(tuple(map(str, way)) for way in other_names)
        self.__setstate__({"kind": kind, "given": given, "rows": len(given), "other_names": others, **named})
        self._check_numbers()

    def _check_numbers(self) -> None:
        given = self.given
        if self.kind == "distances":
            for start, end in np.argwhere(~((given >= 0) & (given < _LARGEST)))[:1]:
                found = "missing" if np.isnan(given[start, end]) else f"{given[start, end]:g}"
                trip = f"from {self._quoted(start)} to {self._quoted(end)}"
                raise InputError(f"The distance {trip} is {found}. It must be a number, 0 or more.", self.kind)
            for place in np.flatnonzero(given.diagonal())[:1]:
                trip = f"from {self._quoted(place)} to itself"
                raise InputError(f"The distance {trip} must be 0; got {given[place, place]:g}.", self.kind)
            return
        limits = {"latitude": 90, "longitude": 360} if self.kind == "degrees" else {"x": _LARGEST, "y": _LARGEST}
        for column, (what, limit) in zip(given.T, limits.items(), strict=True):
            for place in np.flatnonzero(~(np.abs(column) <= limit))[:1]:
                found = "missing" if np.isnan(column[place]) else f"{column[place]:g}"
                wanted = f"from −{limit} to {limit}" if self.kind == "degrees" else "a finite number"
                raise InputError(f"The {what} of {self._quoted(place)} is {found}. It must be {wanted}.", self.kind)

    def _quoted(self, place: int) -> str:
        return quoted(self.names[place]) if self.names else f"place {place}"

    def _identity(self) -> tuple[object, ...]:
        return self.given, self.kind, self.names, self.name

    def __repr__(self) -> str:
        return f"<Places {self.name!r}, {self.rows:,} places>"

    @property
    def geometry(self) -> Geometry:
        """The distances, with the trees and the tour that follow from them."""
        return _geometry_of(self)

    @property
    def distances(self) -> Floats:
        """From each row's place to each column's, as a share of the longest."""
        return self.geometry.distances

    @cached_property
    def picture(self) -> Floats:
        """Where to draw each place, as x and y. For a table of distances this is approximate."""
        if self.kind == "points":
            return self.given
        if self.kind == "degrees":
            return projected(self.given)
        return classical_scaling(self.geometry.apart, self.geometry.across)

    @cached_property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        """What is unusual about a table of distances, as sentences."""
        if self.kind != "distances":
            return ()
        notes, given = [], self.given
        if not np.allclose(given, given.T, rtol=1e-9, atol=0):
            notes.append("Some distances differ by direction. Moves are charged as given; the tree uses the greater.")
        if triangle := broken_triangle(self.distances):
            start, via, end = triangle
            notes.append(
                f"The triangle inequality fails: from {self._quoted(start)} to {self._quoted(end)} is "
                f"{given[start, end]:g}, but only {given[start, via] + given[via, end]:g} by way of "
                f"{self._quoted(via)}. Moves are charged as given."
            )
        return tuple(notes)

    def columns_in(self, table: LossTable) -> Ints:
        """Each place's column in a table of losses: by name, or by position if either has no names."""
        if not (self.names and table.arm_names):
            if table.arms != self.rows:
                counts = f"The losses have {table.arms:,} columns, and there are {self.rows:,} places"
                raise InputError(f"{counts}. Give one column for each place.", "places")
            return np.arange(self.rows)
        if set(table.arm_names) != set(self.names) and set(table.arm_names) in map(set, self.other_names):
            advice = "Read them with read_losses(file, places=places)."
            raise InputError(f"The losses are headed by the places' ids, and not their names. {advice}", "places")
        return matched(self.names, table.arm_names, "place", "column of losses")


def matched(names: Sequence[str], others: Sequence[str], what: str, other: str) -> Ints:
    """Where each of `names` is among `others`. Every name on either side must have one match."""
    if tuple(names) == tuple(others):
        return np.arange(len(names))
    keys, other_keys = names, others
    if set(names) != set(others):
        keys, other_keys = list(map(loosely, names)), list(map(loosely, others))
    sides = ((names, keys, set(other_keys), what, other), (others, other_keys, set(keys), other, what))
    for spelled, own, opposite, one, another in sides:
        counted = Counter(own)
        for name, key in zip(spelled, own, strict=True):
            if key not in opposite:
                raise InputError(f"The {one} {quoted(name)} has no {another} of that name.", "places")
            if counted[key] > 1:
                raise InputError(f"More than one {one} is named {quoted(name)}, so it has no one match.", "places")
    position = {key: index for index, key in enumerate(other_keys)}
    return np.array([position[key] for key in keys])


# Kept apart from the places, which are copied and weighed wherever their settings go.
@cached(LRUCache(_KEPT_DISTANCES, getsizeof=lambda geometry: max(geometry.distances.size, 2**16)), lock=Lock())
def _geometry_of(places: Places) -> Geometry:
    if places.kind == "distances":
        return Geometry(places.given)
    lengths = great_circles(places.given) if places.kind == "degrees" else straight_lines(places.given)
    return Geometry(lengths, places.picture[:, 0])


def loosely(name: str) -> str:
    """Names match whatever their case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def words_of(heading: str) -> list[str]:
    """Of centroid_lat, "Latitude (deg)" or posX."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())


def axis_of(heading: str) -> str | None:
    """The coordinate that a heading names. One such as lat_lon, which names both, names neither."""
    words = words_of(heading)
    for axes in AXES.values():
        if named := [axis for axis in axes if any(re.fullmatch(_AXIS_WORDS[axis], word) for word in words)]:
            return named[0] if len(named) == 1 else None
    return None


def could_be_degrees(x: Floats | None, y: Floats | None) -> bool:
    """As a map program exports them, and far enough from the equator for that to matter."""
    if x is None or y is None or not (np.any(x % 1) and np.any(y % 1)):
        return False
    return bool(np.abs(x).max() <= 180 and _NEAR_THE_EQUATOR < np.abs(y).max() <= 90)


def completed(distances: Floats) -> tuple[Floats, list[str]]:
    """A square table with NaN in its gaps, with the usual ways to say nothing filled in; and cautions."""
    table, cautions = distances.copy(), []
    diagonal = np.nan_to_num(table.diagonal())
    np.fill_diagonal(table, 0)
    longest, mark = np.nanmax(table), diagonal[0]
    is_a_mark = np.all(diagonal == mark) and (mark < 0 or (mark > longest and re.fullmatch("9{3,}", f"{mark:.0f}")))
    if is_a_mark:
        cautions.append(f"The {mark:.15g} on the diagonal was read as 0.")
    elif np.abs(diagonal).max() > 1e-6 * longest:
        np.fill_diagonal(table, diagonal)  # which `Places` refuses
    elif diagonal.any():
        cautions.append(f"The diagonal has rounding errors of up to {np.abs(diagonal).max():.2g}, and was read as 0.")
    gaps, below = np.isnan(table), np.tri(len(table), k=-1, dtype=bool)
    if (gaps | gaps.T)[below].all():
        table[gaps] = table.T[gaps]
        cautions.append("Each distance is given one way only, so it counts both ways.")
    for half, where in ((below, "below"), (below.T, "above")):
        if not table[half].any() and table.T[half].any():
            advice = "If each distance counts both ways, leave that half empty."
            cautions.append(f"Every distance {where} the diagonal is 0, so those moves are free. {advice}")
    return table, cautions


def _from_frame(frame: Any, kind: str) -> tuple[str, Any, list[str], list[str]]:
    """The kind, the numbers, the names and any cautions, as the same table would give from a file."""
    texts = [i for i in range(frame.shape[1]) if all(isinstance(cell, str) for cell in frame.iloc[:, i])]
    if len(texts) == 1 and frame.shape[1] == 1 + (len(frame) if kind == "distances" else 2):
        labels = frame.iloc[:, texts[0]]
        if labels.is_unique and not labels.str.fullmatch("[NSEW]|North|South|East|West", case=False).all():
            frame = frame.set_index(frame.columns[texts[0]])
    if kind == "distances":
        frame, names = _squared(frame)
        table, cautions = completed(_table(frame, kind))
        return kind, table, names, cautions
    if frame.shape[1] > 2:
        advice = "Keep the two coordinates, or call read_places(frame)."
        raise InputError(f"The DataFrame has {frame.shape[1]:,} columns. {advice}", kind)
    axes, cautions = [axis_of(str(column)) for column in frame.columns], []
    if kind == "points" and set(axes) == set(AXES["degrees"]):
        kind = "degrees"
        cautions.append("The columns are headed latitude and longitude, so distances are great circles.")
    first, second = ("latitude", "y"), ("longitude", "x")
    if kind == "points":
        first, second = second, first
    if len(axes) == 2 and (axes[0] in second or axes[1] in first):
        frame = frame.iloc[:, ::-1]
        if kind == "degrees" and {"x", "y"} & set(axes):
            cautions.append("x was read as the longitude, and y as the latitude.")
    return kind, frame, labels_of(frame.index), cautions


def _squared(frame: Any) -> tuple[Any, list[str]]:
    """With its columns in the order of its rows, where their labels say how; and the places' names."""
    rows, columns = list(map(str, frame.index)), list(map(str, frame.columns))
    names = labels_of(frame.index) or labels_of(frame.columns)
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns) or not set(rows) & set(columns):
        return frame, names
    # A pivot of trips that are listed one way lacks the first place's column and the last one's row.
    if set(rows) != set(columns) and not frame.isna().any(axis=None):
        return frame, names
    places = list(dict.fromkeys(rows + columns))
    return frame.set_axis(rows).set_axis(columns, axis=1).reindex(index=places, columns=places), places if names else []


def _table(values: Any, kind: str) -> Floats:
    with suppress(TypeError):  # first, since a huge table is slow to convert
        check_count(len(values))
    try:
        table = np.array(values.astype(float) if is_pandas(values, 2) else values, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError):
        advice = " Call read_places(frame) for a DataFrame with text." if is_pandas(values, 2) else ""
        raise InputError(f"{kind} must be numbers, in rows of equal length.{advice}", kind) from None
    found = " × ".join(f"{size:,}" for size in table.shape) or "one number"
    if kind == "distances" and (table.ndim != 2 or table.shape[0] != table.shape[1]):
        raise InputError(f"distances must be a square table, with as many columns as rows; got {found}.", kind)
    if kind != "distances" and (table.ndim != 2 or table.shape[1] != 2):
        raise InputError(f"{kind} must have a row of two numbers for each place; got {found}.", kind)
    return table

"""From coordinates to distances, and back. SciPy is loaded late, because only the map game needs it."""

import numpy as np

from smb_core.support.arrays import Floats
from smb_core.support.compiling import kernel

_SLACK = np.float32(1e-6)  # for the rounding of single precision, which doubles the speed
_ROWS_IN_CACHE = 16
# Radians. Longitudes 180 and −180 come out this close, as do any two at a pole. A map would scale that up to 1.
_ONE_POINT = 1e-13


def straight_lines(points: Floats) -> Floats:
    from scipy.spatial.distance import cdist

    return cdist(points, points)


def _unit_vectors(degrees: Floats) -> Floats:
    latitude, longitude = np.radians(degrees).T
    return np.column_stack(
        (np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude))
    )


def great_circles(degrees: Floats) -> Floats:
    """In radians, for rows of latitude and longitude."""
    chords = straight_lines(_unit_vectors(degrees))
    chords[chords < _ONE_POINT] = 0
    return 2 * np.arcsin(np.minimum(chords / 2, 1))


def projected(degrees: Floats) -> Floats:
    """With north up, and true distances from the places' centre: the azimuthal equidistant projection."""
    vectors = _unit_vectors(degrees)
    x, y, z = vectors.mean(axis=0)
    latitude, longitude = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
    axes = _unit_vectors(np.array([[0, longitude + 90], [latitude + 90, longitude], [latitude, longitude]]))
    east, north, up = axes @ vectors.T
    reach, bearing = np.arctan2(np.hypot(east, north), up), np.arctan2(north, east)
    reach[reach < _ONE_POINT] = 0
    return reach[:, None] * np.column_stack((np.cos(bearing), np.sin(bearing)))


def classical_scaling(apart: Floats, across: Floats) -> Floats:
    """Points whose distances are near those of a symmetric table (Torgerson, 1952). x rises with `across`."""
    from scipy.linalg import eigh

    products = -0.5 * apart**2
    products -= products.mean(axis=0)
    products -= products.mean(axis=1, keepdims=True)
    # Asked for only two, LAPACK can return none where many are equal, as they are for places all equally far apart.
    values, vectors = eigh(products, subset_by_index=(len(apart) - 2, len(apart) - 1))
    if len(values) < 2:
        values, vectors = eigh(products)
    x, y = (vectors[:, i] * np.sqrt(max(values[i], 0)) for i in (-1, -2))
    return np.column_stack((x if x @ across >= 0 else -x, y))


@kernel
def _has_shortcut(direct: Floats, first_leg: float, second_legs: Floats) -> bool:
    found = False
    for end in range(len(direct)):  # with no early exit, so that it is vectorised
        found |= direct[end] > first_leg + second_legs[end]
    return found


@kernel
def _first_shortcut(shares: Floats) -> tuple[int, int]:
    for first in range(0, len(shares), _ROWS_IN_CACHE):
        for via in range(len(shares)):
            for start in range(first, min(first + _ROWS_IN_CACHE, len(shares))):
                if _has_shortcut(shares[start], shares[start, via] + _SLACK, shares[via]):
                    return start, via
    return -1, -1


def broken_triangle(shares: Floats) -> tuple[int, int, int] | None:
    """A start, a stop on the way and an end, such that the detour is shorter than the direct move."""
    start, via = _first_shortcut(shares.astype(np.float32))
    if start < 0:
        return None
    return start, via, int(np.argmax(shares[start] - shares[via]))

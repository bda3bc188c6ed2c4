"""The built-in maps, for any number of places. None of them is random."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from smb_core.fields import Change, Choice
from smb_core.games.places import Places
from smb_core.support.arrays import Floats

_TOWNS = np.array([[0.0, 0.42], [1.0, 0.02], [0.14, 0.0], [0.62, 0.44]])
_TOWN_RADIUS = 0.085
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def _circle(angles: Floats) -> Floats:
    return np.column_stack((np.cos(angles), np.sin(angles)))


def _towns(k: int) -> Floats:
    """The places go to each town in turn, and fill it as seeds fill a sunflower."""
    seed, town = np.divmod(np.arange(k), len(_TOWNS))
    radii = _TOWN_RADIUS * np.sqrt((seed + 0.5) / np.bincount(town)[town])
    return _TOWNS[town] + radii[:, None] * _circle(_GOLDEN_ANGLE * seed + town)


def _square(k: int) -> Floats:
    row, column = np.divmod(np.arange(k), math.isqrt(k - 1) + 1)
    return np.column_stack((column, -row)).astype(float)


def _ring(k: int) -> Floats:
    return _circle(math.pi - 2 * math.pi * np.arange(k) / k)


def _road(k: int) -> Floats:
    return np.column_stack((np.arange(k), np.zeros(k)))


_LAYOUTS: dict[str, tuple[str, Callable[[int], Floats]]] = {
    "towns": ("Towns", _towns),
    "square": ("Even square", _square),
    "ring": ("Ring", _ring),
    "road": ("Road", _road),
}
LAYOUT = Choice(
    "layout",
    "Places",
    "Where the places lie.",
    "towns",
    {name: one[0] for name, one in _LAYOUTS.items()},
    reset_by=(Change.GAME, Change.PLACES),
)


@lru_cache(maxsize=64)
def laid_out(layout: str, k: int) -> Places:
    label, points = _LAYOUTS[layout]
    return Places(points(k), name=label)

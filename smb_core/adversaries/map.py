"""Adversaries of the map game: those of the bandit game, with distances on the map in place of a line."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from smb_core.adversaries import valleys
from smb_core.adversaries.arms import ARM_ADVERSARIES
from smb_core.adversaries.base import CEILING, FLOOR, Adversary, Catalogue
from smb_core.adversaries.sequence import LossSequence, in_equal_phases
from smb_core.geometry import Geometry
from smb_core.support.arrays import Floats


def _valleys_at(geometry: Geometry, shares: Sequence[float] | Floats, slope: float) -> Floats:
    """A row for each share of the way across the map, with a valley around the place that is there."""
    centres = [geometry.on_the_way(share) for share in shares]
    return np.minimum(CEILING, FLOOR + slope * geometry.apart[centres])


def _two_valleys(
    k: int, rounds: int, rng: Generator, geometry: Geometry, slope: float, tilt: float, noise: float
) -> LossSequence:
    left, right = _valleys_at(geometry, [0, 1], slope)
    return in_equal_phases(np.minimum(left, right + tilt), rounds, noise, rng)


def _needle(
    k: int, rounds: int, rng: Generator, geometry: Geometry, position: float, gap: float, noise: float
) -> LossSequence:
    means = np.where(np.arange(k) == geometry.on_the_way(position), FLOOR, FLOOR + gap)
    return in_equal_phases(means, rounds, noise, rng)


def _valley(
    k: int, rounds: int, rng: Generator, geometry: Geometry, position: float, slope: float, noise: float
) -> LossSequence:
    return in_equal_phases(_valleys_at(geometry, [position], slope), rounds, noise, rng)


def _drift(
    k: int, rounds: int, rng: Generator, geometry: Geometry, travel: float, slope: float, noise: float
) -> LossSequence:
    shares = valleys.drifting(travel, slope).centres[:, 0]
    return in_equal_phases(_valleys_at(geometry, shares, slope), rounds, noise, rng)


def _switch(
    k: int, rounds: int, rng: Generator, geometry: Geometry, switches: int, slope: float, noise: float
) -> LossSequence:
    return in_equal_phases(_valleys_at(geometry, np.resize([0, 1], switches + 1), slope), rounds, noise, rng)


def _by_distance(name: str, build: Callable[..., LossSequence], **words: Any) -> Adversary:
    return replace(ARM_ADVERSARIES[name], build=build, reads=("geometry",), **words)


MAP_ADVERSARIES = Catalogue(
    (adversary.name, adversary)
    for adversary in (
        _by_distance("two-valleys", _two_valleys),
        _by_distance("needle", _needle, description="One place is best, and its neighbours give no hint of it."),
        _by_distance(
            "valley", _valley, description="Good places lie close, so even an eager learner makes short moves."
        ),
        _by_distance(
            "drift", _drift, description="The valley crosses the map; following it can beat every fixed place."
        ),
        _by_distance("switch", _switch),
        ARM_ADVERSARIES["equal"],
        ARM_ADVERSARIES["trap"],
    )
)

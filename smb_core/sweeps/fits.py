"""What is read off a sweep: exponents and crossings of curves on log-log axes, and the best of a grid."""

import math
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from smb_core.support.estimates import Estimate, differ, t_quantile

Curve = dict[float, Estimate]


@dataclass(frozen=True)
class Fit:
    """`half_width` (95%) comes from the points' scatter about the line. A bent curve's slopes can lie outside it."""

    exponent: float
    half_width: float | None
    last_slope: float
    points: int
    left_out: int


@dataclass(frozen=True)
class Crossing:
    """`clear` says that the order differs beyond noise on both sides."""

    leader: str
    overtaken: str
    at: float
    between: tuple[float, float]
    clear: bool


def fit_exponent(curve: Curve) -> Fit | None:
    """Least squares on the points that have a logarithm."""
    from scipy.stats import linregress  # most of a second to import

    points = [(x, found.mean) for x, found in curve.items() if x > 0 and found.mean > 1e-9]
    if len(points) < 2:
        return None
    x, y = np.log(points).T
    line = linregress(x, y)
    has_scatter = len(points) > 2
    half_width = t_quantile(len(points) - 2) * float(np.nan_to_num(line.stderr)) if has_scatter else None
    last_slope = float((y[-1] - y[-2]) / (x[-1] - x[-2]))
    return Fit(float(line.slope), half_width, last_slope, len(points), len(curve) - len(points))


def fits_of(curves: dict[str, Curve]) -> dict[str, Fit]:
    return {name: fit for name, curve in curves.items() if (fit := fit_exponent(curve))}


def crossings_of(curves: dict[str, Curve]) -> list[Crossing]:
    return [found for pair in combinations(curves, 2) if (found := last_crossing(curves, *pair))]


def last_crossing(curves: dict[str, Curve], a: str, b: str) -> Crossing | None:
    """Where the order of two learners last changes, interpolating their ratio on log axes."""
    shared = [x for x in curves[a] if x in curves[b] and x > 0]

    def lead(x: float) -> float:
        return curves[b][x].mean - curves[a][x].mean

    for before, after in reversed(list(pairwise(shared))):
        if lead(before) * lead(after) >= 0:
            continue
        gaps = [lead(before), lead(after)]
        if all(curves[name][x].mean > 0 for name in (a, b) for x in (before, after)):
            gaps = [math.log(curves[b][x].mean / curves[a][x].mean) for x in (before, after)]
        at = before * (after / before) ** (gaps[0] / (gaps[0] - gaps[1]))
        apart = [x for x in shared if differ(curves[a][x], curves[b][x])]
        clear = any(x >= after for x in apart) and any(x <= before and lead(x) * lead(after) < 0 for x in apart)
        leader, overtaken = (a, b) if lead(after) > 0 else (b, a)
        return Crossing(leader, overtaken, at, (before, after), clear)
    return None


@dataclass(frozen=True)
class Tuned:
    """One learner's usual choice, its best cell, and that cell on fresh seeds."""

    usual_k: int
    usual: Estimate
    best_k: int
    best_scale: float
    best: Estimate
    fresh: Estimate

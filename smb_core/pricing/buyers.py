"""Streams of buyers, one a day, and the best fixed price against them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, ndtri

from smb_core.adversaries.arms import ucb2_path
from smb_core.adversaries.base import Catalogue
from smb_core.fields import Change, Choice, Number
from smb_core.support.arrays import Floats, Ints

BUYER_STREAMS = Catalogue()

WAITING = Choice(
    "waiting",
    "Who waits",
    "Every buyer waits τ̄ days, or each a random time from 0 to τ̄, or none waits at all.",
    "full",
    {"full": "All", "mixed": "Mixed", "none": "None"},
    reset_by=(Change.GAME, Change.WAITS),
)


@dataclass(frozen=True)
class Buyers:
    """Buyer t pays the lowest price of days t … t + patience[t], if it is at most values[t]."""

    values: Floats
    patience: Ints

    def revenue_at(self, prices: Floats) -> Floats:
        """Total revenue of each fixed price."""
        return _revenue(np.sort(self.values), prices)

    def best_prices(self, grids: Sequence[Floats]) -> tuple[list[float], list[float], list[float]]:
        """The best fixed prices of all, those behind them by luck alone, and the best on each grid.

        The first are exact, because raising a price to the next buyer's value loses no sale.
        """
        ordered = np.sort(self.values)
        revenue = np.arange(len(ordered), 0, -1, dtype=float)
        revenue *= ordered
        best = float(ordered[np.argmax(revenue)])
        tied = np.unique(ordered[revenue >= revenue.max() * (1 - 1e-12)]).tolist()
        close = [price for price in _close_seconds(ordered, best) if price not in tied]
        on_grids = [grid[np.argmax(_revenue(ordered, grid))] for grid in grids]
        return [best, *(price for price in tied if price != best)], close, on_grids


def _close_seconds(ordered_values: Floats, best: float) -> list[float]:
    """Values shared by a tenth of the buyers or more, whose revenue is within three standard errors of the best."""
    days = len(ordered_values)
    prices = np.unique(ordered_values[:: max(1, days // 20)])
    below, through = (np.searchsorted(ordered_values, prices, side) for side in ("left", "right"))
    share, best_share = 1 - below / days, 1 - np.searchsorted(ordered_values, best) / days
    gap = best * best_share - prices * share
    square = best**2 * best_share + prices**2 * share - 2 * best * prices * np.minimum(share, best_share)
    common = through - below >= max(days / 10, 10)
    return list(map(float, prices[common & (gap**2 <= 9 * (square - gap**2) / days)]))


def _revenue(ordered_values: Floats, prices: Floats) -> Floats:
    return prices * (len(ordered_values) - np.searchsorted(ordered_values, prices))


def draw_patience(waiting: str, days: int, longest: int, rng: Generator) -> Ints:
    if waiting == "mixed":
        return rng.integers(0, longest, days, dtype=np.int16, endpoint=True)
    return np.full(days, longest if waiting == "full" else 0, np.int16)


def _bell(centre: float, spread: float, days: int, rng: Generator) -> Floats:
    """A normal distribution conditioned on [0, 1]."""
    quantiles = rng.uniform(ndtr(-centre / spread), ndtr((1 - centre) / spread), days)
    return np.clip(centre + spread * ndtri(quantiles), 0, 1)


def _value(name: str, label: str, help: str, default: float) -> Number:
    return Number(name, label, help, default, 0.05, 1, step=0.01)


SPREAD = Number("spread", "Spread", "Standard deviation of the values.", 0.1, 0.01, 0.5, step=0.01)

# A stream returns the buyers' values, and which of them may wait (True for all).
# If the values' distribution changes, it adds the days on which each later phase begins.
Stream = tuple[Floats, np.ndarray | bool] | tuple[Floats, np.ndarray | bool, list[int]]


@BUYER_STREAMS.register(
    "uniform",
    "Uniform values",
    "One broad revenue peak: an easy market, where every dip in price is a discount given away.",
    _value("top", "Highest value", "Values are uniform from 0 to this.", 1.0),
)
def uniform(days: int, rng: Generator, top: float) -> Stream:
    return rng.uniform(0, top, days), True


@BUYER_STREAMS.register(
    "bell",
    "Bell-shaped values",
    "Most buyers agree on the worth, so revenue falls off quickly just above the best price.",
    _value("centre", "Typical value", "The peak of the bell.", 0.6),
    SPREAD,
)
def bell(days: int, rng: Generator, centre: float, spread: float) -> Stream:
    return _bell(centre, spread, days, rng), True


@BUYER_STREAMS.register(
    "one-value",
    "One value",
    "Every buyer would pay the same, so a price just above that earns nothing.",
    _value("value", "Value", "What every buyer would pay.", 0.7),
)
def one_value(days: int, rng: Generator, value: float) -> Stream:
    return np.full(days, value), True


def _if_untied(parameters: Mapping[str, float]) -> str | None:
    if parameters["rich_share"] == parameters["low_value"] < 1:
        return None
    return "Rich buyers wait and thrifty ones do not. With these shares and values, one price is best."


def _if_unshifted(parameters: Mapping[str, float]) -> str | None:
    if abs(parameters["before"] - parameters["after"]) > parameters["spread"]:
        return None
    return "The two halves have much the same values, so one price suits both."


@BUYER_STREAMS.register(
    "two-type",
    "Two-type market",
    "Rich buyers wait and thrifty ones do not. Two distant prices tie, and every drop between them costs.",
    Number("rich_share", "Share of rich buyers", "They have value 1.", 0.5, 0, 1, step=0.01),
    _value("low_value", "Thrifty buyers' value", "These buyers never wait.", 0.5),
    other_description=_if_untied,
)
def two_type(days: int, rng: Generator, rich_share: float, low_value: float) -> Stream:
    rich = rng.random(days) < rich_share
    return np.where(rich, 1.0, low_value), rich


@BUYER_STREAMS.register(
    "shift",
    "Shifting market",
    "Values change halfway through, so no fixed price suits both halves.",
    _value("before", "Typical value at first", "The peak of the bell in the first half.", 0.8),
    _value("after", "Typical value later", "The peak of the bell in the second half.", 0.4),
    SPREAD,
    other_description=_if_unshifted,
)
def shift(days: int, rng: Generator, before: float, after: float, spread: float) -> Stream:
    halves = _bell(before, spread, days // 2, rng), _bell(after, spread, days - days // 2, rng)
    return np.concatenate(halves), True, [] if before == after else [days // 2]


@BUYER_STREAMS.register(
    "trap",
    "Trap for UCB2",
    "Nobody waits, and each buyer would pay a little less than UCB2 will ask. It is never random, so it is foreseen.",
    reads=("arms", "patience"),
)
def trap(days: int, rng: Generator, arms: int, patience: int) -> Stream:
    """Arm i asks (i + 1)/k, so its buyer is half a step short. UCB2 earns nothing, as on the path that is foreseen."""
    return (ucb2_path(arms, days, rng, patience) + 0.5) / arms, False

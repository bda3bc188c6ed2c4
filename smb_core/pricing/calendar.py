"""Some days of a market, buyer by buyer. Days count from 1 here, as they do on screen."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from smb_core.learners.base import Lap
from smb_core.learners.run import Checkpoint
from smb_core.pricing.sellers import BlockSeller, HeldPriceSeller, MarketRun
from smb_core.support.arrays import Floats, Ints

# A buyer who waits gets a discount if she would have paid on arrival, and is otherwise a sale won by waiting.
Outcome = Literal["bought", "discount", "won", "left"]


@dataclass(frozen=True)
class Visit:
    """`bought_on` and `paid` are None for a buyer who left."""

    day: int
    value: float
    last_day: int
    asked: float
    bought_on: int | None
    paid: float | None

    @property
    def kind(self) -> Outcome:
        if self.paid is None:
            return "left"
        if self.bought_on == self.day:
            return "bought"
        return "discount" if self.asked <= self.value else "won"


@dataclass(frozen=True)
class Block:
    """A span of days in the seller's schedule. Only Algorithm 2 has coins, and only our own learners laps."""

    first_day: int
    last_day: int
    coin: int | None
    teaches: bool
    may_change: bool
    lap: int | None = None


@dataclass(frozen=True)
class Calendar:
    """`prices` run from `first_day` to the last day announced by `today`."""

    first_day: int
    today: int
    prices: Floats
    visits: list[Visit]
    blocks: list[Block]
    announced: list[int]  # on each buyer's day, the last day whose price is public


def calendar(seller: MarketRun, today: int, days: int, known: Sequence[Checkpoint] = ()) -> Calendar:
    """The buyers of the `days` days up to `today`, for a fresh seller."""
    start, stop = max(0, today - days), seller.last_announced(today - 1) + 1
    seller.resume_before(seller.round_at(start), known)
    seller.skip_to(seller.round_at(start))
    laps = []
    while seller.played <= seller.round_at(stop - 1):
        laps += [seller.learner.lap()] if hasattr(seller.learner, "lap") else []
        seller.skip_to(min(laps[-1].stop, stop) if laps else seller.round_at(stop - 1) + 1)
    market = seller.exact_market()
    prices = market.grid[market.posted[start:stop]]
    visits = []
    for day in range(start, today):
        value, patience = float(market.values[day]), int(market.patience[day])
        window = prices[day - start : day - start + patience + 1]
        sale = (day + 1 + int(window.argmin()), float(window.min())) if window.min() <= value else (None, None)
        visits.append(Visit(day + 1, value, day + 1 + patience, float(window[0]), *sale))
    blocks = _blocks(seller, start, stop) or _lap_blocks(laps, start)
    announced = [seller.last_announced(day) + 1 for day in range(start, today)]
    return Calendar(start + 1, today, prices, visits, blocks, announced)


def _blocks(seller: MarketRun, start: int, stop: int) -> list[Block]:
    if not isinstance(seller, HeldPriceSeller):
        return []
    if isinstance(seller, BlockSeller):
        length, coins = seller.length, seller.coins
        return [
            Block(
                b * length + 1,
                (b + 1) * length,
                int(coins[b]),
                teaches=b + 2 < len(coins) and bool(coins[b + 1] < coins[b + 2]),
                may_change=b > 0 and bool(coins[b - 1] < coins[b]),
            )
            for b in range(start // length, (stop - 1) // length + 1)
        ]
    blocks = []
    for first in seller.lessons[seller.round_at(start) : seller.round_at(stop - 1) + 1].tolist():
        blocks.append(Block(first + 1, first + seller.length, None, teaches=True, may_change=first > 0))
        if seller.lead:
            blocks.append(Block(first + seller.length + 1, first + seller.length + seller.lead, None, False, False))
    return blocks


def _lap_blocks(laps: list[Lap], start: int) -> list[Block]:
    """Each lap's runs of lessons and of rests."""
    blocks = []
    for lap in laps:
        for first, stop in pairwise(sorted({lap.start, lap.stop, *(day for rest in lap.rests for day in rest)})):
            resting = any(a <= first < b for a, b in lap.rests)
            if stop > start:
                blocks.append(Block(first + 1, stop, None, not resting, False, lap.number))
    return blocks


def price_drops(seller: MarketRun) -> Ints:
    """The days on which the price is lower than the day before, for a fresh seller."""
    seller.skip_to()
    posted = seller.exact_market().posted[: seller.days]
    return np.flatnonzero(posted[1:] < posted[:-1]).astype(np.int32) + 2

"""Some days of the first run's market, buyer by buyer, as the browser gets them. Days count from 0."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings
from smb_core.games.pricing import PricingGame
from smb_core.games.settings import PricingSettings
from smb_core.pricing.calendar import Calendar, Outcome, Visit
from smb_core.stage import market_words
from smb_core.stage.lap_data import Laps
from smb_core.stage.words import what_waiting_does
from smb_core.support.arrays import Ints
from smb_core.support.formatting import amount

_STRIDE = 120  # windows are twice as long, so that the next can be fetched while one plays
_MOST_AHEAD = 100


class Buyer(TypedDict):
    day: int
    value: float
    until: int  # the last day that she would wait for
    asked: float  # the price on her day
    kind: Outcome
    on: int | None
    paid: float | None


class BlockData(TypedDict):
    start: int
    stop: int
    heads: bool | None  # Algorithm 2's coin
    teaches: bool
    redraws: bool
    lap: int | None


class Takings(TypedDict):
    amount: float
    text: str


class SellerDays(TypedDict):
    """`prices`, `buyers` and `stories` start at the market's `first` day, and the other lists at its `start`."""

    prices: list[float]
    buyers: list[Buyer]
    stories: list[str]
    blocks: list[BlockData]
    laps: Laps | None  # of the whole run, for a seller whose laps vary
    announced: list[int]  # the last day whose price is public
    readouts: list[str]
    schedule: str
    discounts: Takings  # over the whole run, and the mean of all runs
    won: Takings


class MarketDays(TypedDict):
    first: int
    start: int  # the clock may stand from `start` up to `stop`
    stop: int
    behind: int  # the days in view before and after today
    ahead: int
    top: float
    best: float
    sellers: dict[str, SellerDays]
    sentences: list[str]
    finding: str
    beforeDrops: list[int]  # days from which to watch the first seller's next drops


@dataclass(frozen=True)
class Days:
    start: int
    stop: int
    behind: int
    ahead: int

    @property
    def first(self) -> int:
        return max(0, self.start - self.behind - 1)


def _ahead(settings: Settings) -> int:
    return min(max(PricingSettings.of(settings).patience, 3), _MOST_AHEAD)


def days_around(settings: Settings, day: int, only_that_day: bool = False) -> Days:
    ahead = _ahead(settings)
    behind = min(max(2 * ahead, 16), max(ahead, 40))
    if only_that_day:
        return Days(day, day + 1, behind, ahead)
    start = day // _STRIDE * _STRIDE
    return Days(start, min(start + 2 * _STRIDE, settings.rounds), behind, ahead)


def before_drops(settings: Settings, drops: Ints) -> Ints:
    """Days on which buyers are waiting for those drops, whose days count from 1."""
    return np.maximum(drops - 1 - (_ahead(settings) + 1) // 2, 0)


def buyer_of(visit: Visit) -> Buyer:
    return {
        "day": visit.day - 1,
        "value": visit.value,
        "until": visit.last_day - 1,
        "asked": visit.asked,
        "kind": visit.kind,
        "on": None if visit.bought_on is None else visit.bought_on - 1,
        "paid": visit.paid,
    }


def blocks_of(calendar: Calendar) -> list[BlockData]:
    return [
        {
            "start": block.first_day - 1,
            "stop": block.last_day,
            "heads": None if block.coin is None else block.coin == 1,
            "teaches": block.teaches,
            "redraws": block.may_change,
            "lap": block.lap,
        }
        for block in calendar.blocks
    ]


def market_days(
    result: Result,
    game: PricingGame,
    days: Days,
    calendars: Mapping[str, Calendar],
    watch_from: Ints,
    laps: Mapping[str, Laps],
) -> MarketDays:
    """Each calendar runs from `days.first` to `days.stop`."""
    settings, lead_in = result.settings, days.start - days.first

    def takings(name: str, measure: str) -> Takings:
        total = result.learners[name].final(measure).mean
        return {"amount": total, "text": amount(total, settings.currency)}

    def seller_days(name: str, calendar: Calendar) -> SellerDays:
        return {
            "prices": calendar.prices.tolist(),
            "buyers": list(map(buyer_of, calendar.visits)),
            "stories": [market_words.story(visit, settings.currency) for visit in calendar.visits],
            "blocks": blocks_of(calendar),
            "laps": laps.get(name),
            "announced": [day - 1 for day in calendar.announced[lead_in:]],
            "readouts": market_words.readouts(calendar.visits, days.behind, settings.currency)[lead_in:],
            "schedule": market_words.SCHEDULES.get(name, settings.roster[name].summary),
            "discounts": takings(name, "discounts"),
            "won": takings(name, "waiting_sales"),
        }

    labels = [settings.roster[name].label for name in calendars]
    arrivals = zip(*(calendar.visits[lead_in:] for calendar in calendars.values()), strict=True)
    first, last = np.searchsorted(watch_from, [days.start, days.stop])
    return {
        "first": days.first,
        "start": days.start,
        "stop": days.stop,
        "behind": days.behind,
        "ahead": days.ahead,
        "top": settings.max_price,
        "best": float(game.benchmark.action),
        "sellers": {name: seller_days(name, calendar) for name, calendar in calendars.items()},
        "sentences": [market_words.sentence(labels, visits, settings.currency) for visits in arrivals],
        "finding": what_waiting_does(result, list(calendars)[-1]),
        "beforeDrops": watch_from[first : last + 1].tolist(),
    }

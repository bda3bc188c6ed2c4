"""The Market's picture."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from smb_core.games.pricing import PricingGame
from smb_core.pricing.calendar import Calendar, calendar, price_drops
from smb_core.stage.cache import one_run
from smb_core.stage.lap_data import Laps, laps_between
from smb_core.stage.market_data import Days, MarketDays, before_drops, days_around, market_days
from smb_core.stage.packing import as_json, joined
from smb_core.stage.picture import PictureRequest
from smb_core.stage.run_data import RunData, Scores, run_data
from smb_core.stage.window import whole_run
from smb_core.support.arrays import Ints
from smb_core.support.parallel import Progress


class MarketPicture(TypedDict):
    run: RunData
    days: MarketDays
    time: int
    rival: str
    pinned: Scores | None
    against: str
    preview: bool


@dataclass(frozen=True, kw_only=True)
class MarketRequest(PictureRequest):
    day: int | None  # from 0; None asks for a day worth seeing

    def picture(self, progress: Progress) -> str:
        settings, game = self.settings, self._game
        result = self.cache.played(settings, progress).against(self.against)
        watch_from = np.zeros(0, int) if self.preview else self._before_drops()
        day = self._opening_day(watch_from) if self.day is None else self.day
        days = days_around(settings, day, only_that_day=self.preview)

        def market() -> str:
            calendars = {name: self._calendar(name, days, progress) for name in self.pair}
            laps = {name: self._laps(name, progress) for name in self.pair if name == "tracker"}
            return as_json(market_days(result, game, days, calendars, watch_from, laps))

        return joined(
            {
                "run": self.cache.cached(("run", settings, self.against), lambda: as_json(run_data(result, game, {}))),
                "days": self.cache.cached(("days", settings, self.pair, days, self.preview), market),
                "time": as_json(day),
                "rival": as_json(self.pair[-1]),
                "pinned": self.pinned_scores(progress),
                "against": as_json(self.against),
                "preview": as_json(self.preview),
            }
        )

    @property
    def _game(self) -> PricingGame:
        game = self.cache.game_for(self.settings)
        assert isinstance(game, PricingGame)
        return game

    def _opening_day(self, watch_from: Ints) -> int:
        """Before a drop, once the sellers have had half of the run to learn."""
        middle = self.settings.rounds // 2
        later = watch_from[watch_from >= middle]
        return int(later[0]) if len(later) else middle

    def _before_drops(self) -> Ints:
        name = self.pair[0]

        def replay() -> Ints:
            with self.settings.roster[name].lock:
                return before_drops(self.settings, price_drops(self._game.start(name)))

        return self.cache.cached(("drops", one_run(self.settings, name)), replay)

    def _laps(self, name: str, progress: Progress) -> Laps:
        played_laps = self.frames(name, whole_run(self._game), progress).laps
        return laps_between(played_laps, 0, self.settings.rounds, self.settings.time_unit)

    def _calendar(self, name: str, days: Days, progress: Progress) -> Calendar:
        known = self.checkpoints(name, progress)
        with self.settings.roster[name].lock:
            return calendar(self._game.start(name), days.stop, days.stop - days.first, known)

"""Which spans, rounds and days of an opening scene are held. No site has room for them all."""

import json
from collections.abc import Iterator
from typing import Any

from smb_core.experiments.settings import Settings
from smb_core.stage.cache import Cache, one_run
from smb_core.stage.market_picture import MarketRequest
from smb_core.stage.overview_picture import OverviewRequest
from smb_core.stage.picture import PictureRequest
from smb_core.stage.round_picture import RoundRequest
from smb_core.stage.run_data import pair_of
from smb_core.stage.window import ROUNDS, View, window_for

_FOLLOWED = 4  # how many times over each way onward is followed


def _picture(request: PictureRequest) -> Any:
    return json.loads(request.picture(lambda share: None))


def spans(settings: Settings, cache: Cache, thorough: bool) -> list[View]:
    """At the run's start, middle and end. A page for a class has room for only one of the long ones."""
    times = [0, (settings.rounds - 1) // 2, settings.rounds - 1]
    views = [View(time, "1000") for time in (times if thorough else times[-1:])] + [
        View(time, ROUNDS) for time in times
    ]
    windows = {window_for(cache.game_for(settings), settings.learners[0], view): view for view in views}
    return [view for window, view in windows.items() if window.zoom == view.zoom]


def market_days(settings: Settings, cache: Cache) -> Iterator[int]:
    """The day on which the Market opens, the next few price drops, and the run's two ends."""
    if not settings.rules.sells:
        return
    pair, day = pair_of(settings, None), None
    for _ in range(_FOLLOWED):
        picture = _picture(MarketRequest(cache=cache, settings=settings.replace(learners=pair), pair=pair, day=day))
        yield picture["time"]
        day = next((drop for drop in picture["days"]["beforeDrops"] if drop >= picture["days"]["stop"]), None)
        if day is None:
            break
    yield from (0, settings.rounds - 1)


def round_request(settings: Settings, cache: Cache, time: int | None) -> RoundRequest:
    return RoundRequest(cache=cache, settings=one_run(settings, "smb"), pair=("smb",), time=time)


def round_times(settings: Settings, cache: Cache, thorough: bool) -> Iterator[int]:
    """The round on which One round opens, and where its buttons lead. If `thorough`, all that the Explorer opens."""
    if settings.learners[0] != "smb" or cache.game_for(settings).start("smb").lessons_in_all == 0:
        return
    opening = _picture(round_request(settings, cache, None))
    yield opening["start"]
    for way in ("next", *opening["jumps"]):
        picture = opening
        for _ in range(_FOLLOWED if thorough else 2):
            time = picture["stop"] if way == "next" else picture["jumps"][way]
            if time in (None, settings.rounds):
                break
            yield time
            picture = _picture(round_request(settings, cache, time))
    for view in [View(0), *(spans(settings, cache, thorough) if thorough else [])]:
        request = OverviewRequest(cache=cache, settings=settings, pair=pair_of(settings, None), view=view)
        window = _picture(request)["timeWindow"]
        eventful = window["framesOf"]["smb"]["lazy"]["eventful"]
        yield from eventful if thorough else eventful[-1:]  # a page for a class opens at the end
        if view.zoom == ROUNDS:
            yield from window["times"]

"""The pictures that a step is made of, which `web/views/tour/panels.js` draws."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any
from urllib.parse import urlencode

import numpy as np

from smb_core.experiments.links import to_link
from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings
from smb_core.games import Game
from smb_core.games.pricing import PricingGame
from smb_core.games.roster import ROSTER
from smb_core.pricing.calendar import calendar
from smb_core.stage.axis import axis_of, map_data
from smb_core.stage.frames import TRAIL, record
from smb_core.stage.market_data import blocks_of, buyer_of
from smb_core.stage.window import WHOLE, View, Window, window_for
from smb_core.stage.window_data import path_data, shading_of
from smb_core.support.arrays import Ints
from smb_core.support.formatting import amount
from smb_core.tour.payloads import (
    BarRow,
    BarsPanel,
    Control,
    LinesPanel,
    MapsPanel,
    MarketPanel,
    Panel,
    PathRow,
    PathsPanel,
    Series,
    Stop,
    StopsContent,
    Traveller,
    Who,
)

# As in web/lib/canvas.js.
GAIN, LOSS = "#8a6fe8", "#c9930a"
GREY = "#858b94"


def control(parameter: str, label: str, options: Mapping[Any, str], slider: bool = False) -> Control:
    """`options` gives the label of each value."""
    values, labels = list(map(str, options)), list(options.values())
    return {"parameter": parameter, "label": label, "slider": slider, "values": values, "labels": labels}


def stops(controls: Sequence[Control], shown: Iterable[Stop], script: Sequence[Sequence[Any]]) -> StopsContent:
    """A stop for each combination of the controls, of which the last varies fastest.

    Each entry of `script` has a value for every control. The step opens on the first.
    """
    parameters = [one["parameter"] for one in controls]
    combinations = list(product(*(one["values"] for one in controls)))
    return {
        "kind": "stops",
        "controls": list(controls),
        "stops": list(shown),
        "values": [dict(zip(parameters, combination, strict=True)) for combination in combinations],
        "script": [combinations.index(tuple(map(str, entry))) for entry in script],
    }


def in_parts(chooser: Control, parts: Sequence[StopsContent]) -> StopsContent:
    """A step with a part for each value of the `chooser`. Each part keeps its own controls and script."""
    whole: StopsContent = {"kind": "stops", "controls": [chooser], "stops": [], "values": [], "script": []}
    for value, part in zip(chooser["values"], parts, strict=True):
        whole["script"] += [len(whole["stops"]) + index for index in part["script"]]
        whole["controls"] += part["controls"]
        whole["stops"] += part["stops"]
        whole["values"] += [{chooser["parameter"]: value, **values} for values in part["values"]]
    return whole


def link_to(settings: Settings) -> str:
    return urlencode(to_link(settings))


def stop(answer: str, panels: Sequence[Panel], settings: Settings | None = None, beside: bool = False) -> Stop:
    link = None if settings is None else link_to(settings)
    return {"answer": answer, "panels": list(panels), "link": link, "beside": beside}


def who(name: str, label: str | None = None) -> Who:
    registration = ROSTER[name]
    return {"label": label or registration.label, "colour": registration.colour, "mark": registration.mark}


def bar(name: str, *parts: float, text: str | None = None, label: str | None = None) -> BarRow:
    return {**who(name, label), "parts": list(parts), "text": text or amount(sum(parts))}


def bars(title: str, rows: Sequence[BarRow], weight: float = 1) -> BarsPanel:
    return {"kind": "bars", "title": title, "rows": list(rows), "weight": weight}


def regret_bars(result: Result, weight: float = 1) -> BarsPanel:
    settings = result.settings
    title = f"Regret after {settings.rounds:,} {settings.time_unit}s, mean of {settings.seeds} runs. Lower is better."
    return bars(title, [bar(name, found.mean) for name, found in result.finals().items()], weight)


def paths(title: str, game: Game, learners: Sequence[str], view: View, weight: float = 1) -> PathsPanel:
    """Those of the first run."""
    window, settings = window_for(game, learners[0], view), game.settings

    def row(name: str) -> PathRow:
        frames = record(game, name, window)
        found: PathRow = {**who(name), **path_data(game, window, frames)}
        if settings.data is not None:
            found["shading"] = shading_of(game, window, frames)
        return found

    ends = game.actions(settings.arms)[[0, -1]]
    return {
        "kind": "paths",
        "title": title,
        "rows": list(map(row, learners)),
        "rounds": window.stop - window.start,
        "arms": settings.arms,
        "ends": [f"{game.words.action} {game.action_label(settings, action)}" for action in ends],
        "weight": weight,
    }


def arms_played(row: PathRow, rounds: int) -> Ints:
    """In every round of a path that is short enough to be drawn step by step."""
    assert row["steps"]
    return np.repeat(row["steps"]["arms"], np.diff(row["steps"]["times"], append=rounds))


def maps(game: Game, learners: Sequence[str], time: int, weight: float = 1) -> MapsPanel:
    """Each learner's probabilities and last moves at one time of the first run."""
    settings, window = game.settings, Window(WHOLE, 0, time + 1, (time,))

    def traveller(name: str) -> Traveller:
        frames = record(game, name, window)
        assert frames.before is not None
        p, trail = frames.before[0].tolist(), frames.trails[0].tolist()
        return {**who(name), "p": p, "trail": trail, "outlined": ROSTER[name].lazy}

    return {
        "kind": "maps",
        "title": f"The {TRAIL} rounds up to round {time + 1:,}. Size is probability, and ★ is best.",
        "map": map_data(game),
        "axis": axis_of(game, settings.tree),
        "losses": game.landscape(np.array([time])).heights[0, settings.tree.order].tolist(),
        "travellers": list(map(traveller, learners)),
        "weight": weight,
    }


def market(game: PricingGame, seller: str, today: int, days: int, blocks: bool = False) -> MarketPanel:
    found = calendar(game.start(seller), today, days)
    prices = found.prices[: days + game.pricing.patience].tolist()
    return {
        **who(seller),
        "kind": "market",
        "first": found.first_day - 1,
        "days": len(prices),
        "prices": prices,
        "buyers": list(map(buyer_of, found.visits)),
        "blocks": blocks_of(found) if blocks else [],
        "top": 1,
        "money": ("", ""),
        "weight": 1,
    }


def series(who: Who, values: Iterable[float]) -> Series:
    return {**who, "values": list(map(float, values))}


def reference(label: str, values: Iterable[float]) -> Series:
    return series({"label": label, "colour": GREY}, values) | {"dashed": True}


def lines(title: str, xs: Iterable[float], x_label: str, shown: Sequence[Series], weight: float = 1) -> LinesPanel:
    return {
        "kind": "lines",
        "title": title,
        "xs": list(xs),
        "xLabel": x_label,
        "series": list(shown),
        "logarithmic": True,
        "weight": weight,
    }

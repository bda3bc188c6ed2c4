"""One scene's files: its toolbar, and its pictures for every rival and benchmark."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, TypedDict

from smb_core.experiments.settings import Settings
from smb_core.site import close_views
from smb_core.site.storing import Files, Parts
from smb_core.stage.cache import Cache
from smb_core.stage.market_data import Days, days_around
from smb_core.stage.market_picture import MarketRequest
from smb_core.stage.overview_picture import OverviewRequest
from smb_core.stage.picture import PictureRequest
from smb_core.stage.proof_picture import ProofRequest
from smb_core.stage.run_data import pair_of
from smb_core.stage.stops import reading
from smb_core.stage.toolbar_data import Alternative, ToolbarData, rivals, toolbar_for
from smb_core.stage.window import ROUNDS, WHOLE, View, Window, window_for

_ROUNDS_IN_A_FILE = 20

Page = Literal["overview", "market", "round", "proof"]
SceneFiles = tuple[str, str]  # of its data, and of the parts that it shares with the rest of its batch
Pictures = dict[str, dict[str, str]]  # the names of their parts, by benchmark and then by rival


class CloseView(TypedDict):
    page: Page
    zoom: str
    start: int
    stop: int
    opensAt: int
    draw: int | None  # in One round, which of SMB's draws it is
    file: str  # of the parts that the scene's own file lacks
    pictures: Pictures


class SceneData(TypedDict):
    toolbar: ToolbarData  # with only what the grid holds
    rivals: list[Alternative]
    rival: str
    unit: str
    wholeRun: Pictures
    closeViews: list[CloseView]  # each page opens on its first
    parts: dict[str, Any]


@dataclass(frozen=True)
class Scene:
    settings: Settings
    offers: Mapping[str, Sequence[Any]]  # the values of each live control
    labels: Mapping[str, Mapping[str, str]]  # of each menu's values
    close: Literal["none", "few", "thorough"] = "none"
    bound: bool = False
    proof: bool = False


def store_scenes(scenes: Sequence[Scene], cache: Cache) -> tuple[dict[Settings, SceneFiles], Files]:
    """Each scene's own files, and all the files that they need."""
    files = Files()
    made = [_scene_data(scene, cache, files) for scene in scenes]
    shared = {name: part for name, part in made[0]["parts"].items() if all(name in data["parts"] for data in made)}
    for data in made:
        data["parts"] = {name: part for name, part in data["parts"].items() if name not in shared}
    shared_file = files.add_json(shared)
    return {one.settings: (files.add_json(data), shared_file) for one, data in zip(scenes, made, strict=True)}, files


def _scene_data(scene: Scene, cache: Cache, files: Files) -> SceneData:
    settings, parts = scene.settings, Parts(files)
    whole_run = _pictures(settings, cache, parts, partial(_overview, scene, View(0)))
    close = [] if scene.close == "none" else list(_close_views(scene, cache, files, parts))
    if scene.proof:
        close.append(_proof(settings, cache, files))
    return {
        "toolbar": _toolbar(scene),
        "rivals": [one for one in rivals(settings) if one["value"] in settings.learners],
        "rival": pair_of(settings, None)[-1],
        "unit": settings.time_unit,
        "wholeRun": whole_run,
        "closeViews": close,
        "parts": parts,
    }


def _toolbar(scene: Scene) -> ToolbarData:
    toolbar = toolbar_for(scene.settings)
    offers = {name: values for name, values in scene.offers.items() if len(values) > 1}
    toolbar["choices"] = [one for one in toolbar["choices"] if one["name"] in offers]
    for menu in toolbar["choices"]:
        labels = {option["value"]: option["label"] for option in menu["options"]}
        labels = {**scene.labels.get(menu["name"], {}), **labels}
        offered = [value for value in labels if value in offers[menu["name"]]]
        menu["options"] = [{"value": value, "label": labels[value], "group": None} for value in offered]
        menu["removable"] = False
    toolbar["sliders"] = [one for one in toolbar["sliders"] if one["name"] in offers]
    for one in toolbar["sliders"]:
        stops = sorted(offers[one["name"]])
        one["index"], one["stops"] = stops.index(one["stops"][one["index"]]), stops
        one["readings"] = [reading(one["name"], stop) for stop in stops]
        if one["reset"] and one["reset"]["value"] not in stops:
            one["reset"] = None
    return toolbar


def _overview(scene: Scene, view: View, **shared: Any) -> PictureRequest:
    return OverviewRequest(settings=scene.settings, view=view, bound=scene.bound, **shared)


def _market(settings: Settings, day: int, pair: tuple[str, ...], **shared: Any) -> PictureRequest:
    return MarketRequest(settings=settings.replace(learners=pair), pair=pair, day=day, **shared)


def _pictures(settings: Settings, cache: Cache, parts: Parts, request: Callable[..., PictureRequest]) -> Pictures:
    pairs = [pair_of(settings, rival) for rival in settings.learners[1:] or settings.learners]
    return {
        against: {
            pair[-1]: parts.add(request(cache=cache, pair=pair, against=against).picture(lambda share: None))
            for pair in pairs
        }
        for against in cache.played(settings).benchmarks
    }


def _close_views(scene: Scene, cache: Cache, files: Files, known: Parts) -> Iterator[CloseView]:
    settings, thorough = scene.settings, scene.close == "thorough"
    game = cache.game_for(settings)

    def stored(
        page: Page, zoom: str, span: Window | Days, time: int, request: Callable[..., PictureRequest]
    ) -> CloseView:
        parts = Parts(files, known)
        pictures = _pictures(settings, cache, parts, request)
        return CloseView(
            page=page,
            zoom=zoom,
            start=span.start,
            stop=span.stop,
            opensAt=time,
            draw=None,
            file=files.add_json(parts),
            pictures=pictures,
        )

    for view in close_views.spans(settings, cache, thorough):
        window = window_for(game, settings.learners[0], view)
        yield stored("overview", window.zoom, window, view.time, partial(_overview, scene, view))
    windows: dict[Days, int] = {}
    for day in close_views.market_days(settings, cache):
        windows.setdefault(days_around(settings, day), day)
    for days, day in windows.items():
        yield stored("market", ROUNDS, days, day, partial(_market, settings, day))
    yield from _rounds(settings, cache, files, thorough)


def _proof(settings: Settings, cache: Cache, files: Files) -> CloseView:
    parts = Parts(files)
    picture = parts.add(ProofRequest.of(settings, cache).picture(lambda share: None))
    return CloseView(
        page="proof",
        zoom=WHOLE,
        start=0,
        stop=settings.rounds,
        opensAt=settings.rounds - 1,
        draw=None,
        file=files.add_json(parts),
        pictures={"fixed": {"smb": picture}},
    )


def _rounds(settings: Settings, cache: Cache, files: Files, thorough: bool) -> Iterator[CloseView]:
    times = list(close_views.round_times(settings, cache, thorough))
    if not times:
        return
    run = cache.game_for(settings).start("smb")
    draws = list(dict.fromkeys(min(run.round_at(time) + 1, run.lessons_in_all) for time in times))
    for first in range(0, len(draws), _ROUNDS_IN_A_FILE):
        parts, found = Parts(files), []
        for draw in draws[first : first + _ROUNDS_IN_A_FILE]:
            request = replace(close_views.round_request(settings, cache, None), number=draw)
            picture = request.picture(lambda share: None)
            found.append((draw, json.loads(picture), {"fixed": {"smb": parts.add(picture)}}))
        file = files.add_json(parts)
        for draw, shown, pictures in found:
            start, stop = shown["start"], shown["stop"]
            yield CloseView(
                page="round",
                zoom=ROUNDS,
                start=start,
                stop=stop,
                opensAt=start,
                draw=draw,
                file=file,
                pictures=pictures,
            )

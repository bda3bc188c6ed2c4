"""The frames of one window, as the browser gets them."""

from collections.abc import Mapping
from typing import TypedDict

import numpy as np

from smb_core.experiments.result import Result
from smb_core.games import Game
from smb_core.games.base import Landscape
from smb_core.games.roster import Registration
from smb_core.learners.base import NO_NOTE
from smb_core.learners.smb import unpack_notes
from smb_core.stage import words
from smb_core.stage.axis import column_starts
from smb_core.stage.frames import Frames, Steps
from smb_core.stage.lap_data import Laps, laps_between
from smb_core.stage.packing import Packed, packed
from smb_core.stage.window import Window, sample_times

_MOST_BANDS = 32  # of the losses behind a path, so that each is at least a pixel high


class StepsData(TypedDict):
    times: list[int]  # counted from the window's start
    arms: list[int]


class Occupancy(TypedDict):
    shares: Packed  # in 65,535ths
    bands: int


class PathData(TypedDict):
    steps: StepsData | None
    occupancy: Occupancy | None  # in place of steps that are too many to draw
    laps: Laps


class LazyFrames(TypedDict):
    levels: list[int]  # −1 where no coins were tossed
    truncated: list[bool]
    eventful: list[int]  # the time of a nearby round in which something happens


class Shading(TypedDict):
    losses: Packed  # in 255ths, with a row for each slice of time and a column for each band of arms
    bands: int


class LandscapeData(TypedDict):
    heights: Packed
    width: int
    row: list[int]
    shift: Packed
    top: float


class LearnerFrames(PathData):
    landscape: LandscapeData | None  # its own, if the adversary reacts
    shading: Shading
    before: Packed | None
    after: Packed | None
    trails: Packed
    rounds: list[int]
    now: list[str]
    lately: list[str]
    travel: list[str] | None  # on a map, what it has paid for distance
    states: list[str] | None
    lazy: LazyFrames | None


class WindowData(TypedDict):
    zoom: str
    start: int
    stop: int
    times: list[int]
    landscape: LandscapeData
    framesOf: dict[str, LearnerFrames]
    sentences: dict[str, list[str]]  # by rival


def window_data(
    result: Result, game: Game, window: Window, frames_of: Mapping[str, Frames], preview: bool = False
) -> WindowData:
    """The first of `frames_of` is the left-hand learner's. Each other learner gets its own sentences against it."""
    leader, *rivals = frames_of
    pairs = {rival: {name: frames_of[name] for name in (leader, rival)} for rival in rivals or [leader]}
    return {
        "zoom": window.zoom,
        "start": window.start,
        "stop": window.stop,
        "times": list(window.times),
        "landscape": _landscape(game, game.landscape(np.array(window.times))),
        "framesOf": {
            name: _frames(game, window, frames, result.settings.roster[name]) for name, frames in frames_of.items()
        },
        "sentences": {rival: words.sentences(result, game, window, pair, preview) for rival, pair in pairs.items()},
    }


def _landscape(game: Game, landscape: Landscape) -> LandscapeData:
    heights = landscape.heights
    if game.has_places:
        heights = heights[:, game.settings.tree.order]
    elif game.discrete:  # the least of a column's arms, so that a needle stays in view
        heights = np.minimum.reduceat(heights, column_starts(heights.shape[1]), axis=1)
    return {
        "heights": packed(heights, "f4"),
        "width": heights.shape[1],
        "row": landscape.row.tolist(),
        "shift": packed(landscape.shift, "f4"),
        "top": landscape.top,
    }


def shading_of(game: Game, window: Window, frames: Frames) -> Shading:
    """A band shows its best arm, so that a needle stays in view. A price loses what it lacks of the top revenue."""
    times, tree = sample_times(window, game.settings.arms), frames.tree
    landscape = frames.dealt or game.landscape(times.ravel())
    if game.discrete:
        heights = landscape.heights[:, tree.order]
    else:
        heights = np.array([np.interp(game.actions(tree.arms), landscape.actions, row) for row in landscape.heights])
    if game.sells:
        heights = 1 - heights / landscape.top
    bands = min(tree.arms, _MOST_BANDS)
    least = np.minimum.reduceat(heights, -(-np.arange(bands) * tree.arms // bands), axis=1)
    losses = (least[landscape.row] + landscape.shift[:, None]).clip(0, 1).reshape(*times.shape, bands).mean(axis=1)
    return {"losses": packed(np.rint(255 * losses), "u1"), "bands": bands}


def path_data(game: Game, window: Window, frames: Frames) -> PathData:
    path, laps = frames.path, laps_between(frames.laps, window.start, window.stop, game.words.time_unit)
    if isinstance(path, Steps):
        return {"steps": {"times": path.times.tolist(), "arms": path.arms.tolist()}, "occupancy": None, "laps": laps}
    shares = packed(np.rint(65_535 * path), "u2")
    return {"steps": None, "occupancy": {"shares": shares, "bands": path.shape[1]}, "laps": laps}


def _frames(game: Game, window: Window, frames: Frames, registration: Registration) -> LearnerFrames:
    now, lately = words.readouts(game, window, frames)
    _, truncated, levels = unpack_notes(frames.notes)
    noted = frames.notes != NO_NOTE
    return {
        **path_data(game, window, frames),
        "landscape": frames.landscape and _landscape(game, frames.landscape),
        "shading": shading_of(game, window, frames),
        "before": None if frames.before is None else packed(frames.before),
        "after": None if frames.after is None else packed(frames.after),
        "trails": packed(frames.trails, "i4"),
        "rounds": frames.rounds.tolist(),
        "now": now,
        "lately": lately,
        "travel": words.travel(window, frames) if game.has_places else None,
        "states": words.lazy_states(game, frames, registration.wrong)
        if registration.lazy
        else words.lap_states(game, frames) or words.change_states(window, frames),
        "lazy": {
            "levels": np.where(noted, levels, -1).tolist(),
            "truncated": (truncated & noted).tolist(),
            "eventful": frames.eventful.tolist(),
        }
        if registration.lazy
        else None,
    }

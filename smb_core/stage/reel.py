"""The frames of one window, as the browser gets them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from smb_core.experiments.result import Result
from smb_core.games import Game
from smb_core.learners.base import NO_NOTE
from smb_core.learners.smb import unpack_notes
from smb_core.stage import words
from smb_core.stage.axis import column_starts
from smb_core.stage.film import Film
from smb_core.stage.packing import packed
from smb_core.stage.paths import Steps
from smb_core.stage.window import Window


def reel_of(
    result: Result, game: Game, window: Window, films: Mapping[str, Film], preview: bool = False
) -> dict[str, Any]:
    """The first of `films` is the left-hand learner's. Each other learner gets its own sentences against it."""
    leader, *rivals = films
    pairs = {rival: {name: films[name] for name in (leader, rival)} for rival in rivals or [leader]}
    return {
        "zoom": window.zoom,
        "start": window.start,
        "stop": window.stop,
        "times": window.times,
        "ground": _ground(game, window),
        "films": {name: _film(game, window, film, result.settings.roster[name].lazy) for name, film in films.items()},
        "sentences": {rival: words.sentences(result, game, window, pair, preview) for rival, pair in pairs.items()},
    }


def _ground(game: Game, window: Window) -> dict[str, Any]:
    landscape = game.landscape(np.array(window.times))
    heights = landscape.heights
    if game.discrete:  # the least of a column's arms, so that a needle stays in view
        heights = np.minimum.reduceat(heights, column_starts(heights.shape[1]), axis=1)
    return {
        "heights": packed(heights, "f4"),
        "width": heights.shape[1],
        "row": landscape.row.tolist(),
        "shift": packed(landscape.shift, "f4"),
        "top": landscape.top,
    }


def _film(game: Game, window: Window, film: Film, lazy: bool) -> dict[str, Any]:
    now, lately = words.readouts(game, window, film)
    _, truncated, levels = unpack_notes(film.notes)
    noted = film.notes != NO_NOTE
    path: dict[str, Any]
    if isinstance(film.path, Steps):
        path = {"steps": {"times": film.path.times.tolist(), "arms": film.path.arms.tolist()}}
    else:
        path = {"occupancy": {"shares": packed(np.rint(65_535 * film.path), "u2"), "bands": film.path.shape[1]}}
    return path | {
        "before": packed(film.before),
        "after": None if film.after is None else packed(film.after),
        "trails": packed(film.trails, "i4"),
        "rounds": film.rounds.tolist(),
        "crossings": film.crossings.tolist(),
        "now": now,
        "lately": lately,
        "lazy": {
            "levels": np.where(noted, levels, -1).tolist(),
            "truncated": (truncated & noted).tolist(),
            "states": words.lazy_states(game, film),
            "eventful": film.eventful.tolist(),
        }
        if lazy
        else None,
    }

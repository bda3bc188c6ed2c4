"""The frames of one window, as the browser gets them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from smb_core.experiments.result import Result
from smb_core.games import Game
from smb_core.games.roster import Entrant
from smb_core.learners.base import NO_NOTE
from smb_core.learners.smb import unpack_notes
from smb_core.stage import words
from smb_core.stage.axis import column_starts
from smb_core.stage.film import Film
from smb_core.stage.packing import packed
from smb_core.stage.paths import Steps
from smb_core.stage.window import Window

_MOST_LAPS = 40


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
        "films": {name: _film(game, window, film, result.settings.roster[name]) for name, film in films.items()},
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


def _film(game: Game, window: Window, film: Film, entrant: Entrant) -> dict[str, Any]:
    now, lately = words.readouts(game, window, film)
    _, truncated, levels = unpack_notes(film.notes)
    noted = film.notes != NO_NOTE
    path: dict[str, Any]
    if isinstance(film.path, Steps):
        path = {"steps": {"times": film.path.times.tolist(), "arms": film.path.arms.tolist()}}
    else:
        path = {"occupancy": {"shares": packed(np.rint(65_535 * film.path), "u2"), "bands": film.path.shape[1]}}
    return path | {
        "before": None if film.before is None else packed(film.before),
        "after": None if film.after is None else packed(film.after),
        "trails": packed(film.trails, "i4"),
        "rounds": film.rounds.tolist(),
        "crossings": film.crossings.tolist(),
        "now": now,
        "lately": lately,
        "states": words.lazy_states(game, film, entrant.wrong)
        if entrant.lazy
        else words.lap_states(game, film) or words.change_states(window, film),
        "laps": _laps(window, film),
        "lazy": {
            "levels": np.where(noted, levels, -1).tolist(),
            "truncated": (truncated & noted).tolist(),
            "eventful": film.eventful.tolist(),
        }
        if entrant.lazy
        else None,
    }


def _laps(window: Window, film: Film) -> dict[str, Any] | None:
    laps = [lap for lap in film.laps if lap.stop > window.start and lap.start < window.stop]
    if not 0 < len(laps) <= _MOST_LAPS:
        return None
    rests = np.clip([rest for lap in laps for rest in lap.rests], window.start, window.stop).tolist()
    return {
        "starts": [lap.start for lap in laps if lap.start >= window.start],
        "rests": [(a, b) for a, b in rests if a < b],
    }

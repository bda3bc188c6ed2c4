"""A stage with everything computed beforehand, for pages that have no server."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from smb_core.experiments.result import Result
from smb_core.games import Game
from smb_core.stage.film import record
from smb_core.stage.reel import reel_of
from smb_core.stage.scene import pair_of, scene_of
from smb_core.stage.window import ROUNDS, View, whole_run, window_for

STRETCHES = 5


def recording_of(
    result: Result, game: Game, rival: str | None = None, bound: bool = False, zooms: Sequence[str] = ("1000", ROUNDS)
) -> dict[str, Any]:
    """The whole run, and at each closer zoom a few stretches that are spread evenly over it."""
    settings, whole = result.settings, whole_run(game)
    times = np.linspace(0, settings.rounds - 1, STRETCHES).astype(int).tolist()
    closer = (window_for(game, settings.learners[0], View(time, zoom)) for zoom in zooms for time in times)
    films = {name: record(game, name, whole) for name in settings.learners}
    reels = [reel_of(result, game, whole, films)]
    for window in dict.fromkeys(window for window in closer if window != whole):
        close = {name: record(game, name, window, film.checkpoints) for name, film in films.items()}
        reels.append(reel_of(result, game, window, close))
    scene = scene_of(result, game, {name: film.tree for name, film in films.items()}, bound)
    return {"scene": scene, "reels": reels, "rival": pair_of(settings, rival)[-1]}

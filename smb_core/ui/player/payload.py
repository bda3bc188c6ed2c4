"""The data that the player is sent."""

import base64
from typing import Any

import numpy as np

from smb_core.arrays import Ints
from smb_core.experiments import replay
from smb_core.games import Game
from smb_core.games.roster import ROSTER

LAPSE_FRAMES = 241
WINDOW_FRAMES = 200
_ROUNDS_BEFORE = 40


def header(game: Game, learners: tuple[str, ...]) -> dict[str, Any]:
    """What stays the same in every frame."""
    settings = game.settings
    return {
        "total": settings.rounds,
        "unit": game.words.time_unit,
        "noun": game.words.action,
        "topAction": None if settings.game == "bandit" else settings.max_price,
        "currency": settings.currency,
        "names": list(settings.arm_names),
        "best": game.action_label(settings, game.benchmark.action),
        "panels": [_panel(game, name) for name in learners],
    }


def _panel(game: Game, name: str) -> dict[str, Any]:
    tree = game.start(name).tree
    centres = (tree.first_leaf + tree.widths / 2) / tree.leaves
    return {
        "label": ROSTER[name].label,
        "colour": ROSTER[name].colour,
        "lazy": name == "smb",
        "arms": tree.arms,
        "depth": tree.depth,
        "stretch": tree.stretch,
        "bestAt": float(np.interp(game.benchmark.action, game.actions(tree.arms), centres)),
    }


def lapse(game: Game, learners: tuple[str, ...]) -> dict[str, Any]:
    return _reel(game, learners, replay.time_lapse(game, LAPSE_FRAMES), game.settings.rounds)


def window(game: Game, learners: tuple[str, ...], time: int) -> dict[str, Any]:
    """Consecutive rounds of the first learner around a time, with the others at the same moments."""
    times = replay.round_by_round(game, learners[0], time, _ROUNDS_BEFORE, WINDOW_FRAMES + 1)
    run = game.start(learners[0])
    if run.round_at(int(times[-1])) == replay.last_round(run, game):
        return _reel(game, learners, times, game.settings.rounds)
    return _reel(game, learners, times[:-1], int(times[-1]))


def _reel(game: Game, learners: tuple[str, ...], times: Ints, stop: int) -> dict[str, Any]:
    films = [replay.film(game.start(name), times) for name in learners]
    return {"times": times.tolist(), "stop": stop, "films": list(map(_packed, films))}


def _packed(film: replay.Film) -> dict[str, Any]:
    return {
        "fold": film.fold,
        "rounds": film.rounds.tolist(),
        "levels": film.levels.tolist(),
        "truncated": film.truncated.tolist(),
        "marginals": base64.b64encode(film.marginals.astype("<f8").tobytes()).decode(),
        "trails": base64.b64encode(film.trails.astype("<i4").tobytes()).decode(),
    }

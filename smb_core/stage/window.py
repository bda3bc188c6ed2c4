"""Which span of a run is on the stage, and the times of its frames. Times count from 0."""

from bisect import bisect_right
from dataclasses import dataclass, replace

import numpy as np

from smb_core.games import Game
from smb_core.support.arrays import Ints

WHOLE, ROUNDS = "run", "rounds"  # any other zoom is a length of time, in digits
FRAMES = 200
_FEWEST_DRAWS = 4
_DAYS_IN_VIEW = 600
_MOST_SAMPLES, _SAMPLED_LOSSES = 16, 2**19  # times in a slice, and losses in a window


@dataclass(frozen=True)
class View:
    """What a user asks to see. Windows of a fixed length are laid end to end from `anchor`."""

    time: int
    zoom: str = WHOLE
    anchor: int = 0


@dataclass(frozen=True)
class Window:
    zoom: str
    start: int
    stop: int
    times: tuple[int, ...]

    @property
    def stepwise(self) -> bool:
        return self.zoom == ROUNDS


def whole_run(game: Game) -> Window:
    """Frames stand where the result has its points, so that every number beside them is exact."""
    return Window(WHOLE, 0, game.settings.rounds, tuple(np.union1d([0], game.times - 1).tolist()))


def still(window: Window, time: int) -> Window:
    """The frame at a time and the one before it, which is all that a preview needs."""
    index = max(0, bisect_right(window.times, time) - 1)
    return window if window.stepwise else replace(window, times=window.times[max(0, index - 1) : index + 1])


def window_for(game: Game, leader: str, view: View) -> Window:
    total = game.settings.rounds
    time = min(max(view.time, 0), total - 1)
    if view.zoom == ROUNDS:
        return _rounds_of(game, leader, time)
    if view.zoom == WHOLE:  # with a frame at that very time
        whole = whole_run(game)
        return replace(whole, times=tuple(sorted({*whole.times, time})))
    if int(view.zoom) >= total:
        return whole_run(game)
    span = int(view.zoom)
    start = min(max(time - (time - view.anchor) % span, 0), total - span)
    ends = start + np.ceil(np.arange(1, FRAMES + 1) * span / FRAMES).astype(int) - 1
    return Window(view.zoom, start, start + span, tuple(np.union1d([start], ends).tolist()))


def _rounds_of(game: Game, leader: str, time: int) -> Window:
    """Consecutive draws of a learner: few, if each holds for many days, so that a daily rival's path stays legible."""
    with game.lock_for(leader):
        run, total = game.start(leader), game.settings.rounds
    draws = run.round_at(total - 1) + 1
    count = min(max(round(_DAYS_IN_VIEW * draws / total), _FEWEST_DRAWS), FRAMES, draws)
    first = min(run.round_at(time) // count * count, draws - count)
    times = tuple(run.time_of(round_) for round_ in range(first, first + count))
    return Window(ROUNDS, times[0], total if first + count == draws else run.time_of(first + count), times)


def sample_times(window: Window, arms: int) -> Ints:
    """A row for each slice of the window, with times that stand for it. They are irregular, so no cycle can hide."""
    length = window.stop - window.start
    edges = np.linspace(0, length, min(length, FRAMES) + 1).astype(int)
    count = min(max(_SAMPLED_LOSSES // (FRAMES * arms), 1), _MOST_SAMPLES, -(-length // FRAMES))
    shares = (np.arange(count) + np.random.default_rng(0).random((len(edges) - 1, count))) / count
    return window.start + edges[:-1, None] + (shares * np.diff(edges)[:, None]).astype(int)

"""A closer look at an experiment's first run, by playing it again from its seed."""

from dataclasses import dataclass

import numpy as np

from smb_core.arrays import Bools, Floats, Ints
from smb_core.games import Game
from smb_core.learners.run import Run
from smb_core.learners.smb import unpack_notes
from smb_core.pricing.sellers import MarketRun
from smb_core.tree import Tree, depth_for, marginals

TRAIL = 24
WIDEST = 256
_SAMPLES = 250


@dataclass(frozen=True)
class Film:
    """One learner at a series of times. `levels` is −1 where the learner drew no d_t.

    `marginals` are those of level `fold`, just before the draw. `trails` hold the leaves of the
    last rounds, newest first and −1 before the game.
    """

    tree: Tree
    fold: int
    rounds: Ints
    marginals: Floats
    trails: Ints
    levels: Ints
    truncated: Bools


def film(run: Run, times: Ints) -> Film:
    """Record a fresh run at rising times."""
    tree = run.tree
    fold = max(0, tree.depth - depth_for(WIDEST))
    rounds, frame_of_time = np.unique([run.round_at(int(time)) for time in times], return_inverse=True)
    arms, notes = np.full(TRAIL, -1), np.full(TRAIL, -1)
    frames = []
    for round_ in rounds.tolist():
        run.skip_to(round_ - TRAIL)
        lead_in = run.advance(round_ - run.played)
        p = marginals(run.leaf_probabilities(), fold)
        now = run.advance(1)
        arms = np.concatenate((arms, lead_in.arms, now.arms))[-TRAIL:]
        notes = np.concatenate((notes, lead_in.notes, now.notes))[-TRAIL:]
        frames.append((p, arms[::-1], notes[::-1]))
    p, arms, notes = (np.array(column)[frame_of_time] for column in zip(*frames, strict=True))
    leaves, truncated, levels = unpack_notes(notes)
    noted = notes >= 0
    trails = np.where(noted, leaves, np.where(arms < 0, -1, tree.first_leaf[arms]))
    levels = np.where(noted, levels, -1)[:, 0]
    return Film(tree, fold, rounds[frame_of_time], p, trails, levels, (truncated & noted)[:, 0])


def time_lapse(game: Game, frames: int) -> Ints:
    return np.unique(np.linspace(0, game.settings.rounds - 1, frames).round().astype(int))


def last_round(run: Run, game: Game) -> int:
    """The last round whose action is in force before the game ends."""
    return run.round_at(game.settings.rounds - 1)


def round_by_round(game: Game, learner: str, time: int, before: int, frames: int) -> Ints:
    """The times of consecutive rounds of a learner, from `before` rounds ahead of a time."""
    run = game.start(learner)
    stop = min(max(0, run.round_at(time) - before) + frames, last_round(run, game) + 1)
    return np.array([run.time_of(round_) for round_ in range(max(0, stop - frames), stop)])


def arms_played(run: Run, start: int, stop: int) -> Ints:
    """The arm in force at each time from `start` up to `stop`, for a fresh run."""
    if isinstance(run, MarketRun):
        run.skip_to(run.round_at(stop - 1) + 1)
        return run.market.posted[start:stop]
    run.skip_to(start)
    return np.concatenate([trace.arms for trace in run.chunks(stop)])


def thin(arms: Ints, buckets: int = 300) -> Ints:
    """Indices that keep a path's shape: all its changes if they are few, else each bucket's ends and extremes."""
    changed = arms[1:] != arms[:-1]
    if np.count_nonzero(changed) <= 4 * buckets:
        return np.unique(np.concatenate(([0], np.flatnonzero(changed) + 1, [len(arms) - 1])))
    width = -(-len(arms) // buckets)
    rows = np.pad(arms, (0, -len(arms) % width), mode="edge").reshape(-1, width)
    starts = np.arange(0, len(arms), width)
    kept = np.concatenate((starts, starts + rows.argmin(axis=1), starts + rows.argmax(axis=1), starts + width - 1))
    return np.unique(np.minimum(kept, len(arms) - 1))


@dataclass(frozen=True)
class Path:
    """Real points of a run: times from 1, and the action at each.

    A thinned path shows how far the learner ranged but not where it dwelt, so it comes with evenly spaced
    `samples`, as rows of times and actions.
    """

    times: Ints
    actions: Floats
    samples: Floats | None

    @property
    def thinned(self) -> bool:
        return self.samples is not None


def path(game: Game, learner: str, start: int, stop: int) -> Path:
    run = game.start(learner)
    arms = arms_played(run, start, stop)
    kept = thin(arms)
    thinned = np.count_nonzero(np.diff(arms[kept])) < np.count_nonzero(arms[1:] != arms[:-1])
    actions, spaced = game.actions(run.tree.arms), np.linspace(0, len(arms) - 1, _SAMPLES).astype(int)
    samples = np.array([start + spaced + 1, actions[arms[spaced]]]) if thinned else None
    return Path(start + kept + 1, actions[arms[kept]], samples)

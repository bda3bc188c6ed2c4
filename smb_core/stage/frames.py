"""One learner in one window of an experiment's first run, which is played again from its seed."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from smb_core.games import Game
from smb_core.games.base import Landscape
from smb_core.games.losses import LossGame
from smb_core.learners.base import NO_NOTE, Lap
from smb_core.learners.run import Checkpoint
from smb_core.learners.smb import unpack_notes
from smb_core.stage.replay import ReactingReplay, Replay
from smb_core.stage.window import Window, sample_times
from smb_core.support.arrays import Floats, Ints
from smb_core.support.parallel import Progress
from smb_core.tree import Tree, depth_for

TRAIL = 40
WIDEST = 256
MOST_STEPS = 1000
_ROWS, _COLUMNS = 64, 200  # of a path that has more
_SEARCHED = 150  # rounds on either side of a frame, for one worth explaining


@dataclass(frozen=True)
class Steps:
    """Every change of arm: from `times[i]`, counted from the window's start, the arm is `arms[i]`."""

    times: Ints
    arms: Ints


@dataclass(frozen=True)
class Frames:
    """Arrays have a row per frame. Ledgers have two columns: the loss or revenue, and the charge for moving."""

    tree: Tree
    rounds: Ints  # the learner's own
    before: Floats | None  # the marginals of level `fold_of(tree)` just before the draw, if the learner has any
    after: Floats | None  # and after the update, round by round
    arms: Ints
    previous_arms: Ints  # −1 at the start of the game
    notes: Ints
    trails: Ints  # the last leaves played, newest first, and −1 before the game
    spans: Ints  # the times that each frame stands for
    over_spans: Floats
    at_frames: Floats
    path: Steps | Floats  # with the arms numbered from left to right
    eventful: Ints  # the time of a round near each frame's in which something happens
    delay: int  # how long after a draw its loss arrives
    laps: list[Lap]
    checkpoints: list[Checkpoint]
    # If the adversary reacts, this run's own losses: at the frames, and at the window's `sample_times`.
    landscape: Landscape | None = None
    dealt: Landscape | None = None


def fold_of(tree: Tree) -> int:
    """The lowest level that is drawn. A map shows every place."""
    if tree.uneven:
        return 0
    return max(0, tree.depth - depth_for(WIDEST))


def record(
    game: Game, learner: str, window: Window, known: Sequence[Checkpoint] = (), progress: Progress = lambda share: None
) -> Frames:
    with game.lock_for(learner):
        return _record(game, learner, window, known, progress)


def _record(game: Game, learner: str, window: Window, known: Sequence[Checkpoint], progress: Progress) -> Frames:
    run, times = game.start(learner), np.array(window.times)
    rounds, lead_in = run.rounds_at(times), max(0, window.start - 1)
    first = max(0, min(run.round_at(max(0, lead_in - run.reach)), int(rounds[0]) - TRAIL))
    last = min(run.round_at(window.stop - 1 + run.reach) + 1, run.rounds)
    if game.reacts:
        samples = sample_times(window, run.tree.arms).ravel()
        replay: Replay = ReactingReplay(run, first, last, known, progress, np.append(times, samples))
    else:
        replay = Replay(run, first, last, known, progress)
    before, after = _marginals(replay, rounds, window.stepwise) if run.has_probabilities else (None, None)
    replay.play_to(replay.last)

    in_force = run.in_force(replay.arms, first, lead_in, window.stop)
    shown = run.tree.ranks(in_force[window.start - lead_in :])
    bounds = np.append(times, window.stop) if window.stepwise else np.append(window.start, times + 1)
    spans = np.column_stack((bounds[:-1], bounds[1:]))
    asked = np.concatenate((spans, np.column_stack((times, times + 1))))
    landscape = dealt = None
    if isinstance(replay, ReactingReplay):
        assert isinstance(game, LossGame)
        ledger = game.ledger(run, in_force, lead_in, asked, replay.paid[lead_in - first :])
        landscape, dealt = _dealt(game, replay, times), _dealt(game, replay, samples)
    else:
        ledger = game.ledger(run, in_force, lead_in, asked)
    return Frames(
        tree=run.tree,
        rounds=rounds,
        before=before,
        after=after,
        arms=in_force[times - lead_in],
        previous_arms=np.where(times > 0, in_force[times - lead_in - 1], -1),
        notes=replay.notes[rounds - first],
        trails=_trails(replay, rounds),
        spans=spans,
        over_spans=ledger[: len(times)],
        at_frames=ledger[len(times) :],
        path=steps(shown) or occupancy(shown, run.tree.arms),
        eventful=np.array([run.time_of(round_) for round_ in _eventful(replay, rounds).tolist()]),
        delay=run.delay,
        laps=replay.laps,
        checkpoints=replay.checkpoints,
        landscape=landscape,
        dealt=dealt,
    )


def _dealt(game: Game, replay: ReactingReplay, times: Ints) -> Landscape:
    return Landscape(game.actions(replay.run.tree.arms), *replay.dealt_at(times), np.zeros(len(times)))


def _marginals(replay: Replay, rounds: Ints, stepwise: bool) -> tuple[Floats, Floats | None]:
    fold = fold_of(replay.run.tree)

    def at(round_: int) -> Floats:
        replay.play_to(round_)
        return replay.run.tree.marginals(replay.run.leaf_probabilities(), fold)

    known = {round_: at(round_) for round_ in np.union1d(rounds, rounds + stepwise).tolist()}
    before = np.array([known[round_] for round_ in rounds.tolist()])
    return before, np.array([known[round_ + 1] for round_ in rounds.tolist()]) if stepwise else None


def steps(arms: Ints) -> Steps | None:
    """None where there are too many to draw, since a thinned line would be a solid block."""
    changed = arms[1:] != arms[:-1]
    if np.count_nonzero(changed) > MOST_STEPS:
        return None
    times = np.concatenate(([0], np.flatnonzero(changed) + 1))
    return Steps(times, arms[times])


def occupancy(arms: Ints, count: int) -> Floats:
    """The share of each slice of time (a row) spent on each band of the `count` arms (a column)."""
    bands = min(count, _ROWS)
    first_arms = -(-np.arange(bands) * count // bands)
    bounds = np.linspace(0, len(arms), min(len(arms), _COLUMNS) + 1).astype(int)
    counts = [
        np.add.reduceat(np.bincount(arms[a:b], minlength=count), first_arms) for a, b in pairwise(bounds.tolist())
    ]
    return np.array(counts) / np.diff(bounds)[:, None]


def _trails(replay: Replay, rounds: Ints) -> Ints:
    past = rounds[:, None] - np.arange(TRAIL)
    entries = np.maximum(past - replay.first, 0)
    notes = replay.notes[entries]
    leaves = np.where(notes == NO_NOTE, replay.run.tree.first_leaf[replay.arms[entries]], unpack_notes(notes)[0])
    return np.where(past < 0, -1, leaves)


def _eventful(replay: Replay, rounds: Ints) -> Ints:
    """Best of all is a round that moves, and updates some levels while it freezes others."""
    last = max(replay.first, min(replay.last, replay.run.lessons_in_all) - 1)
    if replay.notes[0] == NO_NOTE:
        return np.minimum(rounds, last)
    offsets = np.arange(-_SEARCHED, _SEARCHED + 1)
    near = np.clip(rounds[:, None] + offsets[np.argsort(np.abs(offsets), kind="stable")], replay.first, last)
    entries = near - replay.first
    _, truncated, levels = unpack_notes(replay.notes[entries])
    updates = (levels > 0) & ~truncated & replay.lost[entries]
    moves = replay.arms[entries] != replay.arms[np.maximum(entries - 1, 0)]
    interest = 4 * updates + 2 * moves + (updates & (levels > 1) & (levels < replay.run.tree.depth))
    return near[np.arange(len(rounds)), interest.argmax(axis=1)]

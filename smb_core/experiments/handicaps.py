"""Signs that a user's learner plays worse than it could, because it and we read the contract differently."""

import random
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import lru_cache
from typing import cast

import numpy as np

from smb_core.experiments.settings import Settings
from smb_core.games import new_game
from smb_core.own.arguments import parameters_of
from smb_core.own.player import OwnLearnerError, OwnPlayer
from smb_core.support.arrays import Ints

_TRIAL_ROUNDS = 1000
_REWARD = re.compile(r"rew|payoff|gain|revenue|profit|success|click|^(r|win|won)$", re.IGNORECASE)
_LOSS = re.compile(r"loss|cost", re.IGNORECASE)


def handicaps_of(settings: Settings, name: str) -> tuple[str, ...]:
    """Found by playing the start of its first run twice, so that cached and resumed results have them too."""
    return _handicaps(settings.replace(learners=[name], seeds=1))


@lru_cache(maxsize=8)
def _handicaps(settings: Settings) -> tuple[str, ...]:
    (name,), game = settings.learners, new_game(settings)
    try:
        with settings.own[name].running(), leaving_no_trace():
            run = game.start(name)
            arms = run.advance(_TRIAL_ROUNDS).arms
            again = game.start(name).advance(_TRIAL_ROUNDS).arms
            own = cast(OwnPlayer, run.learner)
            sells = game.sells and own.has("observe")
            notes = own.arguments.notes(name) + (_on_seller(own, settings) if sells else _on_learner(own, arms))
    except OwnLearnerError as error:
        return (f"{name} could not be tried again, to see if it is repeatable. {error}",)
    if not np.array_equal(arms, again):
        notes.append(
            f"{name} played differently twice under one seed, so its results cannot be repeated. Make all its random "
            "numbers from a constructor parameter named seed, and keep nothing from one run to the next."
        )
    return tuple(notes)


def _on_learner(own: OwnPlayer, arms: Ints) -> list[str]:
    notes = []
    knows_k = "k" in own.arguments.told or own.has("probabilities") or arms.max() == own.tree.arms - 1
    if not knows_k and not own.arguments.notes_on("k", own.name):
        notes.append(f"{own.name} was never told the number of arms. Give its constructor a parameter named k.")
    if _REWARD.search(argument := _first_parameter(own, "update")):
        notes.append(
            f"{own.name}'s update calls its argument {argument}, but it is given a loss, for which lower is better. "
            "If it wants a reward, name the argument loss and use 1 - loss."
        )
    return notes


def _on_seller(own: OwnPlayer, settings: Settings) -> list[str]:
    notes = []
    if _LOSS.search(argument := _first_parameter(own, "observe")):
        notes.append(
            f"{own.name}'s observe calls its argument {argument}, but it is given a revenue: higher is better."
        )
    if settings.feedback == "coin":
        notes.append(f"{own.name} sets its own prices, so it sees its revenue and not a coin toss.")
    return notes


def _first_parameter(own: OwnPlayer, method: str) -> str:
    return next(iter(parameters_of(getattr(own.player, method))), "")


@contextmanager
def leaving_no_trace() -> Iterator[None]:
    """The trial must neither print into a result, nor use up numbers of the global generators."""
    python, numpy = random.getstate(), np.random.get_state()  # noqa: NPY002
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        random.setstate(python)
        np.random.set_state(numpy)  # noqa: NPY002

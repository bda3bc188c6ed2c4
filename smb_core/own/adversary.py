"""A user's adversary as an environment. One that does not react is played once, and stored as a sequence."""

import inspect
from contextlib import AbstractContextManager
from functools import partial

import numpy as np

from smb_core.adversaries.base import Adversary
from smb_core.adversaries.environment import Deal
from smb_core.adversaries.reacting import Reacting
from smb_core.adversaries.sequence import LossSequence
from smb_core.learners.base import CompiledLearner
from smb_core.learners.run import Run
from smb_core.own.code import OwnCode
from smb_core.own.dealer import Dealer, OwnAdversaryError, Recipe
from smb_core.own.runs import RoundByRound
from smb_core.support.arrays import Floats, Ints
from smb_core.support.parallel import Pacer, Progress

NAME_PREFIX = "own-"
MAX_STORED_LOSSES = 25_000_000
_TRIAL_ROUNDS = 32


def own_adversary_name(code: OwnCode) -> str:
    """The value of the setting `adversary` while it plays."""
    return NAME_PREFIX + code.name


def adversary_of(recipe: Recipe) -> Adversary:
    def build(*arguments: object) -> LossSequence | Reacting:
        if reacts:
            return OwnReacting(recipe)
        return code.remembered("sequence", recipe, partial(_played_once, recipe))  # for another η, or another learner

    code, reacts = recipe.code, _reacts(recipe)
    habit = "It reacts to the learner's arms." if reacts else "It fixes its losses in advance."
    return Adversary(own_adversary_name(code), code.name, f"Your own code. {habit}", (), build, reacts=reacts)


def effort_of(arms: int) -> int:
    """The compiled rounds that take as long as one call of `losses` in Python."""
    return 60 + 2 * arms


def _reacts(recipe: Recipe) -> bool:
    """One that has to be made to tell, and cannot be, says why when it is played."""
    if recipe.code.lacks("observe"):
        return False
    if inspect.isfunction(inspect.getattr_static(recipe.code.make, "observe", None)):
        return True
    try:
        return recipe.code.remembered("reacts", recipe, lambda: Dealer(recipe).has("observe"))
    except OwnAdversaryError:
        return False


def _played_once(recipe: Recipe) -> LossSequence:
    dealer, is_new = Dealer(recipe), np.ones(recipe.rounds, bool)
    if dealer.has("observe"):
        raise dealer.refusal("observe", "before round 1", "observe must be a method of the class itself")
    stored: list[Floats] = []
    last, count = np.full(recipe.k, np.nan), 0
    for start in range(0, recipe.rounds, recipe.chunk):
        rows = dealer.deal_unplayed(start, min(start + recipe.chunk, recipe.rounds))
        is_new[start : start + len(rows)] = new = (rows != np.vstack((last, rows[:-1]))).any(axis=1)
        stored.append(rows[new])
        last, count = rows[-1], count + stored[-1].size
        if count > MAX_STORED_LOSSES:
            raise OwnAdversaryError(
                f"{recipe.code.name} gave more than {MAX_STORED_LOSSES:,} losses to store by round "
                f"{start + len(rows):,}. Lower rounds or k, or keep the losses the same for several rounds."
            )
    return LossSequence(np.concatenate(stored), is_new.cumsum(dtype=np.int32) - np.int32(1), np.zeros(recipe.rounds))


def notes_on_adversary(recipe: Recipe) -> list[str]:
    """Found by playing its first rounds twice, against arm 0."""

    def tried() -> Dealer:
        dealer = Dealer(recipe)
        dealer.deal_to(0, 0, min(recipe.rounds, _TRIAL_ROUNDS))
        return dealer

    name = recipe.code.name
    try:
        first, second = recipe.code.remembered("trials", recipe, lambda: (tried(), tried()))
    except OwnAdversaryError as error:
        return [f"{name} could not be tried again, to see if it is repeatable. {error}"]
    notes = first.arguments.notes(name)
    if not np.array_equal(first.rows, second.rows):
        notes.append(
            f"{name} gave other losses when it was tried again, so its results cannot be repeated. Make all its "
            "random numbers from a constructor parameter named seed, and keep nothing from one run to the next."
        )
    return notes


class OwnReacting(Reacting):
    """Every run, and every arm's try as a policy, gets a new one with the same seed."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe, self.chunk = recipe, recipe.chunk

    @property
    def rounds(self) -> int:
        return self.recipe.rounds

    def new_state(self) -> Dealer:
        return Dealer(self.recipe)

    def run_of(self, learner: CompiledLearner, tosses: np.random.Generator | None) -> Run:
        return RoundByRound(learner, self, tosses)

    def direct_deal(self, state: Dealer) -> Deal:
        def deal_in_its_folder(state: Dealer, t: int, arm: int) -> float:
            with state.code.running():  # round by round, since the learner's folder is open in between
                return state.deal(t, arm)

        return deal_in_its_folder if state.code.folder else Dealer.deal

    def dealing(self, state: Dealer, start: int, count: int) -> AbstractContextManager[None]:
        return state.dealing(start, count)

    def first_losses(self) -> Floats:
        return self.recipe.code.remembered("first", self.recipe, lambda: Dealer(self.recipe).deal_unplayed(0, 1)[0])

    def dealt_at(self, state: Dealer, times: Ints) -> Floats:
        return state.rows[times - state.start]

    def add_dealt(self, state: Dealer, start: int, stop: int, stride: int, totals: Floats) -> None:
        spans, firsts = np.unique(np.arange(start, stop) // stride, return_index=True)
        totals[spans] += np.add.reduceat(state.rows, firsts)

    def best_policy(self, times: Ints, progress: Progress) -> tuple[int, Floats]:
        key = self.recipe, times.tobytes()
        return self.recipe.code.remembered("policy", key, partial(self._try_each_arm, times, Pacer(progress)))

    def _try_each_arm(self, times: Ints, pacer: Pacer) -> tuple[int, Floats]:
        best, least = 0, np.array([np.inf])
        for arm in range(self.recipe.k):
            dealer, losses, total = Dealer(self.recipe), [], 0.0
            for start in range(0, self.rounds, self.chunk):
                losses.append(dealer.deal_to(arm, start, min(start + self.chunk, self.rounds)))
                total += losses[-1].sum()
                pacer.report(partial(float, (arm + start / self.rounds) / self.recipe.k))
                if total >= least[-1] * (1 - 1e-12):  # it cannot win any more, and a tie goes to the first
                    break
            else:
                best, least = arm, np.concatenate(losses).cumsum()[times - 1]
        return best, least

"""What a game is. The class holds its rules and words; an instance holds one drawn sequence, and scores runs on it."""

import math
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.random import SeedSequence
from numpy.typing import ArrayLike

from smb_core import theory
from smb_core.adversaries.base import Catalogue
from smb_core.fields import Change, Choice, Field
from smb_core.games.data import Data
from smb_core.games.options import ROUNDS
from smb_core.games.places import Places
from smb_core.games.roster import ROSTER, Registration
from smb_core.games.settings import GameSettings
from smb_core.games.starters import OnLosses, Selling
from smb_core.learners.run import Run
from smb_core.own.dealer import Recipe
from smb_core.own.folder import OWN_CODE_LOCK
from smb_core.pricing.market import price_grid
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import InputError
from smb_core.support.parallel import Progress, Tick
from smb_core.tree import Tree

CURVE_POINTS = 200
VALUES, PATIENCE, RUNS = range(3)  # branches of the experiment's seed
BY_SOURCE = (Change.GAME, Change.SOURCE)


@dataclass(frozen=True)
class Words:
    label: str
    command_help: str
    action: str
    time_unit: str
    players: str
    source: str
    source_help: str
    outcome: str  # what a learner gets in a round
    move_charge: str  # what moving costs it
    paid: str  # as in "SMB has …", with a place for the amount
    regret: str
    landscape: str
    draw: str  # one of a learner's own rounds
    horizon: str = "T"  # how `tuning_horizon` is written
    lap_order: str = "on the way up"
    guarantee: str = ""  # SMB's, in Markdown, if it is not the paper's
    about_k: str = ""  # what to know when comparing two values of k
    about_loss: str = ""  # what SMB's loss is, if the game's outcome is something else


@dataclass(frozen=True)
class Benchmark:
    """The best fixed arm, point or price, and its total loss or revenue."""

    # The moving total is not a field, because programs unpack, compare and print a benchmark as a pair.
    __slots__ = ("__dict__", "__weakref__", "_moving_total")

    action: int | float
    total: float

    def __init__(self, action: int | float, total: float, moving_total: float | None = None) -> None:
        vars(self).update(action=action, total=total)
        if moving_total is not None:
            object.__setattr__(self, "_moving_total", moving_total)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.action, self.total, self.moving_total)

    @property
    def moving_total(self) -> float:
        """The total of the moving benchmark, which takes the best action of each phase and pays nothing to move."""
        return getattr(self, "_moving_total", self.total)


class BestArm(NamedTuple):
    """An arm, and its total loss at a game's `times`."""

    arm: int
    curve: Floats

    @property
    def benchmark(self) -> Benchmark:
        return Benchmark(self.arm, float(self.curve[-1]))


@dataclass(frozen=True)
class Score:
    """One run: cumulative curves and switch rates at the game's `times`, and counts that are averaged over seeds."""

    curves: dict[str, Floats]
    switch_rates: Floats
    counts: dict[str, Ints] = field(default_factory=dict)
    as_dealt: BestArm | None = None  # if the adversary reacts, the best on this run's own losses


class Landscape(NamedTuple):
    """At the i-th time asked for, `actions` are worth heights[row[i]] + shift[i], cut to [0, 1] of `top`."""

    actions: Floats
    heights: Floats
    row: Ints
    shift: Floats
    top: float = 1.0


class Game(ABC):
    name: ClassVar[str]
    words: ClassVar[Words]
    catalogue: ClassVar[Catalogue]
    table: ClassVar[type[Data] | None] = None  # the users' data that it can play
    phases: ClassVar[type[Data] | None] = None  # and the class of its phases, if it has any
    has_phases: ClassVar[bool] = False
    takes_own_adversary: ClassVar[bool] = False
    parts: ClassVar[tuple[str, ...]]  # the measures that add up to regret
    swept: ClassVar[tuple[str, ...]]  # the measures that a sweep keeps
    charge: ClassVar[str]  # the measure of what moving costs
    sliders: ClassVar[tuple[str, ...]]  # the settings most worth changing
    menus: ClassVar[tuple[Choice, ...]] = ()  # chosen in the toolbar, before the adversary
    sequence_settings: ClassVar[tuple[str, ...]] = ()  # they shape every adversary's sequence
    opening: ClassVar[Mapping[str, Any]] = {}  # the app's first settings: SMB visibly learns, and Exp3 pays to move
    holding_rival: ClassVar[str]  # Exp3, made to hold each of its draws
    discrete: ClassVar[bool] = False  # there are no actions between the arms
    sells: ClassVar[bool] = False  # its actions are prices, posted to buyers
    has_places: ClassVar[bool] = False  # its arms are drawn as a map
    as_in_paper: ClassVar[bool] = True  # SMB's tree is binary and can be stretched, and k and η follow the paper

    benchmark: Benchmark  # unless the adversary reacts, when each run has its own
    reacts = False
    buyers_wait = False
    totals_only = False

    def __init__(self, settings: GameSettings) -> None:
        self.settings = settings
        self.stride = settings.rounds if self.totals_only else -(-settings.rounds // CURVE_POINTS)
        self.times = np.minimum(np.arange(0, settings.rounds, self.stride) + self.stride, settings.rounds)

    @classmethod
    def for_totals(cls, settings: GameSettings) -> Self:
        """Quicker to make, for a search: its curves have only their last point, and it has no moving benchmark."""
        game = cls.__new__(cls)
        game.totals_only = True
        cls.__init__(game, settings)
        return game

    @property
    def roster(self) -> Mapping[str, Registration]:
        return self.settings.roster

    @classmethod
    @abstractmethod
    def fields(cls, data: Data | None) -> list[Field]:
        """k, the horizon, and the settings that other games do not have."""

    @classmethod
    def horizon_field(cls, data: Data | None) -> Field:
        label = f"{cls.words.time_unit.capitalize()}s T"
        return replace(ROUNDS, label=label, default=(data and data.length) or ROUNDS.default)

    @classmethod
    def can_play(cls, data: object) -> bool:
        return any(kind is not None and isinstance(data, kind) for kind in (cls.table, cls.phases))

    @classmethod
    def phased(cls, rows: ArrayLike, starts: ArrayLike) -> Data:
        """Phases for this game, from their `phase_rows`."""
        raise InputError(f"The {cls.name} game has no phases.", "game")

    @classmethod
    def adversary_field(cls) -> Choice:
        labels = {name: adversary.label for name, adversary in cls.catalogue.items()}
        return Choice(
            "adversary", cls.words.source, cls.words.source_help, next(iter(labels)), labels, reset_by=BY_SOURCE
        )

    @classmethod
    @abstractmethod
    def starter(cls, registration: Registration) -> Callable[..., Run] | None:
        """What starts a run of that learner, if it can play this game."""

    @classmethod
    def registrations(cls, roster: Mapping[str, Registration] = ROSTER) -> dict[str, Registration]:
        return {name: registration for name, registration in roster.items() if cls.starter(registration)}

    @classmethod
    def eta_of(cls, settings: GameSettings, learner: str) -> float | None:
        """The learning rate that it plays with, if it has a single one."""
        starter = cls.starter(settings.roster[learner])
        if not isinstance(starter, OnLosses | Selling):  # a user's learner is given SMB's
            return settings.smb_eta
        eta = starter.learner(settings, SeedSequence(0)).eta
        return None if math.isnan(eta) else eta

    @classmethod  # noqa: B027
    def check(cls, settings: GameSettings) -> None:
        """Refuse settings that are right one by one, and do not go together."""

    @classmethod
    def places(cls, settings: GameSettings) -> Places:
        raise AttributeError(f"The {cls.name} game has no places.")

    @classmethod
    def own_recipe(cls, settings: GameSettings) -> Recipe:
        """What the user's own adversary is made from."""
        assert settings.own_adversary is not None
        seed = int(SeedSequence(settings.seed, spawn_key=(VALUES,)).generate_state(1)[0])
        return Recipe(settings.own_adversary, settings.arms, settings.rounds, seed)

    @classmethod
    def notes(cls, settings: GameSettings, with_reading: bool = True) -> list[str]:
        """What a result should say of its places, or of any other input besides a table."""
        return []

    @classmethod
    def tuning_horizon(cls, settings: GameSettings) -> int:
        """The T in the paper's rules for k and for stretching."""
        return settings.rounds

    @classmethod
    def tree(cls, settings: GameSettings) -> Tree:
        """SMB's."""
        stretch = theory.stretch_levels(settings.arms, cls.tuning_horizon(settings)) if settings.stretch else 0
        return Tree(settings.arms, stretch)

    @classmethod
    def learning_rounds(cls, settings: GameSettings) -> float:
        """How many updates SMB can expect."""
        return settings.rounds

    @classmethod
    def depends_on_k(cls, settings: GameSettings) -> bool:
        """Whether another k is another sequence, so that regrets at two values of k do not compare."""
        if cls.discrete:
            return True
        return settings.adversary_entry is not None and "arms" in settings.adversary_entry.reads

    @classmethod
    def steepness(cls, settings: GameSettings) -> float:
        return 1

    @classmethod
    @abstractmethod
    def action_label(cls, settings: GameSettings, action: float) -> str:
        """An arm, a point or a price, as the user reads it."""

    @classmethod
    def explain_regret(cls, settings: GameSettings) -> str:
        return f"Regret is the {cls.words.regret} against the best fixed {cls.words.action}; lower is better."

    @classmethod
    @abstractmethod
    def smb_bounds(cls, settings: GameSettings, times: Ints) -> dict[str, Floats]:
        """The corrected guarantee on the expected regret, and on those of its parts that have one."""

    @classmethod
    @abstractmethod
    def trivial_bounds(cls, settings: GameSettings, times: Ints) -> dict[str, Floats]:
        """What no learner could exceed. A guarantee above it says nothing."""

    @abstractmethod
    def rule(self) -> str:
        """What the game is and what a move costs, in one line."""

    def actions(self, arms: int) -> Floats:
        """What each of that many arms stands for: its number, a point, or a price."""
        return price_grid(arms, self.settings.max_price)

    @abstractmethod
    def moving_extra(self, learner: str) -> dict[str, Floats]:
        """What the moving benchmark adds to a learner's measures, at `times`. It is empty if the two are the same."""

    def best_policy(self, progress: Progress | None = None) -> BestArm:
        """The best arm, had it been played from the start with the adversary reacting to that."""
        raise AttributeError("The adversary does not react.")

    def curves_against(
        self, score: Score, learner: str, against: str, progress: Progress | None = None
    ) -> dict[str, Floats]:
        """One run's measures against the "fixed", "moving" or "policy" benchmark."""
        extra = {}
        if against == "moving":
            extra = self.moving_extra(learner)
        elif against == "policy" and score.as_dealt is not None:
            extra = loss_extra(score.as_dealt.curve - self.best_policy(progress).curve)
        return score.curves | {name: score.curves[name] + more for name, more in extra.items()}

    @abstractmethod
    def best_actions(self) -> list[float]:
        """Every fixed action that does as well as the benchmark."""

    def near_best_actions(self) -> list[float]:
        """Those that only the luck of the draw puts behind it."""
        return []

    @abstractmethod
    def landscape(self, times: Ints) -> Landscape:
        """What each action is worth at those times."""

    @abstractmethod
    def start(self, learner: str, index: int = 0) -> Run:
        """Run number `index` of a learner, on a random stream that depends on nothing else."""

    def lock_for(self, learner: str) -> AbstractContextManager[Any]:
        """To be held while one of its runs plays."""
        if self.reacts and self.settings.own_adversary is not None:
            return OWN_CODE_LOCK
        return self.roster[learner].lock

    def score(self, learner: str, index: int, tick: Tick) -> Score:
        with self.lock_for(learner):
            return self._score(learner, index, tick)

    @abstractmethod
    def _score(self, learner: str, index: int, tick: Tick) -> Score:
        """Play one run to its end, while `score` holds the learner's lock."""

    @abstractmethod
    def ledger(self, run: Run, arms: Ints, first: int, spans: Ints) -> Floats:
        """For each span (start, stop) of times, a run's summed outcome and charge for moving.

        `arms` are those in force from the time `first` on, which is before the spans unless it is 0.
        """

    def _seed(self, *branch: int) -> SeedSequence:
        return SeedSequence(self.settings.seed, spawn_key=branch)

    def _build(self, *arguments: object) -> Any:
        adversary = self.settings.adversary_entry
        assert adversary is not None
        read = {name: getattr(self.settings, name) for name in adversary.reads}
        return adversary.build(*arguments, **read, **self.settings.parameters)


def run_seed(seed: int, learner: str, index: int) -> SeedSequence:
    return SeedSequence(seed, spawn_key=(RUNS, zlib.crc32(learner.encode()), index))


def loss_extra(more: Floats) -> dict[str, Floats]:
    """For a benchmark that loses this much less."""
    return dict.fromkeys(("regret", "loss_regret"), more)


def moving_or_fixed(moving: Floats, fixed: Floats) -> Floats:
    """The moving benchmark's curve, or the fixed one itself where moving gains nothing but rounding."""
    if math.isclose(moving[-1], fixed[-1], rel_tol=1e-12):
        return fixed
    return moving


def tied_with_least(totals: Floats) -> Ints:
    """Equal but for rounding."""
    return np.flatnonzero(totals <= totals.min() + 1e-12 * max(1.0, np.abs(totals).max()))

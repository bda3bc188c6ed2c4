"""An experiment's settings as games and learners read them: those of every game, and a record for each game's own."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

from smb_core import theory
from smb_core.adversaries.base import Adversary
from smb_core.fields import AUTO
from smb_core.games.data import BuyerTable, Data, LossTable
from smb_core.games.places import Places
from smb_core.own.code import OwnCode
from smb_core.tree import Tree


class GameSettings(ABC):
    """What every game has. `Settings` checks these, and asks its game for the abstract ones."""

    game: str
    data: Data | None
    places: Places | None = None
    adversary: str | None = None
    k: int | str
    rounds: int
    feedback: str
    eta: float | None
    eta_scale: float
    rival_eta_scale: float
    stretch: bool = False
    seeds: int
    seed: int
    learners: tuple[str, ...]

    @property
    @abstractmethod
    def parameters(self) -> Mapping[str, float]: ...

    @property
    @abstractmethod
    def adversary_entry(self) -> Adversary | None: ...

    @property
    @abstractmethod
    def own_adversary(self) -> OwnCode | None: ...

    @property
    @abstractmethod
    def roster(self) -> Mapping[str, Any]: ...

    @property
    @abstractmethod
    def tuned_arms(self) -> int: ...

    @property
    @abstractmethod
    def tree(self) -> Tree: ...

    @property
    @abstractmethod
    def learning_rounds(self) -> float: ...

    @property
    def arms(self) -> int:
        """The number of arms that is played, also when `k` is "auto"."""
        return self.tuned_arms if self.k == AUTO else int(self.k)

    @property
    def reacts(self) -> bool:
        """Whether the adversary reacts to the learner's arms."""
        return self.adversary_entry is not None and self.adversary_entry.reacts

    @property
    def paper_eta(self) -> float:
        """The learning rate that the paper gives SMB for these settings."""
        return theory.smb_rate(max(self.tree.scaled_counts), self.learning_rounds)

    @property
    def smb_eta(self) -> float:
        """The rate that SMB plays with."""
        return self.eta_scale * self.paper_eta if self.eta is None else self.eta

    @property
    def max_price(self) -> float:
        """The highest price that a seller may ask."""
        return self.data.max_price if isinstance(self.data, BuyerTable) else 1.0

    @property
    def currency(self) -> str:
        """The currency sign of your buyers, if they have one."""
        return self.data.currency if isinstance(self.data, BuyerTable) else ""

    @property
    def arm_names(self) -> tuple[str, ...]:
        """The names of your places, or of the arms in your table, if they have any."""
        if self.places is not None and self.places.names:
            return self.places.names
        return self.data.arm_names if isinstance(self.data, LossTable) else ()


@dataclass(frozen=True)
class Record:
    """Settings that only some games have, with their types. A subclass names them."""

    @classmethod
    def of(cls, settings: GameSettings) -> Self:
        """One that has a default need not apply. If any other does not, this raises `AttributeError`."""
        given = vars(settings)
        wanted = [field.name for field in fields(cls) if field.name in given or not hasattr(cls, field.name)]
        return cls(**{name: getattr(settings, name) for name in wanted})


@dataclass(frozen=True)
class MoveSettings(Record):
    move_cost: float
    metric: str | None = None  # a game may have its own, and no choice


@dataclass(frozen=True)
class IntervalSettings(Record):
    lipschitz: float
    noise: float


@dataclass(frozen=True)
class MapSettings(Record):
    layout: str | None = None  # unless the places are the user's


@dataclass(frozen=True)
class PricingSettings(Record):
    rounds: int
    patience: int
    epoch_prices: int | str
    waiting: str | None = None  # unless a table says who waits

    @property
    def epoch_arms(self) -> int:
        """The number of prices that `exp3-epochs` chooses among."""
        if self.epoch_prices == AUTO:
            return theory.epoch_prices(self.rounds, self.patience)
        return int(self.epoch_prices)

    @property
    def epoch(self) -> int:
        """The days for which it holds each."""
        return theory.epoch_length(self.rounds, self.patience, self.epoch_arms)

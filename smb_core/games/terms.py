"""What games and entrants may read of an experiment's settings."""

from collections.abc import Mapping
from typing import Protocol

from smb_core.games.data import Data
from smb_core.tree import Tree


class Terms(Protocol):
    game: str
    adversary: str | None
    data: Data | None
    rounds: int
    seed: int
    rival_eta_scale: float
    patience: int
    waiting: str
    lipschitz: float
    noise: float
    metric: str
    move_cost: float

    @property
    def parameters(self) -> Mapping[str, float]: ...
    @property
    def arms(self) -> int: ...
    @property
    def epoch_arms(self) -> int: ...
    @property
    def tree(self) -> Tree: ...
    @property
    def learning_rounds(self) -> float: ...
    @property
    def smb_eta(self) -> float: ...
    @property
    def max_price(self) -> float: ...
    @property
    def currency(self) -> str: ...
    @property
    def arm_names(self) -> tuple[str, ...]: ...

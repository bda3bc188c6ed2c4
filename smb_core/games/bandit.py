"""The bandit on k arms."""

from dataclasses import replace
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from smb_core.adversaries.arms import ARM_ADVERSARIES
from smb_core.adversaries.reacting import Reacting
from smb_core.adversaries.sequence import cycling
from smb_core.adversaries.validation import valid_losses
from smb_core.fields import Field
from smb_core.games.base import VALUES, Landscape, Words, tied_with_least
from smb_core.games.data import Data, LossTable
from smb_core.games.losses import LossGame
from smb_core.games.options import FEEDBACK, METRIC, MOVE_COST, K
from smb_core.games.phases import in_phases
from smb_core.games.settings import GameSettings
from smb_core.learners.base import generator
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import InputError


class BanditGame(LossGame):
    name = "bandit"
    words = Words(
        label="Bandit",
        command_help="play a bandit game with movement costs",
        action="arm",
        time_unit="round",
        players="Learners",
        source="Adversary",
        source_help="Who sets the losses.",
        outcome="loss",
        move_charge="move",
        paid="paid {} for moving",
        regret="extra loss and movement",
        landscape="loss of each arm",
        draw="round",
    )
    catalogue = ARM_ADVERSARIES
    table = phases = LossTable
    has_phases = takes_own_adversary = True
    discrete = True
    sliders = ("k", "eta_scale", "move_cost", "rounds")
    opening = MappingProxyType({"k": 32, "learners": "smb,exp3"})

    def __init__(self, settings: GameSettings) -> None:
        super().__init__(settings)
        table, rounds = settings.data, settings.rounds
        if not isinstance(table, LossTable):
            built = self._build(settings.arms, rounds, generator(self._seed(VALUES)))
            if isinstance(built, Reacting):
                self.reacting, self.reacts = built, True
                return
            self.losses = valid_losses(built, settings.adversary, settings.arms, rounds)
        elif table.starts:
            self.losses = in_phases(self._columns(table), table.starts, rounds)
        else:
            self.losses = cycling(self._columns(table), rounds)
        best = self.losses.best_arm()
        rows_are_rounds = table is not None and not table.starts
        self._compare_with(best, self.losses.means[:, best], None if rows_are_rounds else self.losses.least_means())

    @classmethod
    def phased(cls, rows: ArrayLike, starts: ArrayLike) -> LossTable:
        return LossTable(rows, starts=starts)

    def _columns(self, table: LossTable) -> Floats:
        """In the order of the arms."""
        return table.losses.copy()

    @classmethod
    def fields(cls, data: Data | None) -> list[Field]:
        k = replace(K, default=data.arms) if isinstance(data, LossTable) else K
        return [
            k,
            cls.horizon_field(data),
            METRIC,
            MOVE_COST,
            replace(FEEDBACK, default="coin") if data and data.pulls else FEEDBACK,
        ]

    @classmethod
    def check(cls, settings: GameSettings) -> None:
        if isinstance(settings.data, LossTable) and settings.k != settings.data.arms:
            raise InputError(f"k must be {settings.data.arms}, the table's number of columns; got {settings.k}.", "k")

    @classmethod
    def action_label(cls, settings: GameSettings, action: float) -> str:
        return settings.arm_names[int(action)] if settings.arm_names else str(int(action))

    def actions(self, arms: int) -> Floats:
        return np.arange(arms, dtype=float)

    def best_actions(self) -> list[float]:
        if self.reacts:
            return []
        return list(map(float, tied_with_least(self.losses.mean_totals())))

    def landscape(self, times: Ints) -> Landscape:
        """If the adversary reacts, only the first round's is the same for all runs."""
        actions = self.actions(self.settings.arms)
        if self.reacting is not None:
            return Landscape(actions, self.reacting.first_losses()[None], np.zeros_like(times), np.zeros(len(times)))
        return self._landscape_of(actions, self.losses.means, times)

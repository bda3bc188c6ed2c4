"""The bandit on the interval [0, 1], played on a grid of k points."""

from dataclasses import replace

import numpy as np

from smb_core.adversaries.base import NOISE
from smb_core.adversaries.interval import INTERVAL_ADVERSARIES
from smb_core.adversaries.sequence import in_equal_phases
from smb_core.adversaries.validation import valid_valleys
from smb_core.fields import AUTO, Field, Number
from smb_core.games.bandit import BanditGame
from smb_core.games.base import VALUES, Landscape, tied_with_least
from smb_core.games.data import Data
from smb_core.games.losses import LossGame
from smb_core.games.options import FEEDBACK, METRIC, MOVE_COST, K
from smb_core.games.settings import GameSettings, IntervalSettings
from smb_core.learners.base import generator
from smb_core.support.arrays import Ints

LIPSCHITZ = Number("lipschitz", "Steepness L", "No loss changes faster than L per unit of x.", 2.0, 1, 256)


class IntervalGame(LossGame):
    name = "continuum"
    words = replace(
        BanditGame.words,
        label="Interval",
        command_help="play Lipschitz losses on the interval [0, 1]",
        action="point",
        landscape="loss at each point",
    )
    catalogue = INTERVAL_ADVERSARIES
    sliders = ("k", "eta_scale", "move_cost", "lipschitz", "rounds")
    sequence_settings = ("noise",)

    def __init__(self, settings: GameSettings) -> None:
        super().__init__(settings)
        interval = IntervalSettings.of(settings)
        self.valleys = valid_valleys(self._build(interval.lipschitz), settings.adversary)
        means = self.valleys.at(self.actions(settings.arms))
        self.losses = in_equal_phases(means, settings.rounds, interval.noise, generator(self._seed(VALUES)))
        best = self.valleys.best_point(self.losses.phase_lengths())
        least = self.valleys.least() if len(means) > 1 else None
        self._compare_with(best, self.valleys.at([best])[:, 0], least)

    @classmethod
    def fields(cls, data: Data | None) -> list[Field]:
        k = replace(K, label="Grid points k", default=AUTO)
        return [k, cls.horizon_field(data), LIPSCHITZ, NOISE, replace(METRIC, default="line"), MOVE_COST, FEEDBACK]

    @classmethod
    def steepness(cls, settings: GameSettings) -> float:
        return IntervalSettings.of(settings).lipschitz

    @classmethod
    def action_label(cls, settings: GameSettings, action: float) -> str:
        return f"{action:.4g}"

    @classmethod
    def _off_grid(cls, settings: GameSettings) -> float:
        return cls.steepness(settings) / settings.arms

    def best_actions(self) -> list[float]:
        centres, totals = self.valleys.totals_at_centres(self.losses.phase_lengths())
        return list(map(float, centres[tied_with_least(totals)]))

    def landscape(self, times: Ints) -> Landscape:
        points = np.union1d(np.linspace(0, 1, 257), self.valleys.centres)
        return self._landscape_of(points, self.valleys.at(points), times)

"""The unit of a sweep: one learner at one point, over all its seeds."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from smb_core.experiments.settings import Settings
from smb_core.experiments.work import work_of
from smb_core.games import GAMES, new_game
from smb_core.games.options import OPTIONAL_IN_SWEEPS
from smb_core.support.estimates import Estimate
from smb_core.support.parallel import Tick

Outcome = dict[str, list[float]]  # measure -> its value in each run
Finished = Mapping[str, Outcome]  # by the cell's key


@dataclass(frozen=True)
class Cell:
    """A `fresh` cell meets the same sequence with the next `seeds` runs, which took no part in any choice."""

    settings: Settings
    fresh: bool = False
    against: str = "fixed"  # or "policy", if the adversary reacts

    @property
    def learner(self) -> str:
        return self.settings.learners[0]

    @property
    def scale(self) -> float:
        rate = self.settings.roster[self.learner].rate
        return float(getattr(self.settings, rate)) if rate else 1.0

    @property
    def runs(self) -> range:
        seeds = self.settings.seeds
        return range(seeds, 2 * seeds) if self.fresh else range(seeds)

    @property
    def work(self) -> int:
        return work_of(self.settings, self.against)

    @cached_property
    def _given(self) -> dict[str, Any]:
        idle = [(field.name, field.default) for field in OPTIONAL_IN_SWEEPS]
        return {name: value for name, value in self.settings.to_dict().items() if (name, value) not in idle}

    @cached_property
    def key(self) -> str:
        data = self.settings.data.digest if self.settings.data else None
        given = self._given | ({"places": self.settings.places.digest} if self.settings.places else {})
        benchmark = [] if self.against == "fixed" else [self.against]
        described = json.dumps([given, data, self.fresh, *benchmark], sort_keys=True)
        key = "c" + hashlib.sha256(described.encode()).hexdigest()[:15]  # the letter keeps it text in a spreadsheet
        codes = self.settings.own.get(self.learner), self.settings.own_adversary
        return "-".join([key, *(code.digest for code in codes if code)])

    def describe(self) -> dict[str, Any]:
        settings = self.settings
        names = ("patience", "lipschitz", "metric", "layout", *(field.name for field in OPTIONAL_IN_SWEEPS))
        own = {name: self._given[name] for name in names if name in self._given}
        source = {"game": settings.game, "adversary": settings.adversary or "own data", "learner": self.learner}
        point = {"k": settings.arms, "rounds": settings.rounds, **own, "eta_scale": self.scale}
        return {"cell": self.key, **source, **point, "seed": settings.seed, "fresh": self.fresh}

    @cached_property
    def details(self) -> dict[str, Any]:
        """The rest of what a reader of the CSV needs: the η that was played, and what shaped the sequence."""
        settings = self.settings
        names = [name for name in (*settings.rules.sequence_settings, "waiting") if name in settings.fields]
        eta = settings.rules.eta_of(settings, self.learner)
        return {"eta": eta, **settings.parameters, **{name: getattr(settings, name) for name in names}}

    def estimate(self, finished: Finished, measure: str = "regret") -> Estimate:
        return Estimate.of(np.array(finished[self.key][measure]))


def measures_of(game: str) -> list[str]:
    return list(GAMES[game].swept)


def run_cell(cell: Cell, tick: Tick = lambda share: None) -> Outcome:
    game = new_game(cell.settings)
    scores = (game.score(cell.learner, index, tick) for index in cell.runs)
    runs = [game.curves_against(score, cell.learner, cell.against, tick) for score in scores]
    return {measure: [float(curves[measure][-1]) for curves in runs] for measure in measures_of(cell.settings.game)}

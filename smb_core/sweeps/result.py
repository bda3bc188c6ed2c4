"""A sweep's finished cells, and what can be said of them."""

from __future__ import annotations

from collections.abc import MutableMapping
from dataclasses import asdict, dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Any

from smb_core import formatting
from smb_core.estimates import Estimate, differ
from smb_core.experiments.result import MEASURE_LABELS
from smb_core.experiments.runner import work_of
from smb_core.experiments.verdict import verdict_on
from smb_core.games.roster import ROSTER
from smb_core.sweeps.cells import Cell, Outcome
from smb_core.sweeps.fits import Crossing, Curve, Fit, fit_exponent, last_crossing
from smb_core.sweeps.plans import AXES, Plan, Scaling, Tuning

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Tuned:
    """One learner's usual choice, its best cell, and that cell on fresh seeds."""

    usual_k: int
    usual: Estimate
    best_k: int
    best_scale: float
    best: Estimate
    fresh: Estimate


@dataclass(frozen=True)
class SweepResult:
    plan: Plan
    finished: MutableMapping[str, Outcome]

    def cells(self) -> list[Cell]:
        return [cell for cell in self.plan.all_cells(self.finished) if cell.key in self.finished]

    @property
    def complete(self) -> bool:
        return all(cell.key in self.finished for cell in self.plan.all_cells(self.finished))

    @property
    def share_done(self) -> float:
        work = [(work_of(cell.settings), cell.key in self.finished) for cell in self.plan.cells]
        return sum(amount for amount, done in work if done) / sum(amount for amount, _ in work)

    def rows(self) -> list[dict[str, Any]]:
        return [
            cell.describe() | {"run": run} | {name: values[i] for name, values in self.finished[cell.key].items()}
            for cell in self.cells()
            for i, run in enumerate(cell.runs)
        ]

    def runs(self) -> pd.DataFrame:
        """Tidy: a row per cell and seed."""
        import pandas

        return pandas.DataFrame(self.rows())

    def curves(self, measure: str = "regret") -> dict[str, Curve]:
        """For a `Scaling` plan: each learner's estimate at each value."""
        curves: dict[str, Curve] = {name: {} for name in self.plan.settings.learners}
        if isinstance(self.plan, Scaling):
            for (name, value), cell in self.plan.at.items():
                if cell.key in self.finished:
                    curves[name][value] = cell.estimate(self.finished, measure)
        return curves

    def fits(self, measure: str = "regret") -> dict[str, Fit]:
        return {name: fit for name, curve in self.curves(measure).items() if (fit := fit_exponent(curve))}

    def crossings(self, measure: str = "regret") -> list[Crossing]:
        curves = self.curves(measure)
        return [found for pair in combinations(curves, 2) if (found := last_crossing(curves, *pair))]

    def tuned(self) -> dict[str, Tuned]:
        """For a `Tuning` plan: the learners whose best cell has been measured again."""
        plan, finished = self.plan, self.finished
        if not isinstance(plan, Tuning):
            return {}
        return {
            fresh.learner: Tuned(
                plan.usual_arms[fresh.learner],
                plan.usual(fresh.learner).estimate(finished),
                fresh.settings.arms,
                fresh.scale,
                Cell(fresh.settings).estimate(finished),
                fresh.estimate(finished),
            )
            for fresh in plan.follow_up(finished)
            if fresh.key in finished
        }

    def verdict(self, measure: str = "regret") -> str:
        """Who leads at the last value, or after tuning. For a complete sweep."""
        settings = self.plan.settings
        if not isinstance(self.plan, Scaling):
            return "After tuning: " + verdict_on({name: found.fresh for name, found in self.tuned().items()}, settings)
        last = self.plan.values[-1]
        found = {name: curve[last] for name, curve in self.curves(measure).items()}
        return f"At {self._at(last)}: {verdict_on(found, settings, MEASURE_LABELS[measure].lower())}"

    def tuning_gain(self, learner: str) -> str:
        """Whether the best cell, on fresh seeds, improves on the usual choice."""
        found, currency = self.tuned()[learner], self.plan.settings.currency
        label = ROSTER[learner].label
        usual = f"{label} has regret {formatting.amount(found.usual.mean, currency)} at its usual k and η"
        if (found.best_k, found.best_scale) == (found.usual_k, 1):
            return f"{usual}, and no other cell did better."
        best = f"k = {found.best_k} and {formatting.multiple(found.best_scale)} η"
        noise = "" if differ(found.usual, found.fresh) else ", which is within noise"
        return f"{usual}, and {formatting.amount(found.fresh.mean, currency)} on fresh seeds at {best}{noise}."

    def overtaking(self, measure: str = "regret") -> list[str]:
        return [
            f"{ROSTER[found.leader].label} overtakes {ROSTER[found.overtaken].label} near "
            f"{self._at(float(f'{found.at:.2g}'))}{'' if found.clear else ' (within noise)'}."
            for found in self.crossings(measure)
        ]

    def _at(self, value: float) -> str:
        assert isinstance(self.plan, Scaling)
        return f"{AXES[self.plan.over].split()[-1]} = {formatting.amount(value)}"

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        cells = [
            cell.describe()
            | {measure: asdict(cell.estimate(self.finished, measure)) for measure in self.finished[cell.key]}
            for cell in self.cells()
        ]
        found: dict[str, Any] = {"settings": self.plan.settings.to_dict(), "cells": cells}
        if not isinstance(self.plan, Scaling):
            return found | {"over": "tuning", "tuned": {name: asdict(tuned) for name, tuned in self.tuned().items()}}
        fits = {name: asdict(fit) for name, fit in self.fits().items()}
        return found | {"over": self.plan.over, "fits": fits, "crossings": list(map(asdict, self.crossings()))}

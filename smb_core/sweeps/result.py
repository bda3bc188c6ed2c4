"""A sweep's finished cells, and what can be said of them."""

from __future__ import annotations

from collections.abc import MutableMapping
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from smb_core.support.display import Rows, ShortDisplay
from smb_core.sweeps.base import Plan
from smb_core.sweeps.cells import Cell, Outcome
from smb_core.sweeps.fits import Crossing, Curve, Fit, Tuned, crossings_of, fits_of
from smb_core.sweeps.plans import Tuning
from smb_core.sweeps.standings import Standing

if TYPE_CHECKING:
    import pandas as pd

AnyPlan = TypeVar("AnyPlan", bound=Plan)


@dataclass(frozen=True, repr=False)
class SweepResult(ShortDisplay, Generic[AnyPlan]):
    """What `run_sweep` found. It prints as a short table."""

    plan: AnyPlan
    finished: MutableMapping[str, Outcome]

    def cells(self) -> list[Cell]:
        return [cell for cell in self.plan.all_cells(self.finished) if cell.key in self.finished]

    @property
    def complete(self) -> bool:
        return all(cell.key in self.finished for cell in self.plan.all_cells(self.finished))

    @property
    def share_done(self) -> float:
        work = [(cell.work, cell.key in self.finished) for cell in self.plan.cells]
        return sum(amount for amount, done in work if done) / sum(amount for amount, _ in work)

    def rows(self) -> list[dict[str, Any]]:
        return [
            cell.describe()
            | {"run": run}
            | {name: values[i] for name, values in self.finished[cell.key].items()}
            | cell.details
            | {"against": cell.against}
            for cell in self.cells()
            for i, run in enumerate(cell.runs)
        ]

    def runs(self) -> pd.DataFrame:
        """A DataFrame with a row for each run of each learner at each point. `against` names its benchmark."""
        import pandas

        return pandas.DataFrame(self.rows())

    def curves(self, measure: str = "regret") -> dict[str, Curve]:
        """For a `Scaling` plan: each learner's estimate at each value."""
        return self.plan.curves(self.finished, measure)

    def fits(self, measure: str = "regret") -> dict[str, Fit]:
        """For a `Scaling` plan: each learner's `exponent` of growth in a measure, and its `last_slope`."""
        return fits_of(self.curves(measure))

    def crossings(self, measure: str = "regret") -> list[Crossing]:
        """For a `Scaling` plan: the value `at` which each `leader` last passed the learner `overtaken`."""
        return crossings_of(self.curves(measure))

    def overtaking(self, measure: str = "regret") -> list[str]:
        """For a `Scaling` plan: the crossings, as sentences."""
        return self.plan.overtaking(self.finished, measure)

    def tuned(self) -> dict[str, Tuned]:
        """For a `Tuning` plan: each learner's `best_k` and `best_scale`, and its `fresh` regret there."""
        return self.plan.tuned(self.finished)

    def tuning_gain(self: SweepResult[Tuning], learner: str) -> str:
        """For a `Tuning` plan: whether the best cell, on fresh seeds, improves on the usual choice."""
        return self.plan.gain(learner, self.finished)

    def standings(self) -> dict[str, dict[str, Standing]]:
        """For a `Standings` plan: by adversary and then by learner, its `regret` and whether it `leads`."""
        return self.plan.table(self.finished)

    def verdict(self, measure: str = "regret") -> str:
        """Who leads at the last value, after tuning, or against the most adversaries. For a complete sweep."""
        return self.plan.verdict(self.finished, measure)

    @property
    def notes(self) -> list[str]:
        """Warnings about this sweep, as sentences."""
        return self.plan.notes(self.finished)

    def digest(self) -> tuple[str, Rows, list[str]]:
        plan = self.plan
        if not self.complete:
            return f"A sweep with {len(self.cells())} of {len(plan.cells)} cells finished.", [], self.notes
        remarks = [self.verdict(), *self.overtaking(), *self.notes, *plan.legend(self.finished)]
        if plan.settings.seeds > 1:
            remarks.append(plan.noise_note)
        return "", plan.summary_rows(self.finished), remarks

    def to_dict(self) -> dict[str, Any]:
        """The settings, cells and findings as plain data. The command prints this under `--json`."""
        cells = [
            cell.describe()
            | cell.details
            | {measure: asdict(cell.estimate(self.finished, measure)) for measure in self.finished[cell.key]}
            for cell in self.cells()
        ]
        found = {"settings": self.plan.settings.to_dict(), "cells": cells, "notes": self.notes, "over": self.plan.over}
        return found | {"against": self.plan.against} | self.plan.findings(self.finished)

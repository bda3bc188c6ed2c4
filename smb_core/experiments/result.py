"""What an experiment found."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import (
    AGAINST_MOVING,
    AGAINST_POLICY,
    INTERVAL_NOTE,
    NO_GUARANTEE,
    REACTING_INTERVAL_NOTE,
    lesson_of_staying,
    notes_on,
    own_notes,
    verdict_on,
    why_negative,
)
from smb_core.experiments.work import check_policy_work
from smb_core.fields import Choice
from smb_core.games import new_game
from smb_core.games.base import Benchmark, BestArm, Score, loss_extra
from smb_core.games.data import BuyerTable
from smb_core.support.arrays import Floats
from smb_core.support.display import Rows, ShortDisplay
from smb_core.support.errors import quoted
from smb_core.support.estimates import Estimate, half_widths
from smb_core.support.formatting import amount, counted, with_error
from smb_core.support.parallel import Progress

if TYPE_CHECKING:
    import pandas as pd

MEASURE_LABELS = {
    "regret": "Regret",
    "loss_regret": "Loss regret",
    "movement": "Movement",
    "grid_regret": "Grid",
    "learning_regret": "Learning",
    "patience_regret": "Patience",
    "discounts": "Discounts given",
    "waiting_sales": "Sales won by waiting",
}
AGAINST = Choice(
    "against",
    "Regret against",
    "What regret is measured against: the best fixed action, or the moving benchmark, which takes each phase's best. "
    "If the adversary reacts, policy takes the best action had it been played from the start.",
    "fixed",
    {"fixed": "Best fixed action", "moving": "Moving benchmark", "policy": "Policy regret"},
)


@dataclass(frozen=True, repr=False)
class LearnerResult:
    """Arrays have a row per seed, except `counts`, which are means over the seeds."""

    curves: dict[str, Floats]
    switch_rates: Floats  # by seed, time and level
    counts: dict[str, Floats]
    as_dealt: tuple[BestArm, ...] = ()  # if the adversary reacts, each run's best arm

    @classmethod
    def of(cls, scores: Iterable[Score]) -> LearnerResult:
        curves, rates, best, totals = [], [], [], dict[str, Any]()
        for score in scores:
            curves.append(score.curves)
            rates.append(score.switch_rates)
            if score.as_dealt is not None:
                best.append(score.as_dealt)
            totals = {name: totals.get(name, 0) + count for name, count in score.counts.items()}
        stacked = {name: np.array([run[name] for run in curves]) for name in curves[0]}
        counts = {name: total / len(curves) for name, total in totals.items()}
        return cls(stacked, np.array(rates), counts, tuple(best))

    def __repr__(self) -> str:
        return f"<LearnerResult: regret {with_error(self.final())}; curves of {', '.join(self.curves)}>"

    @property
    def switch_rate(self) -> Floats:
        return self.switch_rates[:, -1]

    @property
    def runs_are_alike(self) -> bool:
        return all((runs == runs[0]).all() for runs in (*self.curves.values(), self.switch_rates))

    def final(self, measure: str = "regret") -> Estimate:
        return Estimate.of(self.curves[measure][:, -1])

    def plus(self, extra: dict[str, Floats]) -> LearnerResult:
        """With a curve added to every run of some measures."""
        return replace(self, curves=self.curves | {name: self.curves[name] + more for name, more in extra.items()})


@dataclass(frozen=True, eq=False, repr=False)
class Result(ShortDisplay):
    settings: Settings
    benchmark: Benchmark
    times: np.ndarray
    learners: dict[str, LearnerResult]
    moving_extra: dict[str, dict[str, Floats]] | None = None  # what the moving benchmark adds to each one's measures
    fixed_learners: dict[str, LearnerResult] | None = None  # kept while `learners` are against another benchmark

    @property
    def benchmarks_differ(self) -> bool:
        """Whether the moving benchmark does better than the best fixed action."""
        return self.benchmark.moving_total != self.benchmark.total

    @property
    def is_moving(self) -> bool:
        """Whether these regrets are against a moving benchmark that differs from the fixed one."""
        return self.measured_against == "moving"

    @property
    def benchmarks(self) -> tuple[str, ...]:
        """The names for `against` that give different regrets."""
        if self.settings.reacts:
            return "fixed", "policy"
        return ("fixed", "moving") if self.benchmarks_differ else ("fixed",)

    @property
    def measured_against(self) -> str:
        """The one of `benchmarks` that these regrets are against."""
        return "fixed" if self.fixed_learners is None else self.benchmarks[-1]

    def against(self, benchmark: str, progress: Progress | None = None) -> Self:
        """The same runs, with regret and its parts measured against the "fixed", "moving" or "policy" benchmark.

        The moving one takes the best action of each of the adversary's phases, and pays nothing to move. If the
        adversary reacts, "fixed" is the best arm on the losses that each run was dealt, and "policy" is the best arm
        had it been played from the start. Your own adversary is played again for that, which `progress` follows.

        Examples
        --------
        >>> from smb_core import Settings, run_experiment
        >>> result = run_experiment(Settings("bandit", adversary="switch", learners="ucb2", seeds=1))
        >>> round(result.finals()["ucb2"].mean), round(result.against("moving").finals()["ucb2"].mean)
        (-21782, 6343)
        """
        fixed = self.fixed_learners or self.learners
        if AGAINST.check(benchmark) not in self.benchmarks[1:]:
            first = next(iter(fixed.values())).as_dealt
            best = first[0].benchmark if first else self.benchmark
            return replace(self, benchmark=best, learners=fixed, fixed_learners=None)
        if benchmark == "moving":
            assert self.moving_extra is not None
            moving = {name: found.plus(self.moving_extra[name]) for name, found in fixed.items()}
            return replace(self, learners=moving, fixed_learners=fixed)
        check_policy_work(self.settings)
        policy = new_game(self.settings).best_policy(progress)
        learners = {
            name: found.plus(loss_extra(np.array([best.curve for best in found.as_dealt]) - policy.curve))
            for name, found in fixed.items()
        }
        return replace(self, benchmark=policy.benchmark, learners=learners, fixed_learners=fixed)

    def smb_bounds(self) -> dict[str, Floats]:
        """SMB's guarantee at `times`, for each measure that has one. None is made against the moving benchmark."""
        bounds = self.settings.rules.smb_bounds(self.settings, self.times)
        if self.is_moving:
            return {measure: bound for measure, bound in bounds.items() if measure == "movement"}
        return bounds

    def in_context(self, sentence: str, regrets: Iterable[float], pointer: str = "") -> str:
        """A sentence about some regrets, which names another benchmark, or points to it if one is negative."""
        if self.is_moving:
            return f"{sentence} {AGAINST_MOVING}"
        if self.measured_against == "policy":
            sentence += f" {AGAINST_POLICY}"
        elif len(self.benchmarks) > 1 and min(regrets) < 0:
            sentence += f" {pointer or why_negative(self.settings)}"
        if self.settings.reacts and "smb" in self.learners and not pointer:
            sentence += f" {NO_GUARANTEE}"
        return sentence

    @property
    def verdict(self) -> str:
        """Who is ahead and by how much, or that the difference is within noise."""
        finals = self.finals()
        sentence = verdict_on(finals, self.settings) + lesson_of_staying(finals, self.settings)
        return self.in_context(sentence, (one.mean for one in finals.values()))

    def finals(self) -> dict[str, Estimate]:
        """Each learner's regret after the last round, with its `mean` and `stderr`."""
        return {name: found.final() for name, found in self.learners.items()}

    @property
    def notes(self) -> list[str]:
        """Warnings about these settings, and what was done to your data, as sentences."""
        return notes_on(self.settings, self._alike())

    @property
    def own_notes(self) -> list[str]:
        """Those of the notes that say how a user's own learner may have been handicapped."""
        return own_notes(self.settings, self._alike())

    def _alike(self) -> list[str]:
        return [name for name, found in self.learners.items() if found.runs_are_alike]

    def digest(self) -> tuple[str, Rows, list[str]]:
        settings, best = self.settings, self.benchmark
        words, action = settings.rules.words, settings.action_label(best.action)
        named = f"{best.action} ({quoted(action)})" if settings.arm_names else action
        best_one = f"{named}, with total {words.outcome} {amount(best.total, settings.currency)}"
        seeds = counted(settings.seeds, "seed")
        heading = f"k = {settings.arms:,}, T = {settings.rounds:,}, η = {settings.smb_eta:.4g}, {seeds}\n"
        if not settings.reacts:
            heading += f"Best fixed {words.action}: {best_one}"
        elif self.measured_against == "policy":
            heading += f"Best {words.action}, had it been played from the start: {best_one}"
        else:
            heading += f"The adversary reacts, so each run has its own best {words.action}, on the losses it was dealt"
        if self.benchmarks_differ:
            total = amount(best.moving_total, settings.currency)
            heading += f"\nMoving benchmark: each phase's best {words.action}, with total {words.outcome} {total}"
        parts = ("regret", *settings.rules.parts)
        rows = [
            {"Learner": settings.roster[name].label}
            | {MEASURE_LABELS[part]: with_error(found.final(part), settings.currency) for part in parts}
            for name, found in self.learners.items()
        ]
        remarks = [self.verdict, *self.notes]
        if settings.seeds > 1:
            remarks.append(REACTING_INTERVAL_NOTE if settings.reacts else INTERVAL_NOTE)
        return heading, rows, remarks

    def summary(self) -> pd.DataFrame:
        """A DataFrame with a row for each learner: each measure's final mean, and its standard error."""
        rows = {
            name: {
                column: value
                for measure in found.curves
                for column, value in (
                    (measure, found.final(measure).mean),
                    (f"{measure}_stderr", found.final(measure).stderr),
                )
            }
            for name, found in self.learners.items()
        }
        return _pandas().DataFrame.from_dict(rows, orient="index", dtype=float).rename_axis("learner")

    def runs(self) -> pd.DataFrame:
        """A DataFrame with a row for each learner and run, which holds that run's final measures."""
        return _stacked(
            {"learner": name, "run": np.arange(self.settings.seeds)}
            | {measure: curve[:, -1] for measure, curve in found.curves.items()}
            for name, found in self.learners.items()
        )

    def curves(self) -> pd.DataFrame:
        """A DataFrame with a row for each learner, measure and time: the mean so far, and its 95% interval."""
        return _stacked(
            {"learner": name, "measure": measure, self.settings.time_unit: self.times} | _interval(curve)
            for name, found in self.learners.items()
            for measure, curve in found.curves.items()
        )

    def switch_rates(self) -> pd.DataFrame:
        """A DataFrame with a row for each learner and level: the share of draws that left the subtree there."""
        return _stacked(
            {"learner": name, "level": np.arange(found.switch_rate.shape[1])} | _interval(found.switch_rate)
            for name, found in self.learners.items()
        )

    def to_dict(self) -> dict[str, Any]:
        """The settings, benchmark, results and notes as plain data. The command prints this under `--json`."""
        settings = self.settings
        described = settings.to_dict() | {"k": settings.arms, "eta": settings.smb_eta}
        described["learners"] = list(settings.learners)
        if settings.rules.table is BuyerTable:
            described["max_price"] = settings.max_price
        if settings.data is not None and settings.data.starts:
            described["starts"] = list(settings.data.starts)
        elif settings.data is not None:
            described |= {"data_rows": settings.data.rows, "cycled": settings.rounds > settings.data.rows}
        if settings.places is not None:
            described["places"] = settings.places.name
        results = {
            name: {
                measure: {"mean": found.final(measure).mean, "stderr": found.final(measure).stderr}
                for measure in found.curves
            }
            | {"switch_rate": found.switch_rate.mean(axis=0).tolist()}
            for name, found in self.learners.items()
        }
        benchmark = asdict(self.benchmark) | {"moving_total": self.benchmark.moving_total}
        found = {"settings": described, "benchmark": benchmark, "results": results, "notes": self.notes}
        return found if self.measured_against == "fixed" else found | {"against": self.measured_against}


def _interval(samples: Floats) -> dict[str, Any]:
    mean = samples.mean(axis=0)
    reach = half_widths(samples) if len(samples) > 1 else np.nan
    return {"mean": mean, "low": mean - reach, "high": mean + reach}


def _stacked(parts: Iterable[dict[str, Any]]) -> pd.DataFrame:
    pandas = _pandas()
    return pandas.concat(map(pandas.DataFrame, parts), ignore_index=True)


def _pandas() -> Any:
    import pandas  # a third of a second that most runs never need

    return pandas

"""The plans that vary numbers: one setting at a time, or k and η together."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from smb_core.experiments.result import AGAINST
from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import verdict_on, why_negative
from smb_core.fields import AUTO, Choice, Field, Number
from smb_core.games.options import ETA_SCALE, K
from smb_core.games.settings import PricingSettings
from smb_core.support.errors import InputError
from smb_core.support.estimates import differ
from smb_core.support.formatting import amount, multiple, with_error
from smb_core.sweeps.base import Plan
from smb_core.sweeps.cells import Cell, Finished
from smb_core.sweeps.fits import Curve, Fit, Tuned, crossings_of, fits_of

MAX_VALUES = 40

LONGEST = 2**21


def horizons(longest: int) -> list[int]:
    """Steps of 8 down to a few hundred: each halves T^(1/3), so that rounding k does not bend the curve."""
    return sorted(longest >> shift for shift in range(0, 30, 3) if longest >> shift >= 256 or not shift)


DEFAULT_VALUES: dict[str, Sequence[float]] = {
    "rounds": horizons(LONGEST),
    "k": [2**n for n in range(1, 11)],
    "patience": [2**n for n in range(8)],
    "lipschitz": [2**n for n in range(7)],
}
DEFAULT_ARMS = [2**n for n in range(1, 8)]
DEFAULT_SCALES = [2.0**n for n in range(-2, 5)]
AXES = {"rounds": "Horizon T", "k": "Arms k", "patience": "Patience τ̄", "lipschitz": "Steepness L"}
EXPONENTS = (
    "An exponent is the slope of one straight line through all the points. If the last slope is outside its "
    "interval, the curve bends and no single exponent describes it."
)


def axis_field(settings: Settings) -> Choice:
    fixed = {"k"} if settings.fixed_arms else set()
    axes = {name: label for name, label in AXES.items() if name in settings.fields.keys() - fixed}
    return Choice("over", "Sweep over", "The setting that varies.", "rounds", axes)


def _checked_benchmark(against: str) -> str:
    if AGAINST.check(against) == "moving":
        raise InputError("In a sweep, --against moving goes with --over adversary, which is Standings.", "against")
    return against


def _checked(values: Iterable[Any], field: Field) -> list[Any]:
    assert isinstance(field, Number)
    field = replace(field, allows_auto=False)
    values = [np.float64(value) if isinstance(value, float) else value for value in values]  # as from geomspace
    checked = sorted({field.parse(value) if isinstance(value, str) else field.check(value) for value in values})
    if not 1 <= len(checked) <= MAX_VALUES:
        raise InputError(f"A sweep takes 1 to {MAX_VALUES} values of {field.name}; got {len(checked)}.", field.name)
    return checked


class Scaling(Plan):
    """A plan for `run_sweep` that measures how regret grows with one setting.

    At each value, η and k follow the paper's rules, unless `settings` gives `eta` or you hold k.

    Parameters
    ----------
    settings
        The experiment to vary.
    over
        The setting that varies: "rounds", "k", "patience" or "lipschitz".
    values
        Up to 40 values for it. By default they are powers of two: 2⁹, 2¹², …, 2²¹ rounds, k from 2 to 1,024,
        patience from 1 to 128, or lipschitz from 1 to 64.
    hold_k
        Whether to keep the k of `settings` at every value.
    against
        "policy" measures policy regret, which differs from the usual "fixed" only if the adversary reacts.

    Examples
    --------
    With two equal arms, Exp3 never stops moving, so its regret grows in proportion to the rounds.

    >>> from smb_core import run_sweep
    >>> settings = Settings("bandit", adversary="equal", k=2, learners="exp3")
    >>> result = run_sweep(Scaling(settings, "rounds", [500, 4000, 32000], hold_k=True))
    >>> round(result.fits()["exp3"].exponent, 1)
    1.0
    """

    def __init__(
        self,
        settings: Settings,
        over: str = "rounds",
        values: Iterable[float] | None = None,
        *,
        hold_k: bool = False,
        against: str = "fixed",
    ) -> None:
        self.against = _checked_benchmark(against)
        self.settings, self.over = settings, axis_field(settings).check(over)
        self.values = _checked(_default_values(settings, over) if values is None else values, settings.fields[over])
        self.retunes_k = not (hold_k or over == "k" or settings.fixed_arms)
        k = AUTO if self.retunes_k else settings.arms
        self.at = {
            (name, value): self._cell(settings.replace(**{"k": k, over: value, "learners": [name]}))
            for value in self.values
            for name in settings.learners
        }
        self.cells = list(self.at.values())

    def again(self, settings: Settings) -> "Scaling":
        return Scaling(settings, self.over, self.values, hold_k=not self.retunes_k, against=self.against)

    def arms_at(self, value: float) -> int:
        """The k that is played at one of the values."""
        return self.at[self.settings.learners[0], value].settings.arms

    def changes_of_k(self) -> list[str]:
        """A sentence on the k that is played, unless it is held or is itself the axis."""
        if not self.retunes_k:
            return []
        ends = self.values[0], self.values[-1]
        if self.arms_at(ends[0]) == self.arms_at(ends[1]):
            return [f"k follows the paper's rule, which gives {self.arms_at(ends[0]):,} at every point."]
        first, last = (f"{self.arms_at(value):,} at {self._point(value)}" for value in ends)
        return [f"k follows the paper's rule, from {first} to {last}."]

    def curves(self, finished: Finished, measure: str = "regret") -> dict[str, Curve]:
        curves = super().curves(finished, measure)
        for (name, value), cell in self.at.items():
            if cell.key in finished:
                curves[name][value] = cell.estimate(finished, measure)
        return curves

    def verdict(self, finished: Finished, measure: str = "regret") -> str:
        last = self.values[-1]
        found = {name: curve[last] for name, curve in self.curves(finished, measure).items()}
        return f"At {self._point(last)}: {verdict_on(found, self.settings, self.label_of(measure).lower())}"

    def overtaking(self, finished: Finished, measure: str = "regret") -> list[str]:
        roster = self.settings.roster
        return [
            f"{roster[found.leader].label} overtakes {roster[found.overtaken].label} near "
            f"{self._point(float(f'{found.at:.2g}'))}{'' if found.clear else ' (within noise)'}."
            for found in crossings_of(self.curves(finished, measure))
        ]

    def left_out(self, finished: Finished, measure: str = "regret") -> list[str]:
        """Sentences on the points that have no logarithm, if there are any."""
        means = [found.mean for curve in self.curves(finished, measure).values() for found in curve.values()]
        count, action = sum(mean <= 1e-9 for mean in means), self.settings.rules.words.action
        if not count:
            return []
        text = f"Logarithmic axes cannot show zero or less, which leaves out {count} of the {len(means)} points."
        if min(means) > -1e-9:
            return [text]
        if self.settings.reacts and self.against == "fixed":
            return [text, why_negative(self.settings)]
        return [text, f"Regret is negative when a learner beats every fixed {action}, as it can if the best one moves."]

    def _point(self, value: float) -> str:
        return f"{AXES[self.over].split()[-1]} = {amount(value)}"

    def findings(self, finished: Finished) -> dict[str, Any]:
        curves = self.curves(finished)
        return {
            "fits": {name: asdict(fit) for name, fit in fits_of(curves).items()},
            "crossings": [asdict(crossing) for crossing in crossings_of(curves)],
        }

    def summary_rows(self, finished: Finished, measure: str = "regret") -> list[dict[str, str]]:
        fits = fits_of(self.curves(finished, measure))
        return [{"Learner": self.settings.roster[name].label} | _fit_row(fit) for name, fit in fits.items()]

    def legend(self, finished: Finished) -> list[str]:
        return self.changes_of_k() + ([EXPONENTS] if fits_of(self.curves(finished)) else [])

    def point_rows(self, finished: Finished) -> list[dict[str, str]]:
        rows = {value: {AXES[self.over]: amount(value)} for value in self.values}
        if self.retunes_k:
            for value, row in rows.items():
                row["k"] = f"{self.arms_at(value):,}"
        for name, curve in self.curves(finished).items():
            for value, found in curve.items():
                rows[value][self.settings.roster[name].label] = with_error(found, self.settings.currency)
        return list(rows.values())

    def _cautions(self) -> list[str]:
        if self.over == "patience" and getattr(self.settings.data, "patience", None) is not None:
            return ["The buyers keep their own patience, so τ̄ changes only how far ahead prices are announced."]
        return []


def _fit_row(fit: Fit) -> dict[str, str]:
    def slope(value: float) -> str:
        return f"{value:z.2f}".replace("-", "−")

    interval = "" if fit.half_width is None else f" ± {fit.half_width:.{2 + (fit.half_width < 0.01)}f}"
    return {
        "Exponent": slope(fit.exponent) + interval,
        "Last slope": slope(fit.last_slope),
        "Points": f"{fit.points} of {fit.points + fit.left_out}" if fit.left_out else str(fit.points),
    }


def _default_values(settings: Settings, over: str) -> Sequence[float]:
    waits = getattr(settings.data, "patience", None)
    if over != "patience" or waits is None:
        return DEFAULT_VALUES[over]
    longest = int(waits.max())  # prices must be announced at least as far ahead as any buyer waits
    return [
        longest,
        *(value for value in (*DEFAULT_VALUES[over], 256, 512) if longest < value <= max(128, 8 * longest)),
    ]


def _keeps_k(settings: Settings) -> bool:
    return settings.fixed_arms or not settings.rules.as_in_paper


class Tuning(Plan):
    """A plan for `run_sweep` that looks for each learner's best k and learning rate, on one grid for all.

    Each learner's usual choice is added to the grid. Its best cell is then run again on new seeds, because the lowest
    of many noisy means is partly luck.

    Parameters
    ----------
    settings
        The experiment to vary.
    arms
        The values of k. By default they are 2, 4, …, 128, but a map or a table of losses keeps its own.
    scales
        Multiples of each learner's usual learning rate. By default they are ¼, ½, …, 16.
    against
        "policy" measures policy regret, which differs from the usual "fixed" only if the adversary reacts.

    Examples
    --------
    >>> from smb_core import run_sweep
    >>> plan = Tuning(Settings("continuum", rounds=2000, seeds=2, learners="smb"), arms=[4, 8], scales=[2])
    >>> plan.arms, plan.scales
    ([4, 8, 16], [1.0, 2.0])
    >>> tuned = run_sweep(plan).tuned()["smb"]
    >>> tuned.usual_k, tuned.best.mean <= tuned.usual.mean
    (16, True)
    """

    over = "tuning"

    def __init__(
        self,
        settings: Settings,
        arms: Iterable[int] | None = None,
        scales: Iterable[float] | None = None,
        *,
        against: str = "fixed",
    ) -> None:
        self.against = _checked_benchmark(against)
        self.settings = settings.replace(eta_scale=1, rival_eta_scale=1)
        self.usual_arms = {name: self._usual_arms(name) for name in settings.learners}
        if arms is None:
            arms = [] if _keeps_k(settings) else DEFAULT_ARMS
        self.arms = _checked([*arms, *self.usual_arms.values()], K)
        self.scales = _checked([*(DEFAULT_SCALES if scales is None else scales), 1], ETA_SCALE)
        self.at = {
            (name, k, scale): self._cell(self.settings_at(name, k, scale).replace(learners=[name]))
            for name in settings.learners
            for k in self.arms
            for scale in self.scales
        }
        self.cells = list({cell.key: cell for cell in self.at.values()}.values())  # some learners have no η to vary

    def again(self, settings: Settings) -> "Tuning":
        return Tuning(settings, self.arms, self.scales, against=self.against)

    def _usual_arms(self, learner: str) -> int:
        if _keeps_k(self.settings):
            return self.settings.arms
        if self.settings.roster[learner].grid == "epoch_prices":
            return PricingSettings.of(self.settings.replace(epoch_prices=AUTO)).epoch_arms
        return self.settings.tuned_arms

    def settings_at(self, learner: str, k: int, scale: float) -> Settings:
        """The experiment, with all its learners, in which this learner has that k and multiple of its η."""
        registration = self.settings.roster[learner]
        return self.settings.replace(
            **{"k": k, registration.grid: k} | ({registration.rate: scale} if registration.rate else {})
        )

    def usual(self, learner: str) -> Cell:
        """The cell with this learner's usual k and learning rate."""
        return self.at[learner, self.usual_arms[learner], 1]

    def best(self, learner: str, finished: Finished) -> Cell | None:
        """This learner's cell with the least mean regret, or None until all its cells have finished."""
        cells = [cell for cell in self.cells if cell.learner == learner]
        if not all(cell.key in finished for cell in cells):
            return None
        return min(cells, key=lambda cell: cell.estimate(finished).mean)

    def follow_up(self, finished: Finished) -> list[Cell]:
        """The lowest of many noisy means is flattered by luck, so each winner is measured again."""
        winners = (self.best(name, finished) for name in self.settings.learners)
        return [replace(cell, fresh=True) for cell in winners if cell is not None]

    def tuned(self, finished: Finished) -> dict[str, Tuned]:
        return {
            fresh.learner: Tuned(
                self.usual_arms[fresh.learner],
                self.usual(fresh.learner).estimate(finished),
                fresh.settings.arms,
                fresh.scale,
                replace(fresh, fresh=False).estimate(finished),
                fresh.estimate(finished),
            )
            for fresh in self.follow_up(finished)
            if fresh.key in finished
        }

    def _best_at_usual_k(self, learner: str, finished: Finished) -> Cell:
        column = (self.at[learner, self.usual_arms[learner], scale] for scale in self.scales)
        return min(column, key=lambda cell: cell.estimate(finished).mean)

    def verdict(self, finished: Finished, measure: str = "regret") -> str:
        settings, tuned = self.settings, self.tuned(finished)
        regret = self.label_of().lower()
        if not settings.rules.depends_on_k(settings) or len({found.best_k for found in tuned.values()}) == 1:
            fresh = {name: found.fresh for name, found in tuned.items()}
            return "After tuning: " + verdict_on(fresh, settings, regret)
        found = {name: self._best_at_usual_k(name, finished).estimate(finished) for name in tuned}
        same = f"Another k is another game, so compare them at k = {settings.tuned_arms}, each with its best η: "
        return same + verdict_on(found, settings, regret)

    def gain(self, learner: str, finished: Finished) -> str:
        """Whether this learner's best cell, on fresh seeds, improves on its usual choice."""
        settings, found = self.settings, self.tuned(finished)[learner]
        label = settings.roster[learner].label
        figure = amount(found.usual.mean, settings.currency)
        usual = f"{label} has {self.label_of().lower()} {figure} at its usual k and η"
        if (found.best_k, found.best_scale) == (found.usual_k, 1):
            return f"{usual}, and no other cell did better."
        if settings.rules.depends_on_k(settings) and found.best_k != found.usual_k:
            same = self._best_at_usual_k(learner, finished)
            regret = amount(same.estimate(finished).mean)
            gain = "no other η did better" if same.scale == 1 else f"{regret} at {multiple(same.scale)} η"
            return f"{usual}, and {gain}. Its lowest cell, at k = {found.best_k}, belongs to another game."
        best = f"k = {found.best_k} and {multiple(found.best_scale)} η"
        noise = "" if differ(found.usual, found.fresh) else ", which is within noise"
        return f"{usual}, and {amount(found.fresh.mean, settings.currency)} on fresh seeds at {best}{noise}."

    def findings(self, finished: Finished) -> dict[str, Any]:
        return {"tuned": {name: asdict(found) for name, found in self.tuned(finished).items()}}

    def summary_rows(self, finished: Finished) -> list[dict[str, str]]:
        currency = self.settings.currency
        return [
            {
                "Learner": self.settings.roster[name].label,
                "Usual choice": f"k = {found.usual_k}, 1× η",
                "Its regret": with_error(found.usual, currency),
                "Best found": f"k = {found.best_k}, {multiple(found.best_scale)} η",
                "On the grid": with_error(found.best, currency),
                "On fresh seeds": with_error(found.fresh, currency),
            }
            for name, found in self.tuned(finished).items()
        ]

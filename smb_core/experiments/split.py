"""SMB's regret, split as its proof splits it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from smb_core import theory
from smb_core.experiments.proof_parts import PARTS
from smb_core.experiments.settings import Settings
from smb_core.experiments.split_run import SplitRun
from smb_core.experiments.verdict import INTERVAL_NOTE, notes_on
from smb_core.experiments.work import check_work, work_of
from smb_core.games import Game, new_game
from smb_core.games.base import run_seed
from smb_core.games.losses import LossGame
from smb_core.support.arrays import Floats, Ints
from smb_core.support.display import Rows, ShortDisplay
from smb_core.support.errors import InputError
from smb_core.support.estimates import Estimate
from smb_core.support.formatting import amount, counted, with_error
from smb_core.support.parallel import Progress, Tick, in_order

PROOF_GAME = "bandit"  # the one that the theorem is about

# The share of a bound that is used.
TIGHT_FROM, SLACK_BELOW = 0.75, 0.5


@dataclass(frozen=True)
class Bounded(Estimate):
    """A mean over runs, and what the proof says that its expectation is at most."""

    bound: float


@dataclass(frozen=True, eq=False, repr=False)
class Split(ShortDisplay):
    """What `split_regret` found. It prints as a short table.

    Attributes
    ----------
    settings
        The settings that were played.
    best_arm
        The arm i* against which regret is measured.
    times
        The numbers of rounds after which `curves` and `bounds` are taken.
    curves
        For each part and for "regret", an array with a row for each run and a column for each time.
    bounds
        For the same names, the bound on the mean at each time.
    """

    settings: Settings
    best_arm: int
    times: Ints
    curves: dict[str, Floats]
    bounds: dict[str, Floats]

    @property
    def regret(self) -> Bounded:
        """After the last round, with its `mean`, `stderr` and `bound`."""
        return self._final("regret")

    @property
    def parts(self) -> dict[str, Bounded]:
        """The same for "movement", "finding", "variance", "truncation" and "rest"."""
        return {name: self._final(name) for name in PARTS}

    @property
    def verdict(self) -> str:
        """Which bounds are tight, and which are slack."""
        parts = self.parts
        return tightness({name: one.mean / one.bound for name, one in parts.items() if one.bound})

    @property
    def notes(self) -> list[str]:
        """Warnings about these settings, and what was done to your data, as sentences."""
        return notes_on(self.settings)

    def _final(self, name: str) -> Bounded:
        return Bounded(**vars(Estimate.of(self.curves[name][:, -1])), bound=float(self.bounds[name][-1]))

    def digest(self) -> tuple[str, Rows, list[str]]:
        settings = self.settings
        heading = (
            f"k = {settings.arms:,}, T = {settings.rounds:,}, η = {settings.smb_eta:.4g}, "
            f"{counted(settings.seeds, 'seed')}\n"
            f"SMB's regret against the best fixed {settings.rules.words.action}, {settings.action_label(self.best_arm)}"
        )
        named = [(part.label, self._final(part.name), part.source) for part in PARTS.values()]
        rows = [
            {"Part": label, "Measured": with_error(found), "Bound": amount(found.bound), "By": source}
            for label, found, source in [*named, ("Regret", self.regret, "Theorem 4")]
        ]
        verdict = self.verdict + _about_the_rest(self.parts["rest"])
        return heading, rows, [verdict, *self.notes, *([INTERVAL_NOTE] if settings.seeds > 1 else [])]

    def to_dict(self) -> dict[str, Any]:
        """The settings, regret, parts and notes as plain data. The command prints this under `--json`."""

        def plain(found: Bounded) -> dict[str, float | None]:
            return {"mean": found.mean, "stderr": found.stderr, "bound": found.bound}

        settings = self.settings
        return {
            "settings": settings.to_dict() | {"k": settings.arms, "eta": settings.smb_eta, "learners": ["smb"]},
            "best_arm": self.best_arm,
            "regret": plain(self.regret),
            "parts": {name: plain(found) for name, found in self.parts.items()},
            "notes": self.notes,
        }


def _about_the_rest(rest: Bounded) -> str:
    """A sentence to append, where the rest seems to break its bound of 0."""
    if rest.mean <= 0:
        return ""
    if rest.stderr is not None and rest.mean <= rest.half_width:
        return " The rest is 0 within noise."
    return " The rest is at most 0 only on average, so luck can put it above."


def percentage(share: float) -> str:
    if share < 0:
        return "below 0"
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"


def tightness(shares: Mapping[str, float]) -> str:
    """A sentence about the share of its bound that each part uses."""

    def about(names: list[str], one: str, several: str, unit: str = "") -> str:
        labels = [PARTS[name].label.lower() for name in names]
        used = [percentage(shares[name]) for name in names]
        used[0] += unit if shares[names[0]] >= 0 else ""
        if len(names) == 1:
            return f"{one.format(labels[0])} ({used[0]})."
        *others, last = (f"{label} ({share})" for label, share in zip(labels, used, strict=True))
        return several.format(f"{', '.join(others)} and {last}") + "."

    tight = [name for name, share in shares.items() if share >= TIGHT_FROM]
    nearest = max(shares, key=shares.__getitem__)
    slack = [name for name, share in shares.items() if share < SLACK_BELOW and name != nearest]
    if tight:
        first = about(tight, "The bound on {} is tight", "The bounds on {} are tight", " used")
    else:
        first = about([nearest], "No bound is tight. That on {} comes nearest", "", " used")
    return f"{first} {about(slack, 'That on {} is slack', 'Those on {} are slack')}" if slack else first


def can_split(rules: type[Game]) -> bool:
    """Elsewhere the best action need not be an arm, and regret has further parts."""
    return issubclass(rules, LossGame) and rules.discrete


def check_splittable(settings: Settings) -> None:
    if not can_split(settings.rules):
        raise InputError(
            f"The proof splits the regret against the best of k arms, which the {settings.game} game does not measure. "
            "Choose the bandit game or a map.",
            "game",
        )
    if settings.reacts:
        raise InputError(
            f"The proof needs losses that are fixed in advance, and {settings.source_label} reacts to the learner. "
            "Choose another adversary.",
            "adversary",
        )


def split_run(settings: Settings, game: Game, index: int, tick: Tick) -> dict[str, Floats]:
    """The parts and the regret of SMB's run of that number. The game's own settings may have another η."""
    start = settings.roster["smb"].on_losses
    assert isinstance(game, LossGame) and start is not None
    fresh = start(settings, game.losses, run_seed(settings.seed, "smb", index), game.geometry)
    run = SplitRun(fresh, game.losses, int(game.benchmark.action), game.times)
    scored = game.score_of(run, tick).curves
    return {"movement": scored["movement"], **run.curves, "regret": scored["regret"]}


def split_game(settings: Settings, game: Game, threads: int | None = None, progress: Progress | None = None) -> Split:
    jobs = [partial(split_run, settings, game, index) for index in range(settings.seeds)]
    runs = list(in_order(jobs, threads, progress))
    curves = {name: np.array([run[name] for run in runs]) for name in runs[0]}
    tree, guarantee = settings.tree, settings.rules.smb_bounds(settings, game.times)
    bounds = {
        "movement": guarantee["movement"],
        **theory.part_bounds(tree.leaves, tree.scaled_counts, settings.smb_eta, game.times),
        "regret": guarantee["regret"],
    }
    return Split(settings, int(game.benchmark.action), game.times, curves, bounds)


def split_regret(settings: Settings, *, threads: int | None = None, progress: Progress | None = None) -> Split:
    """Split SMB's regret into the five parts that its proof bounds. In every run they add up to the regret.

    The runs are those that `run_experiment` plays with the same settings.

    Parameters
    ----------
    settings
        A bandit game or a map, whose adversary does not react. Only SMB plays, whoever `learners` names.
    threads
        How many runs may be played at once. By default it is the number of processors, up to 8.
    progress
        A function that is called with the share of the work done, from 0 to 1.

    Returns
    -------
    Split
        Its `regret` and each of its `parts` have a `mean`, a `stderr` and a `bound`. docs/proof.md explains the parts.

    References
    ----------
    Koren, Livni and Mansour (2017). Bandits with movement costs and adaptive pricing.
    Conference on Learning Theory. The proof of Theorem 4.

    Examples
    --------
    >>> split = split_regret(Settings("bandit", adversary="valley", k=32))
    >>> round(split.parts["finding"].mean, -2), round(split.parts["finding"].bound, -2)
    (6000.0, 6200.0)
    """
    check_splittable(settings)
    settings = settings.replace(learners=["smb"])
    check_work(work_of(settings))
    return split_game(settings, new_game(settings), threads, progress)

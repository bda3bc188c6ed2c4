"""The lab's settings and games, and the report that comes of them."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from smb_core import theory
from smb_core.arrays import Floats
from smb_core.checks.claims import Check, check_claims
from smb_core.checks.enumeration import enumerate_games
from smb_core.checks.evidence import Evidence
from smb_core.checks.judging import TOO_FEW, VIOLATED, overall
from smb_core.checks.sampling import sample
from smb_core.checks.variants import VARIANT, VARIANTS
from smb_core.errors import InputError, quoted
from smb_core.fields import Choice, Number, by_name
from smb_core.games.options import ETA_SCALE, ROUNDS
from smb_core.learners.base import SEED
from smb_core.parallel import Progress

MAX_LAB_WORK = 200_000_000

# Losses span all of [0, 1] here, which strains the bounds more than the Explorer's adversaries do.
PROFILES: dict[str, tuple[str, Callable[[int], Floats]]] = {
    "ramp": ("Ramp from 0 to 1", lambda k: np.linspace(0, 1, k)),
    "needle": ("One arm 0, the rest 1", lambda k: 1.0 * (np.arange(k) != 2 * k // 3)),
    "two-ends": ("Both end arms 0, the rest 1", lambda k: np.where(np.arange(k) % (k - 1), 1.0, 0.0)),
    "equal": ("Every arm 1", np.ones),
}
# name -> losses, η, rounds
TINY_GAMES = {
    "two-arms": ((1, 1), 0.3, 5),
    "four-arms": ((0, 1, 0.5, 1), 0.12, 5),
    "eight-arms": ((0, 1, 0.5, 1, 1, 1, 0.2, 1), 0.06, 3),
}

LAB_FIELDS = by_name(
    VARIANT,
    Choice(
        "method",
        "Method",
        "Sample many games of the compiled learner, or follow every random choice in a tiny game.",
        "sampled",
        {"sampled": "Monte Carlo", "exact": "Exact"},
    ),
    Choice(
        "tiny_game",
        "Tiny game",
        "The game that the exact method enumerates.",
        "four-arms",
        {name: f"{len(losses)} arms, {rounds} rounds, η = {eta}" for name, (losses, eta, rounds) in TINY_GAMES.items()},
    ),
    Choice("profile", "Losses", "The same in every round.", "ramp", {name: p[0] for name, p in PROFILES.items()}),
    Number("k", "Arms k", "A power of two.", 8, 2, 64, whole=True),
    replace(ROUNDS, default=2000, low=2, high=100_000),
    replace(ETA_SCALE, low=0.05, high=1000),
    Number("games", "Games", "Independent games: the sample size.", 10_000, 10, 100_000, whole=True),
    SEED,
)


@dataclass(frozen=True)
class Report:
    settings: dict[str, Any]
    evidence: Evidence
    checks: dict[str, Check]

    @property
    def verdict(self) -> str:
        return overall([check.verdict for check in self.checks.values()])

    @property
    def passed(self) -> bool:
        return self.verdict != VIOLATED

    @property
    def basis(self) -> str:
        evidence = self.evidence
        game = f"{evidence.rounds:,} rounds on {len(evidence.losses)} arms with η = {evidence.eta:.3g}"
        if evidence.games is None:
            return f"every way to play {game}, {evidence.rounds_observed:,} cases in all"
        return f"{evidence.games:,} games of {game}, with {evidence.rounds_observed:,} rounds inspected"

    @property
    def headline(self) -> str:
        """The verdict in words; for a wrong variant, also what caught it and why."""
        variant, total = VARIANTS[self.settings["variant"]], len(self.checks)

        def titles(verdict: str, names: Iterable[str]) -> list[str]:
            return [self.checks[name].title.lower() for name in names if self.checks[name].verdict == verdict]

        if caught := titles(VIOLATED, variant.caught_by):
            others = titles(VIOLATED, (name for name in self.checks if name not in variant.caught_by))
            also = f" Also violated: {', '.join(others)}." if others else ""
            return f"Caught by {' and '.join(caught)}. {variant.why}{also}"
        if violated := titles(VIOLATED, self.checks):
            return f"Violated: {', '.join(violated)}."
        missed = " These settings do not expose the fault." if variant.caught_by else ""
        if unsure := titles(TOO_FEW, self.checks):
            return f"No claim is violated. More games are needed to confirm: {', '.join(unsure)}.{missed}"
        empty = sum(check.vacuous for check in self.checks.values())
        aside = f", though {empty} {'says' if empty == 1 else 'say'} nothing at these settings" if empty else ""
        return f"All {total} claims hold{aside}.{missed}"

    def to_dict(self) -> dict[str, Any]:
        evidence = self.evidence
        game = {"k": len(evidence.losses), "rounds": evidence.rounds, "eta": evidence.eta, "games": evidence.games}
        checks = {
            name: {
                "verdict": check.verdict,
                "vacuous": check.vacuous,
                "comparisons": list(map(asdict, check.comparisons)),
            }
            for name, check in self.checks.items()
        }
        settings = {name: self.settings[name] for name in ("variant", "method", "seed")} | game
        return {"settings": settings | {"losses": evidence.losses.tolist()}, "passed": self.passed, "checks": checks}


def run_checks(variant: str = "smb", *, progress: Progress | None = None, **given: Any) -> Report:
    """Check every claim on SMB or on a wrong variant. `given` takes the names in docs/checks.md."""
    for name in given.keys() - LAB_FIELDS.keys():
        raise InputError(f"{quoted(name)} is not a setting of the lab. It takes: {', '.join(LAB_FIELDS)}.", name)
    given["variant"] = variant
    settings = {name: field.check(given.get(name, field.default)) for name, field in LAB_FIELDS.items()}
    code, k, rounds, games = VARIANTS[variant].code, settings["k"], settings["rounds"], settings["games"]
    if settings["method"] == "exact":
        losses, eta, rounds = TINY_GAMES[settings["tiny_game"]]
        evidence = enumerate_games(code, np.array(losses, dtype=float), eta, rounds)
    else:
        if k & (k - 1):
            raise InputError(f"k must be a power of two from 2 to 64; got {k}.", "k")
        if games * rounds > MAX_LAB_WORK:
            raise InputError(f"games × rounds comes to {games * rounds:,}, and the limit is {MAX_LAB_WORK:,}.", "games")
        eta = settings["eta_scale"] * theory.smb_rate(k, rounds)
        evidence = sample(code, PROFILES[settings["profile"]][1](k), eta, rounds, games, settings["seed"], progress)
    return Report(settings, evidence, check_claims(evidence))

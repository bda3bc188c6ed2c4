"""What the checks found."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from smb_core.checks.catalogue import CLAIMS, MAP_CLAIMS, Claim
from smb_core.checks.claims import Check
from smb_core.checks.evidence import Evidence
from smb_core.checks.judging import TOO_FEW, UNCHECKED, VIOLATED, overall
from smb_core.checks.outside import Departure
from smb_core.checks.variants import VARIANTS
from smb_core.support.display import Rows, ShortDisplay, text_table


@dataclass(frozen=True, repr=False)
class Report(ShortDisplay):
    """What `run_checks` found. It prints as a table with a row for each claim."""

    settings: dict[str, Any]
    evidence: Evidence
    checks: dict[str, Check]
    own: str | None = None  # the name of a user's learner, if that is what was checked
    departure: Departure | None = None

    @property
    def verdict(self) -> str:
        return overall([check.verdict for check in self.checks.values()])

    @property
    def passed(self) -> bool:
        """Whether no claim is violated. A claim with too few samples does not count against it."""
        return self.verdict != VIOLATED

    @property
    def subject(self) -> str:
        return self.own or VARIANTS[self.settings["variant"]].label

    @property
    def on_a_map(self) -> bool:
        return self.evidence.tree is not None and self.evidence.tree.uneven

    def claim(self, name: str) -> Claim:
        """As it reads on this report's tree."""
        return (MAP_CLAIMS if self.on_a_map else CLAIMS)[name]

    @property
    def basis(self) -> str:
        evidence = self.evidence
        if evidence.basis:
            return evidence.basis
        game = f"{evidence.rounds:,} rounds on {len(evidence.losses)} arms with η = {evidence.eta:.3g}"
        if self.on_a_map and evidence.tree:
            game += f" on a map's tree (H = {evidence.tree.depth}, V = {sum(evidence.tree.scaled_counts)})"
        if evidence.games is None:
            return f"every way to play {game}, {evidence.rounds_observed:,} cases in all"
        return f"{evidence.games:,} games of {game}, with {evidence.rounds_observed:,} rounds inspected"

    @property
    def headline(self) -> str:
        """The verdict in words; for a wrong variant, also what caught it and why."""
        variant = VARIANTS[self.settings["variant"]]

        def titles(verdict: str, names: Iterable[str]) -> list[str]:
            chosen = (
                self.checks[name].title
                for name in names
                if name in self.checks and self.checks[name].verdict == verdict
            )
            return [title if title == "AdaHedge" else title.lower() for title in chosen]

        unchecked = titles(UNCHECKED, self.checks)
        lacking = dict.fromkeys(member for check in self.checks.values() for member in check.lacking)
        rest = f" Not checked, since it has no {' or '.join(lacking)}: {', '.join(unchecked)}." if unchecked else ""
        if caught := titles(VIOLATED, variant.caught_by):
            others = titles(VIOLATED, (name for name in self.checks if name not in variant.caught_by))
            also = f" Also violated: {', '.join(others)}." if others else ""
            return f"Caught by {' and '.join(caught)}. {variant.why}{also}"
        if violated := titles(VIOLATED, self.checks):
            return f"{self.departure.sentence + ' ' if self.departure else ''}Violated: {', '.join(violated)}.{rest}"
        rest += " These settings do not expose the fault." if variant.caught_by else ""
        if unsure := titles(TOO_FEW, self.checks):
            return f"No claim is violated. More games are needed to confirm: {', '.join(unsure)}.{rest}"
        empty = sum(check.vacuous for check in self.checks.values())
        aside = f", though {empty} {'says' if empty == 1 else 'say'} nothing at these settings" if empty else ""
        if len(self.checks) == 1:
            return f"The one claim that this method can check holds.{rest}"
        held = (
            f"The {len(self.checks) - len(unchecked)} claims that could be checked"
            if unchecked
            else f"All {len(self.checks)} claims"
        )
        return f"{held} hold{aside}.{rest}"

    def departure_rows(self) -> list[dict[str, str]]:
        """Both sets of numbers, an arm to a row."""
        if self.departure is None or self.departure.found is None:
            return []
        columns = {
            "Before": self.departure.before,
            "Algorithm 1": self.departure.expected,
            "Yours": self.departure.found,
        }
        return [
            {"Arm": str(arm)} | {name: f"{p[arm]:.10g}" for name, p in columns.items() if p}
            for arm in range(len(self.departure.found))
        ]

    def digest(self) -> tuple[str, Rows, list[str]]:
        rows = []
        for check in self.checks.values():
            found = check.closest if check.comparisons else None
            rows.append(
                {
                    "Claim": check.title,
                    "From": CLAIMS[check.name].source,
                    "Verdict": found.verdict_text if found else check.verdict,
                    "Closest case": found.label if found else "",
                    "Measured": found.measured_text if found else "",
                    "Claimed": found.claimed_text if found else "",
                }
            )
        return (
            f"{self.subject}: {self.basis}",
            rows,
            [self.headline, *filter(None, [text_table(self.departure_rows())])],
        )

    def rows(self) -> list[dict[str, Any]]:
        """Tidy: a row for each comparison, and one for each claim that was not checked."""
        return [
            {"claim": name, "source": CLAIMS[name].source} | found
            for name, check in self.checks.items()
            for found in [*map(asdict, check.comparisons)] or [{"verdict": UNCHECKED}]
        ]

    def to_dict(self) -> dict[str, Any]:
        """The settings and every comparison as plain data. The command prints this under `--json`."""
        evidence = self.evidence
        game = {"k": len(evidence.losses), "rounds": evidence.rounds, "eta": evidence.eta, "games": evidence.games}
        checks = {
            name: {
                "source": CLAIMS[name].source,
                "verdict": check.verdict,
                "vacuous": check.vacuous,
                "comparisons": list(map(asdict, check.comparisons)),
            }
            for name, check in self.checks.items()
        }
        settings = {name: self.settings[name] for name in ("variant", "method", "seed")} | game
        if self.on_a_map and evidence.tree:
            starts = [evidence.tree.starts(level).tolist() for level in range(evidence.tree.depth + 1)]
            settings |= {"tree": self.settings["tree"], "group_starts": starts}
        found = {"settings": settings | {"losses": evidence.losses.tolist()}, "passed": self.passed, "checks": checks}
        return found | ({"own": self.own, "departure": self.departure and asdict(self.departure)} if self.own else {})

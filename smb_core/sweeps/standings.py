"""Who wins where: every learner against every adversary of a game."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

from smb_core.experiments.result import AGAINST
from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import AGAINST_MOVING, why_negative
from smb_core.games import new_game
from smb_core.support.errors import InputError
from smb_core.support.estimates import Estimate, differ
from smb_core.support.formatting import amount
from smb_core.sweeps.base import Plan
from smb_core.sweeps.cells import Cell, Finished

_ENOUGH_SEEDS = 5
WORST_PRESET, WORST_FOUND = "Worst preset", "Worst found"


@dataclass(frozen=True)
class Standing:
    """One learner against one adversary. `behind` runs from 0 for the best there to 1 for the worst."""

    regret: Estimate
    leads: bool  # it is the best, or within noise of it, of those that are not broken on purpose
    behind: float


class Standings(Plan):
    """A plan for `run_sweep` in which every learner meets every preset of a game.

    The presets are the built-in adversaries that fix their losses in advance.

    Parameters
    ----------
    settings
        The game, with its k, rounds and so on. Each preset plays with its default parameters. If the adversary
        named here is no preset, because it reacts or is your own, it plays too.
    learners
        The names of those who play. By default everyone but `stay` does, whoever `settings` names.
    against
        Whether the table's regrets are against the best "fixed" action, the "moving" benchmark, or the best "policy".
        The moving one changes only the table: the runs still hold regret against the fixed one.

    Examples
    --------
    >>> from smb_core import run_sweep
    >>> plan = Standings(Settings("bandit", rounds=2000, seeds=2), learners=["smb", "ucb2"])
    >>> trap = run_sweep(plan).standings()["trap"]
    >>> trap["smb"].leads, trap["ucb2"].leads
    (True, False)
    """

    over = "adversary"

    def __init__(
        self, settings: Settings, learners: Iterable[str] | str | None = None, *, against: str = "fixed"
    ) -> None:
        if settings.data is not None:
            raise InputError("Who wins where compares the built-in adversaries, so it takes no data.", "data")
        self.against = AGAINST.check(against)
        self._gains: dict[str, float] = {}
        everyone = [
            name for name, registration in settings.roster.items() if not (registration.wrong or registration.baseline)
        ]
        self.settings = settings.replace(learners=everyone if learners is None else learners)
        self.presets = presets_of(settings)
        self.adversaries = self.presets | {str(settings.adversary): settings.source_label}
        self.at = {
            (name, adversary): self._cell(self.settings_at(adversary).replace(learners=[name]))
            for adversary in self.adversaries
            for name in self.settings.learners
        }
        self.cells = list(self.at.values())

    @property
    def noise_note(self) -> str:
        return super().noise_note.replace("±", "Noise")  # its table prints no ±

    def again(self, settings: Settings) -> "Standings":
        return Standings(settings, settings.learners, against=self.against)

    def settings_at(self, adversary: str) -> Settings:
        """The experiment, with all its learners, against one adversary."""
        if adversary not in self.presets:
            return self.settings
        return self.settings.replace(**dict.fromkeys(self.settings.parameters), adversary=adversary)

    def moving_gain(self, adversary: str) -> float:
        """How much better than the best fixed action the moving benchmark does against one adversary."""
        if self.settings_at(adversary).reacts:
            return 0.0
        if adversary not in self._gains:
            best = new_game(self.settings_at(adversary)).benchmark
            self._gains[adversary] = abs(best.moving_total - best.total)
        return self._gains[adversary]

    def _regret(self, cell: Cell, finished: Finished) -> Estimate:
        found = cell.estimate(finished)
        if self.against != "moving":
            return found
        return replace(found, mean=found.mean + self.moving_gain(str(cell.settings.adversary)))

    def ranked(self, found: dict[str, Estimate]) -> dict[str, Standing]:
        """How some regrets, by learner, stand among each other."""
        roster = self.settings.roster
        leaders = _leaders({name: one for name, one in found.items() if not roster[name].wrong})
        least = min(one.mean for one in found.values())
        spread = max(one.mean for one in found.values()) - least
        return {name: Standing(one, name in leaders, (one.mean - least) / (spread or 1)) for name, one in found.items()}

    def _mildest(self, what: str, standings: dict[str, Standing]) -> str:
        roster = self.settings.roster
        leaders = sorted((one.regret.mean, roster[name].label) for name, one in standings.items() if one.leads)
        cases = [f"{label}'s {amount(mean)}" for mean, label in leaders]
        if not cases:
            return ""
        if len(cases) == 1:
            return f" The mildest {what.lower()} is {cases[0]}."
        return f" For the mildest {what.lower()}, {', '.join(cases[:-1])} and {cases[-1]} tie within noise."

    def table(self, finished: Finished) -> dict[str, dict[str, Standing]]:
        """By adversary and then by learner, for the adversaries that everyone has met."""
        table = {}
        for adversary in self.adversaries:
            cells = {name: self.at[name, adversary] for name in self.settings.learners}
            if all(cell.key in finished for cell in cells.values()):
                table[adversary] = self.ranked({name: self._regret(cell, finished) for name, cell in cells.items()})
        return table

    def worst_cases(self, finished: Finished) -> dict[str, tuple[str, Standing]]:
        """For each learner, its worst preset, and how that regret stands among the others' worst."""
        table = self.table(finished)
        if self.presets.keys() - table.keys():
            return {}
        worst = {
            name: max(self.presets, key=lambda adversary: table[adversary][name].regret.mean)
            for name in self.settings.learners
        }
        ranked = self.ranked({name: table[adversary][name].regret for name, adversary in worst.items()})
        return {name: (adversary, ranked[name]) for name, adversary in worst.items()}

    def verdict(self, finished: Finished, measure: str = "regret") -> str:
        return self.verdict_with(finished, {})

    def verdict_with(self, finished: Finished, worst_found: dict[str, Standing]) -> str:
        """The verdict, which also says who leads in a search's figures if there are any."""
        table, worst, roster = self.table(finished), self.worst_cases(finished), self.settings.roster
        wins = {name: sum(row[name].leads for row in table.values()) for name in self.settings.learners}
        most = max(wins.values())
        if not most:
            return "Every learner here is broken on purpose, so none is named best."
        leaders = [name for name in wins if wins[name] == most]
        who = " and ".join(roster[name].label for name in leaders) + (" is" if len(leaders) == 1 else " are each")
        text = f"{who} best, or within noise of it, against {most} of {len(table)} adversaries"
        text += f", and SMB against {wins['smb'] or 'none'}." if "smb" in wins and "smb" not in leaders else "."
        text += self._mildest(WORST_PRESET, {name: standing for name, (_, standing) in worst.items()})
        text += self._mildest(WORST_FOUND, worst_found)
        if self.against == "moving":
            return f"{text} {AGAINST_MOVING}"
        for adversary, row in table.items():
            settings = self.settings_at(adversary)
            is_negative = any(one.regret.mean < 0 for one in row.values())
            if is_negative and (self.against == "fixed" if settings.reacts else self.moving_gain(adversary)):
                return f"{text} {why_negative(settings)}"
        return text

    def findings(self, finished: Finished) -> dict[str, Any]:
        table, worst = self.table(finished), self.worst_cases(finished)
        return {
            "standings": {source: {name: asdict(one) for name, one in row.items()} for source, row in table.items()},
            "worst_cases": {name: {"adversary": source} | asdict(one) for name, (source, one) in worst.items()},
        }

    def summary_rows(self, finished: Finished) -> list[dict[str, str]]:
        rows = {self.adversaries[adversary]: row for adversary, row in self.table(finished).items()}
        rows[WORST_PRESET] = {name: standing for name, (_, standing) in self.worst_cases(finished).items()}
        return [
            {"Adversary": label} | {self.settings.roster[name].label: text for name, text in marked(row).items()}
            for label, row in rows.items()
        ]

    def legend(self, finished: Finished) -> list[str]:
        legend = ["★ is the lowest regret against an adversary, and ≈ marks those that tie for it within noise."]
        if self.settings.rules.has_phases:
            command = f"smb-explorer worst-case {self.settings.game}"
            legend.append(f"The worst preset is no worst case. To search for worse, use {command} or find_worst_case.")
        return legend

    def _cautions(self) -> list[str]:
        cautions = []
        if 1 < self.settings.seeds < _ENOUGH_SEEDS:
            cautions.append(f"With only {self.settings.seeds} seeds, even a large gap can be within noise.")
        for name in self.settings.learners:
            learner = self.settings.roster[name]
            if learner.wrong:
                cautions.append(f"{learner.label} is broken on purpose, and has no guarantee, so it is not ranked.")
        return cautions


def presets_of(settings: Settings) -> dict[str, str]:
    return {name: adversary.label for name, adversary in settings.rules.catalogue.items() if not adversary.reacts}


def marked(standings: dict[str, Standing]) -> dict[str, str]:
    mark = "≈ " if sum(one.leads for one in standings.values()) > 1 else "★ "
    return {name: (mark if one.leads else "") + amount(one.regret.mean) for name, one in standings.items()}


def _leaders(found: dict[str, Estimate]) -> list[str]:
    if not found:
        return []
    best = min(found.values(), key=lambda estimate: estimate.mean)
    # One seed cannot tell noise from a lead. And nobody ties with the best from behind a learner that does not.
    beaten = [one.mean for one in found.values() if one.mean > best.mean and (one.count < 2 or differ(one, best))]
    return [name for name, one in found.items() if one.mean < min(beaten, default=math.inf)]

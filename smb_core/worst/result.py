"""What a search found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import notes_on
from smb_core.files.saved import experiment_to_toml
from smb_core.support.display import Rows, ShortDisplay
from smb_core.support.estimates import Estimate
from smb_core.support.formatting import with_error


@dataclass(frozen=True)
class WorstCase:
    """The worst losses or buyers that were found for one learner. The true worst can be higher.

    Attributes
    ----------
    learner
        Its name.
    regret
        The `mean` and `stderr` over the runs of `settings`, none of which the search had seen. There are as many as
        the given `seeds`, or up to 50 if they vary much.
    description
        One sentence about the losses or buyers.
    settings
        The experiment, to run, save or change. Its `data` has the phases, unless a built-in adversary was worse.
    start
        The regret of the same runs against the adversary or data that the search was given.
    """

    learner: str
    regret: Estimate
    description: str
    settings: Settings
    start: Estimate | None = None

    @property
    def experiment(self) -> str:
        """The text of a saved experiment, which `load_experiment`, the command `run` and the app open."""
        return experiment_to_toml(self.settings)

    def to_dict(self) -> dict[str, Any]:
        """Plain values, ready for JSON."""
        regret, start = (one and {"mean": one.mean, "stderr": one.stderr} for one in (self.regret, self.start))
        return {"regret": regret, "description": self.description, "experiment": self.experiment, "start": start}


class WorstCases(ShortDisplay, Mapping[str, WorstCase]):
    """What `find_worst_case` found: a `WorstCase` under each learner's name. It prints as a short table.

    Attributes
    ----------
    settings, effort
        What the search was given.
    stopped
        Whether it was stopped early, so that these are only the worst so far.
    """

    def __init__(self, settings: Settings, effort: float, cases: Mapping[str, WorstCase], stopped: bool) -> None:
        self.settings, self.effort, self.stopped = settings, effort, stopped
        self._cases = dict(cases)

    def __getitem__(self, learner: str) -> WorstCase:
        return self._cases[learner]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases)

    def __len__(self) -> int:
        return len(self._cases)

    @property
    def notes(self) -> list[str]:
        """How far the figures can be trusted."""
        notes = ["These are the worst that a search found. The true worst can be higher."]
        if self.stopped:
            notes.append("The search was stopped early, so a whole one may find worse.")
        return notes + notes_on(self.settings)

    def to_dict(self) -> dict[str, Any]:
        """Plain values, as the command prints them with --json."""
        return {
            "settings": self.settings.to_dict(),
            "effort": self.effort,
            "stopped": self.stopped,
            "worst_cases": {name: case.to_dict() for name, case in self.items()},
            "notes": self.notes,
        }

    def digest(self) -> tuple[str, Rows, list[str]]:
        settings = self.settings
        labels = {name: settings.roster[name].label for name in self}
        game = f"{settings.rules.words.label}, k = {settings.arms:,}, T = {settings.rounds:,}"
        has_intervals = any(case.regret.count > 1 for case in self.values())
        rows = [
            {
                "Learner": labels[name],
                "Worst found": with_error(case.regret),
                f"From “{settings.source_label}”": with_error(case.start) if case.start else "",
                "Runs": str(case.regret.count),
            }
            for name, case in self.items()
        ]
        return (
            f"{game}: mean regret on new seeds{', with 95% intervals' if has_intervals else ''}.",
            rows,
            [f"{labels[name]}: {case.description}" for name, case in self.items()] + self.notes,
        )

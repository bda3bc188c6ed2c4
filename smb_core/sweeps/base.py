"""What a plan is: it lists a sweep's cells, and reports on those that have finished."""

from abc import ABC, abstractmethod
from typing import Any

from smb_core.experiments.result import MEASURE_LABELS
from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import (
    INTERVAL_NOTE,
    NO_GUARANTEE,
    REACTING_INTERVAL_NOTE,
    own_notes,
    stall_warning,
    tuning_note,
)
from smb_core.games.phases import phase_lengths
from smb_core.support.formatting import counted
from smb_core.sweeps.cells import Cell, Finished
from smb_core.sweeps.fits import Curve, Tuned


class Plan(ABC):
    over: str  # what varies, as the command and its JSON name it
    settings: Settings
    cells: list[Cell]
    against: str = "fixed"  # the benchmark that its findings are against

    @property
    def noise_note(self) -> str:
        """What its uncertainties cover."""
        return REACTING_INTERVAL_NOTE if self.settings.reacts else INTERVAL_NOTE

    def label_of(self, measure: str = "regret") -> str:
        """The name of one of its measures, which says if it is policy regret."""
        label = MEASURE_LABELS[measure]
        if self.against == "policy" and self.settings.reacts and measure != "movement":
            return f"Policy {label.lower()}"
        return label

    def _cell(self, settings: Settings) -> Cell:
        # The moving benchmark only shifts a table, and policy regret is the usual one unless the adversary reacts.
        return Cell(settings, against="policy" if self.against == "policy" and settings.reacts else "fixed")

    @abstractmethod
    def again(self, settings: Settings) -> "Plan":
        """The same sweep, of other settings."""

    def follow_up(self, finished: Finished) -> list[Cell]:
        """The cells that can be chosen only once others have finished."""
        return []

    def all_cells(self, finished: Finished) -> list[Cell]:
        """Every cell that is known so far. A cell is one learner's runs at one point of the sweep."""
        return self.cells + self.follow_up(finished)

    @abstractmethod
    def verdict(self, finished: Finished, measure: str = "regret") -> str:
        """Who leads, once every cell has finished."""

    @abstractmethod
    def findings(self, finished: Finished) -> dict[str, Any]:
        """What this kind of sweep is for, as plain data."""

    @abstractmethod
    def summary_rows(self, finished: Finished) -> list[dict[str, str]]:
        """The findings as a short table of text."""

    def legend(self, finished: Finished) -> list[str]:
        """How to read that table, as sentences."""
        return []

    def point_rows(self, finished: Finished) -> list[dict[str, str]]:
        """The regrets that the summary leaves out, as a table of text."""
        return []

    def curves(self, finished: Finished, measure: str = "regret") -> dict[str, Curve]:
        """Each learner's estimate at each value of one setting, if that is what the plan varies."""
        return {name: {} for name in self.settings.learners}

    def overtaking(self, finished: Finished, measure: str = "regret") -> list[str]:
        """Where those curves cross, as sentences."""
        return []

    def tuned(self, finished: Finished) -> dict[str, Tuned]:
        """Each learner's best k and learning rate, if the plan looks for them."""
        return {}

    def table(self, finished: Finished) -> dict[str, dict[str, Any]]:
        """Each learner's standing against each adversary, if the plan meets them all."""
        return {}

    def notes(self, finished: Finished) -> list[str]:
        """The experiments' own warnings, gathered over the cells."""
        settings = self.settings
        notes = [*self._reaction_notes(), *self._stall_notes(), *self._data_notes(), *self._cautions()]
        if settings.data is not None:
            notes += settings.data.reading
        notes += settings.rules.notes(settings)
        for name in settings.learners:
            if name in settings.own or settings.own_adversary is not None:
                notes += _own_notes([cell for cell in self.cells if cell.learner == name], finished)
        if tuning := tuning_note(settings):
            notes.append(tuning)
        return list(dict.fromkeys(notes))

    def _cautions(self) -> list[str]:
        """Warnings that only this kind of sweep needs."""
        return []

    def _reaction_notes(self) -> list[str]:
        settings = self.settings
        if not settings.reacts:
            return []
        if self.against == "policy":
            meaning = "policy regret, against the best arm had it been played from the start"
        else:
            meaning = "regret as dealt, against the best arm on each run's own losses"
        note = f"{settings.source_label} reacts to the learner, and its figures are {meaning}."
        return [f"{note} {NO_GUARANTEE}" if "smb" in settings.learners else note]

    def _stall_notes(self) -> list[str]:
        of_smb = [cell for cell in self.cells if cell.learner == "smb"]
        stalled = sum(bool(stall_warning(cell.settings)) for cell in of_smb)
        if not stalled:
            return []
        where = f"At {stalled} of SMB's {counted(len(of_smb), 'point')}"
        limit = "too large for the map's tree" if self.settings.tree.uneven else "above 1/k"
        return [f"{where}, η is {limit}, so every round is truncated and SMB never learns."]

    def _data_notes(self) -> list[str]:
        data = self.settings.data
        if data is None:
            return []
        notes, horizons = list(data.notes), [cell.settings.rounds for cell in self.cells]
        if data.starts:
            too_short = [rounds for rounds in horizons if not phase_lengths(data.starts, rounds).all()]
            if too_short:
                notes.append(f"At T = {max(too_short):,}, the game is too short for some of the phases.")
            return notes
        if max(horizons) > data.rows:
            notes.append(f"The data has {counted(data.rows, 'row')}; longer horizons cycle through it.")
        if min(horizons) < data.rows:
            notes.append(f"Horizons under {data.rows:,} play only the data's first rows.")
        return notes


def _own_notes(cells: list[Cell], finished: Finished) -> list[str]:
    """Once all of one learner's cells are in, from those with the fewest and the most arms."""
    if not all(cell.key in finished for cell in cells):
        return []
    varies = any(len(set(runs)) > 1 for cell in cells for runs in finished[cell.key].values())
    alike = [] if varies else [cells[0].learner]
    by_size = sorted((cell.settings for cell in cells), key=lambda settings: (settings.arms, settings.rounds))
    return own_notes(by_size[-1], alike) + own_notes(by_size[0], alike)

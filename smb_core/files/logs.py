"""Logs, which have a row for each pull: a column that names the arm, and one with its outcome."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from smb_core.files.cells import as_text
from smb_core.files.table import Column, Table
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import quoted

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


@dataclass(frozen=True)
class Log:
    """With a `count`, a row sums up that many pulls, and its outcome is their total."""

    table: Table
    arm: Column
    outcome: Column
    count: Column | None = None

    @cached_property
    def arms(self) -> tuple[list[str], Ints]:
        """The arms' names, in order of number or else of first appearance, and each row's arm."""
        cells = [as_text(cell) for cell in self.arm.cells]
        if "" in cells:
            raise self.table.unreadable(cells.index(""), self.arm)
        identity: dict[str, str | float]
        if self.arm.numbers is None:
            identity = {cell: _however_typed(cell) for cell in _by_number(list(dict.fromkeys(cells)))}
        else:
            numbers = dict(zip(cells, self.arm.numbers.tolist(), strict=True))
            identity = {cell: numbers[cell] for cell in sorted(numbers, key=numbers.__getitem__)}
        names: dict[object, str] = {}
        merged = [(cell, names[same]) for cell, same in identity.items() if names.setdefault(same, cell) != cell]
        if merged:
            other, usual = map(quoted, merged[0])
            more = ", and likewise others" if len(merged) > 1 else ""
            self.table.notes.add(f"{other} and {usual} were read as one arm{more}.")
        position = {same: index for index, same in enumerate(names)}
        return list(names.values()), np.array([position[identity[cell]] for cell in cells])

    def outcomes(self) -> tuple[Floats, Floats]:
        """Each row's outcome for one pull, as a column, and its number of pulls."""
        if self.count is None:
            values = self.table.numbers([self.outcome])[0]
            return values, np.ones(len(values))
        totals, pulls = self.table.numbers([self.outcome, self.count])[0].T
        self.table.require(
            (pulls > 0) & (pulls % 1 == 0),
            [self.count],
            "is not a count above 0.",
            "Correct it, or change {count_column}.",
        )
        return (totals / pulls)[:, None], pulls

    def rounds(self) -> tuple[Column, Ints] | None:
        """A column that labels rounds in each of which every arm occurs once, and each row's round."""
        names, arms = self.arms
        for column in self.table.columns:
            if column in (self.arm, self.outcome, self.count):
                continue
            position: dict[object, int] = {}
            rounds = np.array([position.setdefault(cell, len(position)) for cell in column.cells])
            if len(position) * len(names) == len(arms) and len(np.unique(rounds * len(names) + arms)) == len(arms):
                if column.numbers is None:
                    return column, rounds
                # In the order of their numbers, however the rows were sorted.
                order = np.argsort(column.numbers[np.unique(rounds, return_index=True)[1]])
                return column, np.argsort(order)[rounds]
        return None


def _however_typed(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")


def _by_number(names: list[str]) -> list[str]:
    """Names that differ only in their numbers, in the order of those. The order of two arms changes no distance."""
    if len(names) < 3 or len({_NUMBER.sub("", _however_typed(name)) for name in names}) > 1:
        return names
    return sorted(names, key=lambda name: [float(number) for number in _NUMBER.findall(name)])

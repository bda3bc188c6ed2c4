"""The phases that a search tries, and the changes to them that do not depend on the game."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.random import Generator

from smb_core.experiments.settings import Settings
from smb_core.games.phases import MAX_PHASES, first_rounds
from smb_core.support.arrays import Floats

DECIMALS = 3  # so that links stay short
_MOST_TOLD = 4  # phases, in one sentence

Option = TypeVar("Option")


@dataclass(frozen=True)
class Phases:
    """As `Game.phased` takes them. Neither array is ever written to."""

    rows: Floats
    starts: Floats

    @cached_property
    def key(self) -> bytes:
        return self.starts.tobytes() + self.rows.tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Phases) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    @property
    def lengths(self) -> Floats:
        """As shares of the run."""
        return np.diff(self.starts, append=1)


def pick(rng: Generator, options: Sequence[Option]) -> Option:
    return options[int(rng.random() * len(options))]


def step(rng: Generator, least: float = 0.005, most: float = 0.3) -> float:
    """Up or down, and as likely to be of one order of size as of another."""
    return pick(rng, (-1, 1)) * least * math.pow(most / least, rng.random())


def listed(words: Sequence[str]) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"


class Space(ABC):
    """All the phases that one game can play. A subclass knows what a row means."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @abstractmethod
    def own_phases(self) -> Phases | None:
        """Exactly those of the settings, if they have any."""

    def likeness(self) -> Phases | None:
        """Phases that resemble the settings' adversary or table, if it is easy to say which."""
        return None

    @abstractmethod
    def clutter(self, phases: Phases) -> int:
        """About how many facts it takes to describe them."""

    @abstractmethod
    def niche(self, phases: Phases) -> Hashable:
        """The same for phases that are roughly alike. Unlike ones do not compete, so no one idea takes over."""

    @abstractmethod
    def _simple_rows(self, count: int, rng: Generator) -> Floats: ...

    @abstractmethod
    def _change_rows(self, rows: Floats, phase: int, lengths: Floats, rng: Generator) -> None:
        """One random change in place, mostly to that phase."""

    @abstractmethod
    def _simpler_rows(self, phases: Phases) -> Iterator[Floats]:
        """The boldest first."""

    @abstractmethod
    def _clause(self, row: Floats) -> str:
        """What holds in one phase."""

    def _plain_rows(self, rows: Floats) -> Floats:
        """One form for all the rows that mean the same."""
        return rows

    def _phases(self, rows: Floats, starts: Floats) -> Phases:
        """Rounded, and without phases that have no round or only repeat the one before."""
        rows = self._plain_rows(rows.clip(0, 1).round(DECIMALS) + 0.0)  # the sum turns −0 into 0
        starts = np.sort(starts.clip(0, 1).round(DECIMALS))
        played = np.diff(first_rounds(starts.tolist(), self.settings.rounds), append=self.settings.rounds) > 0
        rows, starts = rows[played], starts[played]
        starts[0] = 0
        new = np.append(True, (rows[1:] != rows[:-1]).any(axis=1))
        return Phases(rows[new], starts[new])

    def opening(self, rng: Generator) -> Phases:
        """Late changes come often, since by then a learner has made up its mind."""
        count = pick(rng, (1, 2, 2, 2, 3))
        starts = np.append(0, 1 - rng.uniform(0.15, 1, count - 1) ** 2)
        return self._phases(self._simple_rows(count, rng), starts)

    def changed(self, phases: Phases, rng: Generator) -> Phases:
        """One change, or now and then several, since some pay only together."""
        phases = self._changed_once(phases, rng)
        return self.changed(phases, rng) if rng.random() < 0.3 else phases

    def _changed_once(self, phases: Phases, rng: Generator) -> Phases:
        rows, starts, lengths = phases.rows.copy(), phases.starts.copy(), phases.lengths
        phase = pick(rng, range(len(rows)))
        change = pick(rng, ("row",) * 4 + ("shift",) * 4 + ("split", "split", "drop"))
        if change == "shift" and len(rows) > 1:
            phase = pick(rng, range(1, len(rows)))
            moved = pick(rng, (slice(phase, phase + 1), slice(phase, phase + 1), slice(phase, None), slice(1, None)))
            starts[moved] += step(rng, 0.004, 0.3)
        elif change == "drop" and len(rows) > 1:
            rows, starts = np.delete(rows, phase, axis=0), np.delete(starts, pick(rng, (phase, max(phase, 1))))
            starts[0] = 0
        elif change == "split" and len(rows) < MAX_PHASES:
            new_is_later, share = rng.random() < 0.5, rng.uniform(0.1, 0.9) ** 2
            cut = starts[phase] + lengths[phase] * (1 - share if new_is_later else share)
            rows, starts = np.insert(rows, phase, rows[phase], axis=0), np.insert(starts, phase + 1, cut)
            phase += new_is_later
            if rng.random() < 0.2:
                rows[phase] = pick(rng, list(rows))
            else:
                self._change_rows(rows, phase, np.diff(starts, append=1), rng)
        else:
            self._change_rows(rows, phase, lengths, rng)
        return self._phases(rows, starts)

    def simpler(self, phases: Phases) -> Iterator[Phases]:
        """With a phase less, then with fewer kinds of arm or buyer, and then with rounder numbers."""
        rows, starts = phases.rows, phases.starts
        for phase in range(1, len(rows)):
            for dropped in (phase, phase - 1):
                yield self._phases(np.delete(rows, dropped, axis=0), np.delete(starts, phase))
        for simpler in self._simpler_rows(phases):
            yield self._phases(simpler, starts)

    def describe(self, phases: Phases) -> str:
        """One sentence. Of many phases it tells the first and the last."""
        rounds, unit = self.settings.rounds, self.settings.time_unit
        firsts = first_rounds(phases.starts.tolist(), rounds)
        played = np.flatnonzero(np.diff(firsts, append=rounds))
        played = played[np.append(True, np.diff(phases.rows[played], axis=0).any(axis=1))]  # a split alone is no news
        first, *later = (self._clause(phases.rows[phase]) for phase in played)
        later = [f"after {unit} {firsts[phase]:,}, {clause}" for phase, clause in zip(played[1:], later, strict=True)]
        if len(played) > _MOST_TOLD:
            later = [f"then come {len(played) - 2} other phases", later[-1]]
        return "; ".join([f"At first {first}" if later else f"Throughout, {first}", *later]) + "."

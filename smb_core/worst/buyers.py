"""Phases of buyers, for pricing. A row is one of `BuyerPhases.phase_rows`."""

import math
from collections.abc import Hashable, Iterator

import numpy as np
from numpy.random import Generator

from smb_core.experiments.settings import Settings
from smb_core.games.data import BuyerPhases
from smb_core.games.settings import PricingSettings
from smb_core.support.arrays import Floats
from smb_core.worst.space import DECIMALS, Phases, Space, pick, step

FIRST, SECOND, SHARE = slice(0, 2), slice(2, 4), 4  # a kind of buyer is a value, and whether it waits
VALUES, WAITS = [0, 2], [1, 3]
_WAITING = (" but cannot wait", " and can wait")
_LEAST_STEP = 10**-DECIMALS


class BuyerSpace(Space):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        pricing, seller = PricingSettings.of(settings), settings.roster[settings.learners[0]]
        self._prices = pricing.epoch_arms if seller.grid == "epoch_prices" else settings.arms
        self._can_wait = pricing.patience > 0 and pricing.waiting != "none"

    def own_phases(self) -> Phases | None:
        data = self.settings.data
        if not isinstance(data, BuyerPhases):
            return None
        return Phases(self._plain_rows(data.phase_rows), np.array(data.starts))

    def clutter(self, phases: Phases) -> int:
        rows = phases.rows
        return 2 * len(rows) + 2 * int(np.count_nonzero((rows[:, FIRST] != rows[:, SECOND]).any(axis=1)))

    def niche(self, phases: Phases) -> Hashable:
        """The number of phases, how high the first one's values are, and whether the last one's are higher."""
        first, last = (row[0] * row[SHARE] + row[2] * (1 - row[SHARE]) for row in phases.rows[[0, -1]])
        return min(len(phases.rows), 3), round(4 * math.sqrt(first)), last > first

    def _plain_rows(self, rows: Floats) -> Floats:
        """A phase with one kind of buyer has it twice, in equal shares."""
        if not self._can_wait:
            rows[:, WAITS] = 1
        for row in rows:
            if row[SHARE] == 0:
                row[FIRST] = row[SECOND]
            if row[SHARE] == 1 or (row[FIRST] == row[SECOND]).all():
                row[SECOND], row[SHARE] = row[FIRST], 0.5
        return rows

    def _near_price(self, value: float, rng: Generator) -> float:
        """A value that just reaches the nearest of the seller's prices, or more often one that just misses it."""
        reaching = np.ceil(round(round(value * self._prices) / self._prices / _LEAST_STEP, 6)) * _LEAST_STEP
        return float(reaching - pick(rng, (0, _LEAST_STEP, _LEAST_STEP)))

    def _value(self, rng: Generator) -> float:
        return self._near_price(pick(rng, (1, 1, rng.random(), rng.random(), rng.random() ** 3, 2 / self._prices)), rng)

    def _simple_rows(self, count: int, rng: Generator) -> Floats:
        def kind() -> list[float]:
            return [self._value(rng), rng.random() < 0.6]

        return np.array([[*kind(), *kind(), pick(rng, (1, 1, 1, round(rng.random(), 2)))] for _ in range(count)], float)

    def _change_rows(self, rows: Floats, phase: int, lengths: Floats, rng: Generator) -> None:
        row = rows[phase]
        is_mixed = (row[FIRST] != row[SECOND]).any()
        values = np.array([pick(rng, VALUES)] if is_mixed else VALUES)
        change = pick(rng, ("value", "value", "nudge", "nudge", "nudge", "everywhere", "waits", "share", "share"))
        nudged = row[values[0]] + step(rng, 0.5 / self._prices, 0.5)
        nudged = self._near_price(nudged, rng) if rng.random() < 0.85 else nudged
        if change == "value":
            row[values] = self._value(rng)
        elif change == "nudge":
            row[values] = nudged
        elif change == "everywhere":
            rows[:, VALUES] = np.where(rows[:, VALUES] == row[values[0]], nudged, rows[:, VALUES])
        elif change == "waits":
            row[values + 1] = 1 - row[values + 1]
        elif is_mixed:
            row[SHARE] = round(row[SHARE] + step(rng, 0.01, 1), 2)
        else:
            row[SECOND], row[SHARE] = (self._value(rng), rng.random() < 0.5), round(1 - rng.random() ** 2, 2)

    def _simpler_rows(self, phases: Phases) -> Iterator[Floats]:
        for phase in range(len(phases.rows)):
            for share in (0, 1):
                simpler = phases.rows.copy()
                simpler[phase, SHARE] = share
                yield simpler
        patient = phases.rows.copy()
        patient[:, WAITS] = 1
        yield patient
        yield phases.rows.round(2)

    def describe(self, phases: Phases) -> str:
        """What holds of everyone's waiting is said once, at the end."""
        sentence, waits = super().describe(phases), phases.rows[:, WAITS]
        if not self._can_wait:
            return sentence.replace(_WAITING[1], "")
        if waits.min() != waits.max() or waits.size == 2:
            return sentence
        everyone = "all of them can wait" if waits.all() else "none of them can wait"
        return sentence.replace(_WAITING[int(waits.max())], "").removesuffix(".") + f"; {everyone}."

    def _clause(self, row: Floats) -> str:
        first, second = (f"would pay {value:g}{_WAITING[int(waits)]}" for value, waits in (row[FIRST], row[SECOND]))
        if (row[FIRST] == row[SECOND]).all():
            return f"every buyer {first}"
        return f"about {100 * row[SHARE]:g}% of buyers {first}, and the rest {second}"

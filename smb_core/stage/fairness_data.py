"""How fair each learner's sampling has been, as the browser gets it."""

import math
from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from smb_core.experiments.fairness import band_starts
from smb_core.games import Game
from smb_core.stage.run_data import Spread, spread_of
from smb_core.support.arrays import Floats
from smb_core.support.formatting import significant

_LARGEST = 1e9  # a wrong SMB can play an arm whose probability has all but run out of digits


class Fairness(TypedDict):
    ratios: Spread  # with a row for each of the scores' times and a column for each band of arms
    positions: list[float]  # of the bands, from 0 to 1
    labels: list[str]
    ranges: list[str | None]  # at each time, from the least ratio to the greatest


def _range(least: float, greatest: float) -> str | None:
    if math.isnan(least):  # before the first draw
        return None
    low, high = ("over 1,000" if ratio > 1000 else significant(ratio, 2) for ratio in (least, greatest))
    return low if low == high else f"{low} to {high}"


def fairness_data(game: Game, arms: int, runs: Sequence[Floats | None]) -> Fairness | None:
    """None for a learner whose fairness cannot be measured."""
    measured = [run for run in runs if run is not None]
    if not measured:
        return None
    starts, actions = band_starts(arms), game.actions(arms)
    stops = np.append(starts[1:], arms)

    def label(start: int, stop: int) -> str:
        first, last = (game.action_label(game.settings, actions[arm].item()) for arm in (start, stop - 1))
        return first if stop - start == 1 else f"{first} to {last}"

    ratios = np.minimum(measured, _LARGEST)
    means = ratios.mean(axis=0)
    return {
        "ratios": spread_of(ratios),
        "ranges": list(map(_range, means.min(axis=1).tolist(), means.max(axis=1).tolist())),
        "positions": ((starts + stops) / (2 * arms)).tolist(),
        "labels": list(map(label, starts, stops)),
    }

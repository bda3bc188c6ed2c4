"""The phases that a user edits on the stage. A built-in adversary is offered as the phases that are most like it."""

from itertools import pairwise
from typing import TypedDict

import numpy as np

from smb_core.experiments.redrawing import can_draw_phases
from smb_core.experiments.settings import Settings
from smb_core.games import Game
from smb_core.games.losses import LossGame
from smb_core.games.phases import MAX_PHASES
from smb_core.games.pricing import PricingGame
from smb_core.pricing.buyers import Buyers

_PERIODS = 6  # for losses that change too often, so that there is room to split
_SAMPLED_BUYERS = 20_000  # enough to tell a share to 1%


class Phases(TypedDict):
    starts: list[float]  # as shares of the run
    rows: list[list[float]]  # as in `Data.phase_rows`


class Editable(TypedDict):
    phases: Phases
    approximate: bool  # whether the first edit will change more than it means to


def editable_of(settings: Settings, game: Game) -> Editable | None:
    data = settings.data
    if not can_draw_phases(settings):
        return None
    if data is not None:
        return {"phases": {"starts": list(data.starts or [0]), "rows": data.phase_rows.tolist()}, "approximate": False}
    if isinstance(game, PricingGame):
        return {"phases": _buyer_phases(game), "approximate": True}
    assert isinstance(game, LossGame)
    return _loss_phases(game)


def _shares(firsts: list[int], rounds: int) -> list[float]:
    """With no more digits than tell the rounds apart."""
    return [round(first / rounds, len(str(rounds)) + 1) for first in firsts]


def _loss_phases(game: LossGame) -> Editable:
    """Without their noise."""
    rounds, phase = game.settings.rounds, game.losses.phase
    changes = np.flatnonzero(phase[1:] != phase[:-1]) + 1
    approximate = len(changes) >= MAX_PHASES
    firsts = np.arange(_PERIODS) * rounds // _PERIODS if approximate else np.append(0, changes)
    landscape = game.landscape((firsts + np.append(firsts[1:], rounds)) // 2)
    rows = landscape.heights[landscape.row].clip(0, 1).round(4).tolist()
    return {"phases": {"starts": _shares(firsts.tolist(), rounds), "rows": rows}, "approximate": approximate}


def _buyer_phases(game: PricingGame) -> Phases:
    days, buyers = game.settings.rounds, game.buyers
    firsts = sorted({0, *game.changes} - {days})[:MAX_PHASES]
    may_wait = game.pricing.patience > 0 and game.pricing.waiting != "none"
    rows = []
    for first, stop in pairwise([*firsts, days]):
        some = slice(first, min(stop, first + _SAMPLED_BUYERS))
        rows.append(_two_kinds(Buyers(buyers.values[some], buyers.patience[some]), may_wait))
    return {"starts": _shares(firsts, days), "rows": rows}


def _two_kinds(buyers: Buyers, may_wait: bool) -> list[float]:
    """Those who would pay more than the mean, and the rest. If nobody `may_wait`, both are ready to."""

    def kind(members: np.ndarray) -> list[float]:
        waits = buyers.patience[members].any() or not may_wait
        return [round(float(np.median(buyers.values[members])), 2), float(waits)]

    if np.ptp(buyers.values) == 0:  # the second kind has no buyers yet
        value, waits = kind(np.arange(len(buyers.values)))
        return [value, waits, round(value / 2, 2), waits, 1.0]
    rich = buyers.values > buyers.values.mean()
    return [*kind(rich), *kind(~rich), round(20 * float(rich.mean())) / 20]

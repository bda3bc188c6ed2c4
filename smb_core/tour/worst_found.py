"""The worst losses that `find_worst_case` has found with 64 arms. The tour replays them, since a search takes long."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from smb_core.experiments.runner import play_experiment
from smb_core.experiments.settings import Settings
from smb_core.games.data import LossTable
from smb_core.support.formatting import amount
from smb_core.tour.panels import bar, bars
from smb_core.tour.payloads import BarsPanel

_GAME = Settings("bandit", k=64)


def _one_arm_apart(arm: int, its: Sequence[float], others: Sequence[float], change: float) -> Settings:
    """`its` and `others` have the losses before the change and after it."""
    rows = np.where(np.arange(_GAME.arms) == arm, np.array(its)[:, None], np.array(others)[:, None])
    return _GAME.replace(data=LossTable(rows, starts=[0, change]))


LATE_NEEDLE = _one_arm_apart(23, its=(0.76, 0), others=(1, 1), change=0.93)
LATE_COLLAPSE = _one_arm_apart(40, its=(0, 0), others=(0, 1), change=0.85)
HOSTILE = {"late needle": LATE_NEEDLE, "late collapse": LATE_COLLAPSE, "the trap": _GAME.replace(adversary="trap")}


@cache
def worst_found(learner: str) -> tuple[float, str]:
    """Its greatest regret on any of them, and which that is."""
    return max(
        (play_experiment(settings.replace(learners=learner)).finals()[learner].mean, name)
        for name, settings in HOSTILE.items()
    )


def worst_bars(learners: Sequence[str]) -> BarsPanel:
    rows = []
    for learner in learners:
        regret, losses = worst_found(learner)
        rows.append(bar(learner, regret, text=f"{amount(regret)}, {losses}"))
    return bars(f"Each one's worst regret found, with {_GAME.arms} arms and {_GAME.rounds:,} rounds", rows)

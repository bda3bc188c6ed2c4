"""The corrected guarantee for SMB, as curves to draw beside a result."""

import numpy as np

from smb_core import theory
from smb_core.arrays import Floats, Ints
from smb_core.experiments.settings import Settings
from smb_core.tree import Tree


def smb_bounds(settings: Settings, times: Ints) -> dict[str, Floats]:
    """Bounds on each expected measure of a bandit or interval game."""
    tree = settings.tree
    loss = np.array([theory.loss_regret_bound(tree.leaves, settings.smb_eta, time) for time in times])
    if settings.game == "continuum":
        loss += times * settings.lipschitz / settings.arms  # the best point may lie off the grid
    per_move = theory.movement_bound(tree.leaves)
    if settings.metric == "line":
        per_move *= Tree(tree.arms).leaves / tree.arms  # neighbouring arms are 1/k apart, not 1/k'
    elif settings.metric == "unit":
        per_move = theory.switch_bound(tree.depth)[tree.stretch]
    movement = per_move * (times - 1)
    return {"regret": loss + movement, "loss_regret": loss, "movement": movement}

"""Adversaries of the interval game. Each builds `Valleys` whose slope is the Lipschitz constant L."""

import numpy as np

from smb_core.adversaries import valleys
from smb_core.adversaries.base import SWITCHES, TILT, TRAVEL, Catalogue, if_still, if_tilted, position
from smb_core.adversaries.valleys import Valleys
from smb_core.fields import Number

INTERVAL_ADVERSARIES = Catalogue()


@INTERVAL_ADVERSARIES.register(
    "two-valleys",
    "Two distant valleys",
    "Two far-apart points are equally good, so Exp3 keeps crossing the interval.",
    TILT,
    other_description=if_tilted,
)
def two_valleys(lipschitz: float, tilt: float) -> Valleys:
    # Sixths lie on no grid of 2^n points, so the grid always costs something.
    return valleys.fixed([1 / 6, 5 / 6], [0, tilt], lipschitz)


@INTERVAL_ADVERSARIES.register(
    "valley", "One valley", "A steeper valley is narrower, and needs a finer grid to find its floor.", position(0.7)
)
def valley(lipschitz: float, position: float) -> Valleys:
    return valleys.fixed([position], [0], lipschitz)


@INTERVAL_ADVERSARIES.register(
    "ripples",
    "Ripples",
    "Many valleys, of which one is a little deeper: going downhill is not enough.",
    Number("ripples", "Valleys", "How many valleys there are.", 5, 2, 20, whole=True),
    Number("gap", "Gap", "How much deeper the best valley is.", 0.05, 0.01, 0.6, step=0.01),
)
def ripples(lipschitz: float, ripples: int, gap: float) -> Valleys:
    index = np.arange(ripples)
    return valleys.fixed((index + 0.5) / ripples, np.where(index == 2 * ripples // 3, 0, gap), lipschitz)


@INTERVAL_ADVERSARIES.register(
    "drift",
    "Drifting valley",
    "The valley slides along the interval; a learner that follows it can beat every fixed point.",
    TRAVEL,
    other_description=if_still,
)
def drift(lipschitz: float, travel: float) -> Valleys:
    return valleys.drifting(travel, lipschitz)


@INTERVAL_ADVERSARIES.register(
    "switch", "Jumping valley", "Each loss is smooth in x, but nothing makes it smooth in time.", SWITCHES
)
def switch(lipschitz: float, switches: int) -> Valleys:
    return valleys.jumping(switches, lipschitz)

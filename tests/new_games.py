"""Three games from outside the package."""

import sys
from dataclasses import replace

import numpy as np

from smb_core.adversaries.base import Catalogue
from smb_core.adversaries.sequence import in_equal_phases
from smb_core.cli import main
from smb_core.fields import Number
from smb_core.games import register
from smb_core.games.bandit import BanditGame
from smb_core.games.map import MapGame
from smb_core.games.metrics import Metric
from smb_core.games.options import METRIC
from smb_core.games.pricing import PricingGame

FLOORS = Catalogue()
DOOR = Number("door", "Door", "What any ride costs, before its floors.", 0.25, 0, 1, step=0.05)


@FLOORS.register("lobby", "Busy lobby", "The lower, the better.")
def lobby(k, rounds, rng):
    return in_equal_phases(np.linspace(0.2, 0.8, k), rounds, 0, rng)


class LiftGame(BanditGame):
    name = "lift"
    words = replace(BanditGame.words, label="Lift", command_help="ride a lift", action="floor")
    catalogue = FLOORS
    table = None
    sliders = ("k", "eta_scale", "door", "rounds")

    @classmethod
    def fields(cls, data):
        return [DOOR if field is METRIC else field for field in super().fields(data)]

    @classmethod
    def metric(cls, settings):
        def length(moves):
            return settings.door * moves.meetings[:, 1:].sum(axis=1) + moves.steps / moves.tree.arms

        return Metric("ride", "Ride", "", "the door and its floors", length, lambda tree: settings.door + 1)


class Atlas(MapGame):
    name = "atlas"


class Bazaar(PricingGame):
    name = "bazaar"


def command_with_lift():
    register(LiftGame)
    sys.exit(main(sys.argv[1:]))

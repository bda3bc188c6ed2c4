"""Settings worth seeing. The tests confirm each label that says who wins."""

from typing import Any

from smb_core import theory
from smb_core.experiments.settings import Settings
from smb_core.games import GAME, GAMES


def opening_of(game: str = "bandit") -> Settings:
    """Where a game opens in the app, and by default the app itself."""
    return Settings(game, **GAMES[GAME.check(game)].opening)


# The daily Exp3 wins here by luck: waiting buyers push it to the low price. At rich_share=0.52 it falls far behind.
_TWO_TYPE = Settings(adversary="two-type", patience=1, rounds=10_000_000, seeds=6)
_TWO_ARMS = Settings("bandit", adversary="equal", k=2)

_NEEDLE = Settings("bandit", adversary="needle", metric="line")
_ALL = "smb,exp3,exp3-batched,staircase,tracker,ucb2,tsallis-switch,stay"

PRESETS = {
    "SMB loses: patient buyers": Settings(),
    "SMB loses: short patience": Settings(patience=5),
    "SMB loses: unit move cost": Settings("bandit", k=64, metric="unit"),
    "Exp3's larger η wins: a needle": _NEEDLE,
    "SMB beats Exp3 at equal η: a needle": _NEEDLE.replace(eta=theory.exp3_rate(_NEEDLE.arms, _NEEDLE.rounds)),
    "SMB beats Exp3: two valleys": Settings("bandit", k=64),
    "SMB beats Exp3: on the interval": Settings("continuum"),
    "UCB2 beats SMB: two valleys": Settings("bandit", k=64, learners="smb,ucb2"),
    "SMB beats UCB2: the trap": Settings("bandit", adversary="trap", learners="smb,ucb2"),
    "Staircase beats SMB: patient buyers": Settings(learners="smb,staircase"),
    "SMB beats Staircase: abrupt switch": Settings("bandit", adversary="switch", learners="smb,staircase"),
    "Tracker beats SMB: abrupt switch": Settings("bandit", adversary="switch", learners="smb,tracker"),
    # The walk's steps hide its gap, as in the lower bound: finding the best arm costs more than it saves.
    "Hard for all: a hidden gap": Settings(
        "bandit", adversary="random-walk", k=64, gap_scale=20, walk_scale=20, learners=_ALL
    ),
    "SMB between two Exp3s: two types": _TWO_TYPE,
    "SMB stalls: η above 1/k": Settings("bandit", k=64, eta_scale=64),
    "Two equal arms": _TWO_ARMS,
    "Two equal arms, stretched": _TWO_ARMS.replace(stretch=True),
}

# label -> settings, and how the Scaling page sweeps them
SCALING_PRESETS: dict[str, tuple[Settings, dict[str, Any]]] = {
    "Two valleys: against T": (Settings("bandit"), {}),
    "Two valleys: against k": (Settings("bandit"), {"over": "k"}),
    "Two-type market, T to 10⁷": (_TWO_TYPE, {"hold_k": True, "longest": 10_000_000}),
    "Patient buyers: against τ̄": (Settings(), {"over": "patience"}),
    "The interval: against L": (Settings("continuum"), {"over": "lipschitz"}),
    "Two equal arms": (_TWO_ARMS, {"hold_k": True}),
    "Two equal arms, stretched": (_TWO_ARMS.replace(stretch=True), {"hold_k": True}),
}

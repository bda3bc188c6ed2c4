"""The settings that more than one game has."""

from dataclasses import replace

from smb_core.fields import AUTO, Change, Choice, Flag, Number
from smb_core.games.metrics import METRICS
from smb_core.learners import base
from smb_core.learners.base import MAX_ARMS

MAX_ROUNDS = 50_000_000

K = Number(
    "k",
    "Arms k",
    f"How many actions there are to choose from; {AUTO} is the paper's choice for the horizon.",
    16,
    2,
    MAX_ARMS,
    whole=True,
    allows_auto=True,
    reset_by=(Change.GAME, Change.LOSSES, Change.PLACES),
)
ROUNDS = Number(
    "rounds",
    "Rounds T",
    "The length of the game.",
    100_000,
    1,
    MAX_ROUNDS,
    whole=True,
    rounded=True,
    reset_by=(Change.TABLE,),
)
ETA = replace(base.ETA, reset_by=(Change.GAME, Change.RATE))
ETA_SCALE = Number(
    "eta_scale",
    "Learning rate η",
    "SMB's learning rate, as a multiple of the paper's.",
    1.0,
    0.001,
    10_000,
    reset_by=(Change.RATE,),
)
RIVAL_ETA_SCALE = Number(
    "rival_eta_scale",
    "Rivals' η",
    "The other learners' rates, as a multiple of the usual.",
    1.0,
    0.001,
    10_000,
    reset_by=(),
)
METRIC = Choice(
    "metric",
    "Length of a move",
    " ".join(f"{metric.label}: {metric.help}." for metric in METRICS.values()),
    "tree",
    {name: metric.label for name, metric in METRICS.items()},
)
MOVE_COST = Number(
    "move_cost", "Cost of moving", "Multiplies the length of every move; at 0 moves are free.", 1.0, 0, 1000
)
FEEDBACK = Choice(
    "feedback",
    "What a learner sees",
    "Its loss, or a coin that shows 1 with that probability. Either way it is charged the loss itself.",
    "exact",
    {"exact": "The loss", "coin": "A coin toss"},
    reset_by=(Change.GAME, Change.LOG),
)
STRETCH = Flag(
    "stretch", "Stretch the tree", "Give SMB's tree T^⅓ leaves when there are fewer arms.", False, reset_by=()
)
SEEDS = Number(
    "seeds", "Seeds", "Independent runs of each learner on the same sequence.", 10, 1, 1000, whole=True, reset_by=()
)
SEED = replace(base.SEED, reset_by=())

# Settings that stored sweeps may lack. At their defaults they stay out of a cell's key and of its CSV.
OPTIONAL_IN_SWEEPS = (MOVE_COST, FEEDBACK)

"""The one table of settings. `Settings`, the flags, the links and the controls are all read off it."""

from dataclasses import replace

from smb_core.adversaries.arms import ARM_ADVERSARIES
from smb_core.adversaries.base import NOISE
from smb_core.adversaries.interval import INTERVAL_ADVERSARIES
from smb_core.experiments.data import BuyerTable, Data, LossTable
from smb_core.experiments.roster import ROSTER
from smb_core.fields import AUTO, Choice, Choices, Field, Flag, Number, by_name
from smb_core.learners.base import ETA, MAX_ARMS, SEED
from smb_core.pricing.buyers import BUYER_STREAMS, WAITING
from smb_core.pricing.market import MAX_PATIENCE
from smb_core.tree import METRICS

MAX_ROUNDS = 50_000_000

CATALOGUES = {"pricing": BUYER_STREAMS, "bandit": ARM_ADVERSARIES, "continuum": INTERVAL_ADVERSARIES}

GAME = Choice(
    "game",
    "Game",
    "Pricing to patient buyers, a bandit on k arms, or a bandit on the interval [0, 1].",
    "pricing",
    {"pricing": "Pricing", "bandit": "Bandit", "continuum": "Interval"},
)
K = Number(
    "k",
    "Arms k",
    f"How many actions there are to choose from; {AUTO} is the paper's choice for the horizon.",
    16,
    2,
    MAX_ARMS,
    whole=True,
    allows_auto=True,
)
ROUNDS = Number("rounds", "Rounds T", "The length of the game.", 100_000, 1, MAX_ROUNDS, whole=True)
ETA_SCALE = Number(
    "eta_scale", "Learning rate η", "SMB's learning rate, as a multiple of the paper's.", 1.0, 0.001, 10_000
)
RIVAL_ETA_SCALE = Number(
    "rival_eta_scale", "Rivals' η", "The other learners' rates, as a multiple of the usual.", 1.0, 0.001, 10_000
)
PATIENCE = Number(
    "patience",
    "Patience τ̄",
    "The most days a buyer waits for a lower price, and so how far ahead prices are announced.",
    20,
    0,
    MAX_PATIENCE,
    whole=True,
)
EPOCH_PRICES = Number(
    "epoch_prices",
    "Prices of Exp3 in epochs",
    f"The size of that seller's own grid; {AUTO} is (T/τ̄)^¼.",
    AUTO,
    2,
    MAX_ARMS,
    whole=True,
    allows_auto=True,
)
LIPSCHITZ = Number("lipschitz", "Steepness L", "No loss changes faster than L per unit of x.", 2.0, 1, 256)
METRIC = Choice(
    "metric",
    "Cost of a move",
    "Tree: the width of the smallest subtree over both arms. Line: their distance. Unit: 1 for any move.",
    "tree",
    METRICS,
)
STRETCH = Flag("stretch", "Stretch the tree", "Give SMB's tree T^⅓ leaves when there are fewer arms.", False)
SEEDS = Number("seeds", "Seeds", "Independent runs of each learner on the same sequence.", 10, 1, 1000, whole=True)


def adversary_field(game: str) -> Choice:
    labels = {name: adversary.label for name, adversary in CATALOGUES[game].items()}
    label, text = ("Buyers", "Who arrives each day.") if game == "pricing" else ("Adversary", "Who sets the losses.")
    return Choice("adversary", label, text, next(iter(labels)), labels)


def learners_field(game: str) -> Choices:
    entrants = [entrant for entrant in ROSTER.values() if entrant.plays(game)]
    default = tuple(entrant.name for entrant in entrants if entrant.by_default)
    label = "Sellers" if game == "pricing" else "Learners"
    return Choices("learners", label, "Who plays.", default, {entrant.name: entrant.label for entrant in entrants})


def fields_for(game: str, adversary: str | None, data: Data | None = None) -> dict[str, Field]:
    """Every setting that applies, with the defaults that these three imply."""
    k, rounds = K, ROUNDS if data is None else replace(ROUNDS, default=data.rows)
    own: list[Field]
    if game == "pricing":
        k, rounds = replace(K, label="Prices k"), replace(rounds, label="Days T")
        if isinstance(data, BuyerTable) and data.patience is not None:
            own = [replace(PATIENCE, default=int(data.patience.max())), EPOCH_PRICES]
        else:
            own = [PATIENCE, WAITING, EPOCH_PRICES]
    elif game == "continuum":
        k = replace(K, label="Grid points k", default=AUTO)
        own = [LIPSCHITZ, NOISE, replace(METRIC, default="line")]
    else:
        k = replace(K, default=data.arms) if isinstance(data, LossTable) else K
        own = [METRIC]
    source = [] if adversary is None else [adversary_field(game), *CATALOGUES[game][adversary].parameters]
    shared = ETA, ETA_SCALE, RIVAL_ETA_SCALE, STRETCH, SEEDS, SEED, learners_field(game)
    return by_name(GAME, *source, k, rounds, *own, *shared)

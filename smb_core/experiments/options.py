"""The one table of settings. `Settings`, the flags, the links and the controls are all read off it."""

from smb_core.fields import Choice, Choices, Field, by_name
from smb_core.games import GAMES
from smb_core.games.data import Data
from smb_core.games.options import ETA_SCALE, RIVAL_ETA_SCALE, SEEDS, STRETCH
from smb_core.learners.base import ETA, SEED

CATALOGUES = {name: game.catalogue for name, game in GAMES.items()}

GAME = Choice(
    "game",
    "Game",
    "Pricing to patient buyers, a bandit on k arms, or a bandit on the interval [0, 1].",
    "pricing",
    {name: game.words.label for name, game in GAMES.items()},
)


def learners_field(game: str) -> Choices:
    entrants = GAMES[game].entrants()
    default = tuple(name for name, entrant in entrants.items() if entrant.by_default)
    labels = {name: entrant.label for name, entrant in entrants.items()}
    return Choices("learners", GAMES[game].words.players, "Who plays.", default, labels)


def fields_for(game: str, adversary: str | None, data: Data | None = None) -> dict[str, Field]:
    """Every setting that applies, with the defaults that these three imply."""
    rules = GAMES[game]
    source = [] if adversary is None else [rules.adversary_field(), *rules.catalogue[adversary].parameters]
    shared = ETA, ETA_SCALE, RIVAL_ETA_SCALE, STRETCH, SEEDS, SEED, learners_field(game)
    return by_name(GAME, *source, *rules.fields(data), *shared)

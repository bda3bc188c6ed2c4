"""The games. Each file owns one game's settings, words, landscape and scoring, and `register` makes it playable."""

from smb_core.fields import Choice
from smb_core.games.bandit import BanditGame
from smb_core.games.base import Game
from smb_core.games.interval import IntervalGame
from smb_core.games.map import MapGame
from smb_core.games.pricing import PricingGame
from smb_core.games.settings import GameSettings

GAMES: dict[str, type[Game]] = {}
_LABELS: dict[str, str] = {}
GAME = Choice(
    "game",
    "Game",
    "Pricing to patient buyers, or a bandit on k arms, on the interval [0, 1] or on a map.",
    PricingGame.name,
    _LABELS,
)


def register(game: type[Game]) -> None:
    """A table or places that name no game go to the first one that can play them."""
    GAMES[game.name] = game
    _LABELS[game.name] = game.words.label


def new_game(settings: GameSettings) -> Game:
    return GAMES[settings.game](settings)


register(PricingGame)
register(BanditGame)
register(IntervalGame)
register(MapGame)

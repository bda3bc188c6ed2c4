"""The three games. Each file owns one game's settings, words, landscape and scoring."""

from smb_core.games.bandit import BanditGame
from smb_core.games.base import Game
from smb_core.games.interval import IntervalGame
from smb_core.games.pricing import PricingGame
from smb_core.games.terms import Terms

GAMES: dict[str, type[Game]] = {game.name: game for game in (PricingGame, BanditGame, IntervalGame)}


def new_game(settings: Terms) -> Game:
    return GAMES[settings.game](settings)

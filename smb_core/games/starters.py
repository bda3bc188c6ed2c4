"""How a run starts: a learner is made, and set against losses or buyers. It is a built-in one, or a user's code."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from numpy.random import Generator, SeedSequence

from smb_core.adversaries.environment import Environment
from smb_core.games.settings import GameSettings, PricingSettings
from smb_core.geometry import Geometry
from smb_core.learners.base import CompiledLearner, generator
from smb_core.learners.laps import LapLearner
from smb_core.learners.run import Run
from smb_core.learners.wrappers import Touring
from smb_core.own.code import OwnCode
from smb_core.own.player import OwnPlayer
from smb_core.own.runs import OwnInBlocks, OwnOnLosses, OwnSeller
from smb_core.pricing.buyers import Buyers
from smb_core.pricing.market import Market, open_market, price_grid
from smb_core.pricing.sellers import BlockSeller, DailySeller, EpochSeller, MarketRun, block_schedule

MakeLearner = Callable[[GameSettings, SeedSequence], CompiledLearner]


def side_stream(seed: SeedSequence, branch: int = 0) -> Generator:
    """A run's randomness that is not its learner's: a seller's coins, or those of its feedback."""
    return generator(SeedSequence(seed.entropy, spawn_key=(*seed.spawn_key, branch)))


def _tosses_for(settings: GameSettings, seed: SeedSequence) -> Generator | None:
    return side_stream(seed) if settings.feedback == "coin" else None


def _market_for(settings: GameSettings, buyers: Buyers, arms: int) -> Market:
    return open_market(buyers, price_grid(arms, settings.max_price), PricingSettings.of(settings).patience)


@dataclass(frozen=True)
class OnLosses:
    learner: MakeLearner

    def __call__(
        self, settings: GameSettings, environment: Environment, seed: SeedSequence, geometry: Geometry | None
    ) -> Run:
        learner = self.learner(settings, seed)
        if geometry is not None and isinstance(learner, LapLearner):
            learner = Touring(learner, geometry.tour)
        return environment.run_of(learner, _tosses_for(settings, seed))


@dataclass(frozen=True)
class Selling:
    """A built-in seller is a learner and a schedule. Experiments and `Seller` both start from this."""

    schedule: Literal["daily", "blocks", "epochs"]
    learner: MakeLearner

    def __call__(self, settings: GameSettings, buyers: Buyers, seed: SeedSequence) -> MarketRun:
        learner, pricing = self.learner(settings, seed), PricingSettings.of(settings)
        market = _market_for(settings, buyers, learner.k)
        if self.schedule == "blocks":
            return BlockSeller(learner, market, *block_schedule(settings.rounds, pricing.patience, side_stream(seed)))
        if self.schedule == "daily":
            return DailySeller(learner, market)
        return EpochSeller(learner, market, pricing.epoch)


@dataclass(frozen=True)
class Own:
    code: OwnCode

    def on_losses(
        self, settings: GameSettings, environment: Environment, seed: SeedSequence, geometry: Geometry | None
    ) -> Run:
        offered = {} if geometry is None else {"distances": geometry.distances}
        player = self._player(settings, seed, settings.rounds, **offered)
        return OwnOnLosses(player, environment, _tosses_for(settings, seed))

    def on_buyers(self, settings: GameSettings, buyers: Buyers, seed: SeedSequence) -> MarketRun:
        market, patience = _market_for(settings, buyers, settings.arms), PricingSettings.of(settings).patience
        coins, lessons = block_schedule(settings.rounds, patience, side_stream(seed))
        offered = {"patience": patience, "days": settings.rounds, "max_price": settings.max_price}
        player = self._player(settings, seed, len(lessons) + 1, **offered)
        if player.has("observe"):
            return OwnSeller(player, market)
        player.require("select", "update")
        return OwnInBlocks(player, market, coins, lessons)

    def _player(self, settings: GameSettings, seed: SeedSequence, rounds: int, **more: Any) -> OwnPlayer:
        whole = int(seed.generate_state(1)[0])
        return OwnPlayer(self.code, settings.arms, rounds=rounds, eta=settings.smb_eta, seed=whole, **more)

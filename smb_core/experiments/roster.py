"""Who can play. One entry here gives a learner its flag, its control, its colour and its contract tests."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.random import SeedSequence

from smb_core import theory
from smb_core.adversaries.sequence import LossSequence
from smb_core.experiments.bandit_run import BanditRun
from smb_core.learners.base import Learner, generator
from smb_core.learners.batched import BatchedExp3
from smb_core.learners.exp3 import Exp3
from smb_core.learners.run import Run
from smb_core.learners.smb import SMB
from smb_core.pricing.buyers import Buyers
from smb_core.pricing.market import Market, open_market, price_grid
from smb_core.pricing.sellers import BlockSeller, DailySeller, EpochSeller, Seller

if TYPE_CHECKING:
    from smb_core.experiments.settings import Settings


@dataclass(frozen=True)
class Entrant:
    name: str
    label: str
    colour: str  # Okabe and Ito's colour-blind-safe palette, with the blue lightened for dark pages
    summary: str
    on_losses: Callable[[Settings, LossSequence, SeedSequence], Run] | None = None
    on_buyers: Callable[[Settings, Buyers, SeedSequence], Seller] | None = None
    by_default: bool = True

    def plays(self, game: str) -> bool:
        return (self.on_buyers if game == "pricing" else self.on_losses) is not None


def _smb(settings: Settings, seed: SeedSequence) -> SMB:
    return SMB(settings.arms, settings.smb_eta, seed, stretch=settings.tree.stretch)


def _exp3_rate(settings: Settings, arms: int, rounds: float) -> float:
    return settings.rival_eta_scale * theory.exp3_rate(arms, rounds)


def _exp3(settings: Settings, rounds: float, seed: SeedSequence) -> Exp3:
    return Exp3(settings.arms, _exp3_rate(settings, settings.arms, rounds), seed)


def _batched(settings: Settings, losses: LossSequence, seed: SeedSequence) -> Run:
    length = theory.batch_length(settings.arms, settings.rounds)
    eta = _exp3_rate(settings, settings.arms, -(-settings.rounds // length))
    return BanditRun(BatchedExp3(settings.arms, eta, seed, length=length), losses)


def _market(settings: Settings, buyers: Buyers, arms: int) -> Market:
    return open_market(buyers, price_grid(arms, settings.max_price), settings.patience)


def _in_blocks(learner: Learner, settings: Settings, buyers: Buyers, seed: SeedSequence) -> Seller:
    return BlockSeller(learner, _market(settings, buyers, learner.k), generator(seed.spawn(1)[0]))


def _exp3_daily(settings: Settings, buyers: Buyers, seed: SeedSequence) -> Seller:
    return DailySeller(_exp3(settings, settings.rounds, seed), _market(settings, buyers, settings.arms))


def _exp3_in_epochs(settings: Settings, buyers: Buyers, seed: SeedSequence) -> Seller:
    prices = settings.epoch_arms
    epoch = theory.epoch_length(settings.rounds, settings.patience, prices)
    learner = Exp3(prices, _exp3_rate(settings, prices, -(-settings.rounds // epoch)), seed)
    return EpochSeller(learner, _market(settings, buyers, prices), epoch)


ROSTER = {
    entrant.name: entrant
    for entrant in (
        Entrant(
            "smb",
            "SMB",
            "#1683C9",
            "The Slowly Moving Bandit: it redraws only inside a random, usually small, subtree.",
            on_losses=lambda settings, losses, seed: BanditRun(_smb(settings, seed), losses),
            on_buyers=lambda settings, buyers, seed: _in_blocks(_smb(settings, seed), settings, buyers, seed),
        ),
        Entrant(
            "exp3",
            "Exp3",
            "#D55E00",
            "The classic bandit learner: it redraws from all actions every round.",
            on_losses=lambda settings, losses, seed: BanditRun(_exp3(settings, settings.rounds, seed), losses),
            on_buyers=_exp3_daily,
        ),
        Entrant(
            "exp3-blocks",
            "Exp3 in blocks",
            "#009E73",
            "SMB's schedule of blocks, with Exp3 choosing the prices.",
            on_buyers=lambda settings, buyers, seed: _in_blocks(
                _exp3(settings, settings.learning_rounds, seed), settings, buyers, seed
            ),
        ),
        Entrant(
            "exp3-batched",
            "Batched Exp3",
            "#CC79A7",
            "Exp3 that holds each arm for about (T/k)^⅓ rounds.",
            on_losses=_batched,
        ),
        Entrant(
            "exp3-epochs",
            "Exp3 in epochs",
            "#E69F00",
            "The earlier approach: a coarse grid of its own, and each price held for a long epoch.",
            on_buyers=_exp3_in_epochs,
            by_default=False,
        ),
    )
}

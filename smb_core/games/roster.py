"""Who can play. One entry here gives a learner its flag, its control, its colour and its contract tests."""

from collections.abc import Callable
from dataclasses import dataclass

from numpy.random import SeedSequence

from smb_core import theory
from smb_core.adversaries.sequence import LossSequence
from smb_core.games.terms import Terms
from smb_core.learners.bandit_run import BanditRun
from smb_core.learners.base import CompiledLearner, generator
from smb_core.learners.batched import BatchedExp3
from smb_core.learners.exp3 import Exp3
from smb_core.learners.run import Run
from smb_core.learners.smb import SMB
from smb_core.pricing.buyers import Buyers
from smb_core.pricing.market import Market, open_market, price_grid
from smb_core.pricing.sellers import BlockSeller, DailySeller, EpochSeller, MarketRun


@dataclass(frozen=True)
class Entrant:
    name: str
    label: str
    colour: str  # Okabe and Ito's colour-blind-safe palette, with the blue lightened for dark pages
    mark: str  # one of Plotly's symbols, which the stage draws too
    summary: str
    on_losses: Callable[[Terms, LossSequence, SeedSequence], Run] | None = None
    on_buyers: Callable[[Terms, Buyers, SeedSequence], MarketRun] | None = None
    by_default: bool = True
    full_name: str = ""
    lazy: bool = False  # it draws a level d_t each round, and notes it in its trace
    rate: str = "rival_eta_scale"  # the setting that scales its η
    grid: str = "k"  # the setting that gives its number of actions


def _smb(settings: Terms, seed: SeedSequence) -> SMB:
    return SMB(settings.arms, settings.smb_eta, seed, stretch=settings.tree.stretch)


def _exp3_rate(settings: Terms, arms: int, rounds: float) -> float:
    return settings.rival_eta_scale * theory.exp3_rate(arms, rounds)


def _exp3(settings: Terms, rounds: float, seed: SeedSequence) -> Exp3:
    return Exp3(settings.arms, _exp3_rate(settings, settings.arms, rounds), seed)


def _batched(settings: Terms, losses: LossSequence, seed: SeedSequence) -> Run:
    length = theory.batch_length(settings.arms, settings.rounds)
    eta = _exp3_rate(settings, settings.arms, -(-settings.rounds // length))
    return BanditRun(BatchedExp3(settings.arms, eta, seed, length=length), losses)


def _market(settings: Terms, buyers: Buyers, arms: int) -> Market:
    return open_market(buyers, price_grid(arms, settings.max_price), settings.patience)


def _in_blocks(learner: CompiledLearner, settings: Terms, buyers: Buyers, seed: SeedSequence) -> MarketRun:
    return BlockSeller(learner, _market(settings, buyers, learner.k), generator(seed.spawn(1)[0]))


def _exp3_daily(settings: Terms, buyers: Buyers, seed: SeedSequence) -> MarketRun:
    return DailySeller(_exp3(settings, settings.rounds, seed), _market(settings, buyers, settings.arms))


def _exp3_in_epochs(settings: Terms, buyers: Buyers, seed: SeedSequence) -> MarketRun:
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
            "circle",
            "It redraws only inside a random subtree, usually a small one.",
            on_losses=lambda settings, losses, seed: BanditRun(_smb(settings, seed), losses),
            on_buyers=lambda settings, buyers, seed: _in_blocks(_smb(settings, seed), settings, buyers, seed),
            full_name="Slowly Moving Bandit",
            lazy=True,
            rate="eta_scale",
        ),
        Entrant(
            "exp3",
            "Exp3",
            "#D55E00",
            "square",
            "The classic bandit learner: it redraws from all actions every round.",
            on_losses=lambda settings, losses, seed: BanditRun(_exp3(settings, settings.rounds, seed), losses),
            on_buyers=_exp3_daily,
        ),
        Entrant(
            "exp3-blocks",
            "Exp3 in blocks",
            "#009E73",
            "diamond",
            "SMB's schedule of blocks, with Exp3 choosing the prices.",
            on_buyers=lambda settings, buyers, seed: _in_blocks(
                _exp3(settings, settings.learning_rounds, seed), settings, buyers, seed
            ),
        ),
        Entrant(
            "exp3-batched",
            "Batched Exp3",
            "#CC79A7",
            "diamond",
            "Exp3 that holds each arm for about (T/k)^⅓ rounds.",
            on_losses=_batched,
        ),
        Entrant(
            "exp3-epochs",
            "Exp3 in epochs",
            "#E69F00",
            "triangle-up",
            "The earlier approach: a coarse grid of its own, and each price held for a long epoch.",
            on_buyers=_exp3_in_epochs,
            by_default=False,
            grid="epoch_prices",
        ),
    )
}

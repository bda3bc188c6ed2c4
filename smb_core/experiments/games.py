"""The three games: each fixes the adversary's sequence, finds the best fixed action, and scores runs."""

import zlib
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.random import SeedSequence

from smb_core.adversaries.sequence import LossSequence, cycling, in_equal_phases
from smb_core.adversaries.valleys import Valleys
from smb_core.arrays import Floats, Ints
from smb_core.experiments.bandit_run import Tally
from smb_core.experiments.data import BuyerTable, LossTable
from smb_core.experiments.options import CATALOGUES
from smb_core.experiments.roster import ROSTER
from smb_core.experiments.settings import Settings
from smb_core.learners.base import generator
from smb_core.learners.run import Run
from smb_core.parallel import Tick
from smb_core.pricing import market
from smb_core.pricing.buyers import Buyers, draw_patience
from smb_core.pricing.sellers import Seller

CURVE_POINTS = 200
_VALUES, _PATIENCE, _RUNS = range(3)  # branches of the experiment's seed


@dataclass(frozen=True)
class Benchmark:
    """The best fixed arm, point or price, and its total loss or revenue."""

    action: int | float
    total: float


@dataclass(frozen=True)
class Score:
    """One run: cumulative curves at the game's `times`, and counts that are averaged over seeds."""

    curves: dict[str, Floats]
    switch_rate: Floats
    counts: dict[str, Ints] = field(default_factory=dict)


class Game:
    benchmark: Benchmark

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.stride = -(-settings.rounds // CURVE_POINTS)
        self._starts = range(0, settings.rounds, self.stride)
        self.times = np.minimum(np.array(self._starts) + self.stride, settings.rounds)

    def start(self, learner: str, index: int = 0) -> Run:
        """Run number `index` of a learner, on a random stream that depends on nothing else."""
        raise NotImplementedError

    def score(self, learner: str, index: int, tick: Tick) -> Score:
        raise NotImplementedError

    def actions(self, arms: int) -> Floats:
        """What each of that many arms stands for: its number, a point, or a price."""
        return market.price_grid(arms, self.settings.max_price)

    def _seed(self, *branch: int) -> SeedSequence:
        return SeedSequence(self.settings.seed, spawn_key=branch)

    def _run_seed(self, learner: str, index: int) -> SeedSequence:
        return self._seed(_RUNS, zlib.crc32(learner.encode()), index)

    def _build(self, *arguments: object) -> Any:
        adversary = CATALOGUES[self.settings.game][str(self.settings.adversary)]
        return adversary.build(*arguments, **self.settings.parameters)


class LossGame(Game):
    losses: LossSequence

    def _compare_with(self, action: int | float, means: Floats) -> None:
        self._best_curve = np.cumsum([self.losses.total(means, start, start + self.stride) for start in self._starts])
        self.benchmark = Benchmark(action, float(self._best_curve[-1]))

    def start(self, learner: str, index: int = 0) -> Run:
        start = ROSTER[learner].on_losses
        assert start is not None
        return start(self.settings, self.losses, self._run_seed(learner, index))

    def score(self, learner: str, index: int, tick: Tick) -> Score:
        run = self.start(learner, index)
        tally = Tally(run.tree.arms, run.rounds, self.stride)
        for trace in run.chunks():
            tally.add(trace)
            tick(len(trace.arms) / run.rounds)
        loss_regret = np.cumsum(tally.loss()) - self._best_curve
        movement = np.cumsum(tally.movement(self.settings.metric))
        curves = {"regret": loss_regret + movement, "loss_regret": loss_regret, "movement": movement}
        return Score(curves, tally.switch_rate())


class BanditGame(LossGame):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        if isinstance(settings.data, LossTable):
            self.losses = cycling(settings.data.losses, settings.rounds)
        else:
            self.losses = self._build(settings.arms, settings.rounds, generator(self._seed(_VALUES)))
        best = self.losses.best_arm()
        self._compare_with(best, self.losses.means[:, best])

    def actions(self, arms: int) -> Floats:
        return np.arange(arms, dtype=float)


class IntervalGame(LossGame):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.landscape: Valleys = self._build(settings.lipschitz)
        means = self.landscape.at(self.actions(settings.arms))
        self.losses = in_equal_phases(means, settings.rounds, settings.noise, generator(self._seed(_VALUES)))
        best = self.landscape.best_point(self.losses.phase_lengths())
        self._compare_with(best, self.landscape.at([best])[:, 0])


class PricingGame(Game):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.buyers = self._draw_buyers()
        sizes = [settings.arms, settings.epoch_arms]
        price, on_grids = self.buyers.best_prices([self.actions(arms) for arms in sizes])
        self._best_curve = self._revenue_curve(price)
        self.benchmark = Benchmark(price, float(self._best_curve[-1]))
        self._grid_curves = {arms: self._revenue_curve(best) for arms, best in zip(sizes, on_grids, strict=True)}

    def _draw_buyers(self) -> Buyers:
        settings, table = self.settings, self.settings.data
        may_wait = True
        if isinstance(table, BuyerTable):
            values = np.resize(table.values, settings.rounds)
            if table.patience is not None:
                return Buyers(values, np.resize(table.patience, settings.rounds))
        else:
            values, may_wait = self._build(settings.rounds, generator(self._seed(_VALUES)))
        rng = generator(self._seed(_PATIENCE))
        return Buyers(values, draw_patience(settings.waiting, settings.rounds, settings.patience, rng) * may_wait)

    def _revenue_curve(self, price: float) -> Floats:
        sales = [np.count_nonzero(self.buyers.values[start : start + self.stride] >= price) for start in self._starts]
        return price * np.cumsum(sales, dtype=float)

    def start(self, learner: str, index: int = 0) -> Seller:
        start = ROSTER[learner].on_buyers
        assert start is not None
        return start(self.settings, self.buyers, self._run_seed(learner, index))

    def score(self, learner: str, index: int, tick: Tick) -> Score:
        seller = self.start(learner, index)
        arms = seller.tree.arms
        tally = Tally(arms, seller.rounds, seller.rounds)
        for trace in seller.chunks():
            tally.add(trace)
            tick(len(trace.arms) / seller.rounds)
        books = np.zeros((len(self.times), 4))
        days_at, changes = np.zeros(arms, np.int64), np.zeros(arms, np.int64)
        market.keep_books(seller.market, self.stride, books, days_at, changes)
        books = np.cumsum(books, axis=0).T
        revenue = books[market.LIST_REVENUE] - books[market.DISCOUNTS] + books[market.WAITING_SALES]
        curves = {
            "regret": self._best_curve - revenue,
            "revenue": revenue,
            "movement": books[market.MOVEMENT],
            "grid_regret": self._best_curve - self._grid_curves[arms],
            "learning_regret": self._grid_curves[arms] - books[market.LIST_REVENUE],
            "patience_regret": books[market.DISCOUNTS] - books[market.WAITING_SALES],
            "discounts": books[market.DISCOUNTS],
            "waiting_sales": books[market.WAITING_SALES],
        }
        return Score(curves, tally.switch_rate(), {"days_at": days_at, "changes": changes})


def new_game(settings: Settings) -> Game:
    return {"pricing": PricingGame, "bandit": BanditGame, "continuum": IntervalGame}[settings.game](settings)

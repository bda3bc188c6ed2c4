"""Pricing to patient buyers."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from smb_core import theory
from smb_core.adversaries.validation import valid_stream
from smb_core.fields import AUTO, Change, Field, Number
from smb_core.games import base
from smb_core.games.base import Benchmark, Game, Landscape, Score, Words, moving_or_fixed
from smb_core.games.data import BuyerPhases, BuyerTable, Data
from smb_core.games.options import FEEDBACK, K
from smb_core.games.phases import first_rounds
from smb_core.games.roster import Registration
from smb_core.games.settings import GameSettings, PricingSettings
from smb_core.games.starters import side_stream
from smb_core.games.tally import Tally
from smb_core.learners.base import MAX_ARMS, generator
from smb_core.learners.run import Run
from smb_core.pricing import market
from smb_core.pricing.buyers import BUYER_STREAMS, WAITING, Buyers, Stream, draw_patience
from smb_core.pricing.sellers import MarketRun
from smb_core.support import formatting
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import InputError
from smb_core.support.parallel import Tick
from smb_core.tree import Tree

PATIENCE = Number(
    "patience",
    "Patience τ̄",
    "The most days a buyer waits for a lower price, and so how far ahead prices are announced.",
    20,
    0,
    market.MAX_PATIENCE,
    whole=True,
    reset_by=(Change.GAME, Change.WAITS),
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
_BUYERS_IN_A_PERIOD = 5_000  # enough for a revenue curve to hold still
_MOST_PERIODS = 20


class PricingGame(Game):
    name = "pricing"
    words = Words(
        label="Pricing",
        command_help="sell to patient buyers",
        action="price",
        time_unit="day",
        players="Sellers",
        source="Buyers",
        source_help="Who arrives each day.",
        outcome="revenue",
        move_charge="discounts",
        paid="given {} in discounts",
        regret="revenue lost",
        landscape="revenue at each price",
        draw="draw",
        horizon="(T/τ̄)",
        about_k="A coarse grid can win by luck: if its lowest price is the best one, patient buyers end up paying it "
        "as long as the seller posts it often.",
        about_loss="Its loss is the share of the top price that its lesson's buyers do not pay.",
    )
    catalogue = BUYER_STREAMS
    table = BuyerTable
    phases = BuyerPhases
    has_phases = True
    parts = ("grid_regret", "learning_regret", "patience_regret")
    swept = ("regret", "movement")
    charge = "discounts"
    sliders = ("k", "eta_scale", "patience", "rounds")
    opening = MappingProxyType({"adversary": "one-value", "value": 0.9, "k": 8, "patience": 20, "rounds": 200_000})
    holding_rival = "exp3-blocks"
    sells = True

    def __init__(self, settings: GameSettings) -> None:
        super().__init__(settings)
        self.pricing = PricingSettings.of(settings)
        self.buyers, self.changes = self._draw_buyers()
        self.buyers_wait = bool(self.buyers.patience.any())
        sizes = [settings.arms, self.pricing.epoch_arms]
        grids = [self.actions(arms) for arms in sizes]
        self._best, self._near_best, on_grids = self.buyers.best_prices(grids)
        self._best_curve = self._revenue_curve(self._best[0])
        self._grid_curves = {arms: self._revenue_curve(best) for arms, best in zip(sizes, on_grids, strict=True)}
        self._moving_curve, self._moving_grid_curves = self._best_curve, self._grid_curves
        if self.changes and not self.totals_only:
            moving, *moving_on_grids = self._moving_curves(self.changes, grids)
            self._moving_curve = moving_or_fixed(moving, self._best_curve)
            self._moving_grid_curves = dict(zip(sizes, moving_on_grids, strict=True))
        self.benchmark = Benchmark(self._best[0], float(self._best_curve[-1]), float(self._moving_curve[-1]))

    @classmethod
    def fields(cls, data: Data | None) -> list[Field]:
        waits: list[Field] = [PATIENCE, WAITING]
        if isinstance(data, BuyerTable) and data.patience is not None:
            waits = [replace(PATIENCE, default=int(data.patience.max()))]
        return [replace(K, label="Prices k"), cls.horizon_field(data), *waits, EPOCH_PRICES, FEEDBACK]

    @classmethod
    def phased(cls, rows: ArrayLike, starts: ArrayLike) -> BuyerPhases:
        return BuyerPhases.from_rows(rows, starts)

    @classmethod
    def starter(cls, registration: Registration) -> Callable[..., Run] | None:
        return registration.on_buyers

    @classmethod
    def check(cls, settings: GameSettings) -> None:
        if not isinstance(settings.data, BuyerTable) or settings.data.patience is None:
            return
        longest, given = int(settings.data.patience.max()), PricingSettings.of(settings).patience
        if longest > given:
            buyer = int(settings.data.patience.argmax()) + 1
            raise InputError(
                f"patience must be at least {longest}, the patience of buyer {buyer:,}; got {given}.", "patience"
            )

    @classmethod
    def tuning_horizon(cls, settings: GameSettings) -> int:
        return theory.block_count(settings.rounds, PricingSettings.of(settings).patience)

    @classmethod
    def learning_rounds(cls, settings: GameSettings) -> float:
        return theory.expected_updates(settings.rounds, PricingSettings.of(settings).patience)

    @classmethod
    def action_label(cls, settings: GameSettings, action: float) -> str:
        return formatting.price(action, settings.currency)

    @classmethod
    def smb_bounds(cls, settings: GameSettings, times: Ints) -> dict[str, Floats]:
        """Theorem 3, through Lemmas 13 and 14. One block more allows for a last partial one."""
        tree, length = settings.tree, theory.block_length(PricingSettings.of(settings).patience)
        lessons = -(-times // length) / 4
        taught = np.array([theory.loss_regret_bound(tree.leaves, settings.smb_eta, count) for count in lessons])
        moved = lessons * theory.movement_bound(tree.leaves) * Tree(tree.arms).leaves / tree.arms
        return {"regret": settings.max_price * (length * (4 * taught + moved + 1) + times / tree.arms)}

    @classmethod
    def trivial_bounds(cls, settings: GameSettings, times: Ints) -> dict[str, Floats]:
        return {"regret": settings.max_price * times.astype(float)}

    def rule(self) -> str:
        if not self.buyers_wait:
            return "Each day: post a price to one buyer. Nobody waits, so changing the price is free."
        wait = formatting.counted(int(self.buyers.patience.max()), "day")
        return f"Each day: post a price to one buyer, who can wait up to {wait}. A drop costs you discounts."

    def _draw_buyers(self) -> tuple[Buyers, list[int]]:
        """With the days on which a new phase begins."""
        settings, table = self.settings, self.settings.data
        may_wait, changes = np.array(True), list[int]()
        if isinstance(table, BuyerTable):
            values = np.resize(table.values.copy(), settings.rounds)
            if table.patience is not None:
                return Buyers(values, np.resize(table.patience.copy(), settings.rounds)), changes
        else:
            rng = generator(self._seed(base.VALUES))
            built = (
                _mixed(table, settings.rounds, rng)
                if isinstance(table, BuyerPhases)
                else self._build(settings.rounds, rng)
            )
            values, may_wait, changes = valid_stream(built, settings.adversary, settings.rounds)
        rng = generator(self._seed(base.PATIENCE))
        patience = draw_patience(str(self.pricing.waiting), settings.rounds, self.pricing.patience, rng) * may_wait
        return Buyers(values, patience), changes

    def _revenue_curve(self, price: float, first: int = 0, stop: int | None = None) -> Floats:
        """What a price has earned by each of `times`, from the buyers of the days `first` to `stop`."""
        edges = np.append(0, self.times).clip(first, stop)
        sales = [np.count_nonzero(self.buyers.values[start:end] >= price) for start, end in pairwise(edges)]
        return price * np.cumsum(sales, dtype=float)

    def _moving_curves(self, changes: list[int], grids: list[Floats]) -> Floats:
        """The revenue of each phase's best price: a row for the best of all, and then one for the best on each grid."""
        curves = np.zeros((1 + len(grids), len(self.times)))
        for first, stop in pairwise([0, *changes, self.settings.rounds]):
            phase = Buyers(self.buyers.values[first:stop], self.buyers.patience[first:stop])
            best, _, on_grids = phase.best_prices(grids)
            curves += [self._revenue_curve(price, first, stop) for price in (best[0], *on_grids)]
        return curves

    def moving_extra(self, learner: str) -> dict[str, Floats]:
        if self._moving_curve is self._best_curve:
            return {}
        arms = self.pricing.epoch_arms if self.roster[learner].grid == "epoch_prices" else self.settings.arms
        in_all, on_grid = (
            self._moving_curve - self._best_curve,
            self._moving_grid_curves[arms] - self._grid_curves[arms],
        )
        return {"regret": in_all, "grid_regret": in_all - on_grid, "learning_regret": on_grid}

    def best_actions(self) -> list[float]:
        return self._best

    def near_best_actions(self) -> list[float]:
        # A user's buyers were not drawn, nor were those laid out for one grid.
        drawn = not isinstance(self.settings.data, BuyerTable) and not self.depends_on_k(self.settings)
        return self._near_best if drawn else []

    @cached_property
    def _revenue_by_period(self) -> tuple[Ints, Floats, Floats]:
        """The first day of each period but the first, some prices, and the revenue per buyer at each in each period."""
        days, values, data = self.settings.rounds, self.buyers.values, self.settings.data
        peaks = np.array([*self._best[:32], *self._near_best])
        changes: Ints
        if isinstance(data, BuyerPhases):
            peaks = np.append(peaks, data.values)
            changes = np.setdiff1d(first_rounds(data.starts, days), [0, days])
        else:  # even in number, since a market may shift halfway
            periods = 1 if days < 200 else min(max(days // _BUYERS_IN_A_PERIOD, 2), _MOST_PERIODS) // 2 * 2
            changes = np.arange(1, periods) * days // periods
        prices = np.union1d(np.linspace(0, self.settings.max_price, 257), [*peaks, *np.nextafter(peaks, np.inf)])
        revenue = [
            Buyers(part, self.buyers.patience).revenue_at(prices) / len(part) for part in np.split(values, changes)
        ]
        return changes, prices, np.array(revenue)

    def landscape(self, times: Ints) -> Landscape:
        changes, prices, revenue = self._revenue_by_period
        period = np.searchsorted(changes, times, "right")
        return Landscape(prices, revenue, period, np.zeros(len(times)), float(revenue.max()) or 1.0)

    def start(self, learner: str, index: int = 0) -> MarketRun:
        start = self.roster[learner].on_buyers
        assert start is not None
        seed = base.run_seed(self.settings.seed, learner, index)
        seller = start(self.settings, self.buyers, seed)
        if self.settings.feedback == "coin":  # branch 0 of the run's seed has Algorithm 2's own coins
            seller.tosses = side_stream(seed, 1)
        return seller

    def _score(self, learner: str, index: int, tick: Tick) -> Score:
        seller = self.start(learner, index)
        arms = seller.tree.arms
        tally = Tally(arms, np.append(seller.rounds_at(self.times[:-1] - 1) + 1, seller.rounds))
        for trace in seller.chunks():
            tally.add(trace)
            tick(len(trace.arms) / seller.rounds)
        books, days_at, changes = self._books(seller.market)
        if (exact := seller.exact_market()) is not seller.market:
            books = self._books(exact)[0]
            books[market.MOVEMENT] = np.append(0, np.abs(np.diff(exact.grid[exact.posted])).cumsum())[self.times - 1]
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
        return Score(curves, tally.switch_rates(), {"days_at": days_at, "changes": changes})

    def _books(self, played: market.Market) -> tuple[Floats, Ints, Ints]:
        books, (days_at, changes) = np.zeros((len(self.times), 4)), np.zeros((2, len(played.grid)), np.int64)
        market.keep_books(played, self.stride, books, days_at, changes)
        return np.cumsum(books, axis=0).T, days_at, changes

    def ledger(self, run: Run, arms: Ints, first: int, spans: Ints) -> Floats:
        assert isinstance(run, MarketRun)
        sums = np.zeros((len(spans), 2))
        market.takings(run.exact_market(), spans, sums)
        return sums


def _mixed(phases: BuyerPhases, days: int, rng: np.random.Generator) -> Stream:
    """One random number a day, so that a change to one phase leaves the others' buyers as they were."""
    firsts = first_rounds(phases.starts, days).tolist()
    draws, values, waits = rng.random(days), np.empty(days), np.empty(days, bool)
    for phase, (first, stop) in enumerate(pairwise([*firsts, days])):
        kinds = (draws[first:stop] >= phases.shares[phase]).astype(np.intp)
        phases.values[phase].take(kinds, out=values[first:stop], mode="clip")  # the default mode copies `out`
        phases.waits[phase].take(kinds, out=waits[first:stop], mode="clip")
    return values, waits, firsts

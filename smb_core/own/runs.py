"""The games' loops in plain Python, for users' own code. What can be done for a whole chunk at once is."""

from bisect import bisect_left
from collections import deque
from typing import Any

import numpy as np

from smb_core.adversaries.environment import BanditRun, Environment
from smb_core.learners.base import NO_NOTE, CompiledLearner, draw, learn
from smb_core.learners.run import Run, Trace
from smb_core.own.faults import FAULTS
from smb_core.own.player import OwnPlayer
from smb_core.pricing.market import Market
from smb_core.pricing.sellers import BlockSeller, MarketRun
from smb_core.support.arrays import Floats
from smb_core.support.compiling import brief_kernel, compiled_for
from smb_core.support.errors import quoted

_CHUNK = 2048  # so that a slow learner can be stopped soon
_SEQUENCES = (tuple, deque)


class _Hosted(Run):
    learner: Any
    chunk = _CHUNK
    resumable = False  # a user's learner's state may be anywhere

    @property
    def has_probabilities(self) -> bool:
        return bool(self.learner.has("probabilities"))

    def leaf_probabilities(self) -> Floats:
        return self.tree.spread(self.learner.probabilities(self._when(self.played)))

    def advance(self, count: int) -> Trace:
        if self.has_probabilities:  # looked at now and then, so that bad ones are found without the stage too
            self.leaf_probabilities()
        with self.learner.code.running():
            trace = super().advance(count)
        trace.notes[:] = NO_NOTE
        if self.has_probabilities and self.played == self.rounds:
            self.learner.probabilities(self._when(self.played - 1))
        return trace

    def _when(self, round_: int) -> str:
        return f"in round {round_ + 1:,}"


class OwnOnLosses(_Hosted, BanditRun):
    def __init__(self, own: Any, environment: Environment, tosses: np.random.Generator | None) -> None:
        own.require("select", "update")
        super().__init__(own, environment, tosses)
        self.chunk = min(self.chunk, environment.chunk)
        self._deal = environment.direct_deal(self._environment)

    def _play(self, trace: Trace) -> None:
        own, count, k = self.learner, len(trace.arms), self.tree.arms
        deal, state = self._deal, self._environment
        coins = self._toss(count).tolist() or [None] * count
        arms: list[int] = []
        losses: list[float] = []
        try:
            select, update = own.player.select, own.player.update
            with self.environment.dealing(state, self.played, count):
                for t, coin in enumerate(coins, self.played):
                    arm = select()
                    if type(arm) is not int or not 0 <= arm < k:
                        fine = type(arm) is np.int64 and 0 <= int(arm) < k
                        arm = int(arm) if fine else own.whole(arm, "select", k - 1, self._when(t))
                    loss = deal(state, t, arm)
                    update(loss if coin is None else 1.0 if coin < loss else 0.0)
                    arms.append(arm)
                    losses.append(loss)
        except FAULTS as error:
            raise own.failure(error, self._when(self.played + len(arms))) from error
        trace.arms[:] = arms
        trace.losses[:] = losses
        if self.tosses is not None:
            trace.seen[:] = np.less(coins, losses)


@brief_kernel
def _draw(learner: Any, u: float) -> tuple[int, float]:
    return draw(learner, u)


@brief_kernel
def _learn(learner: Any, arm: int, chance: float, loss: float, u: float) -> int:
    return learn(learner, arm, chance, loss, u)


class RoundByRound(BanditRun):
    """A compiled learner against a user's adversary that reacts. It draws as it would in a compiled loop."""

    resumable = False

    def __init__(self, learner: CompiledLearner, environment: Environment, tosses: np.random.Generator | None) -> None:
        super().__init__(learner, environment, tosses)
        self.chunk = environment.chunk

    def _play(self, trace: Trace) -> None:
        learner, dealer, count = self.learner.state, self._environment, len(trace.arms)
        draw_once, learn_once = compiled_for(_draw, learner, 0.0), compiled_for(_learn, learner, 0, 0.0, 0.0, 0.0)
        coins = self._toss(count).tolist() or [None] * count
        rounds = []
        with dealer.code.running(), dealer.dealing(self.played, count):
            for t, (coin, (u, v)) in enumerate(
                zip(coins, self.learner.uniforms(count).tolist(), strict=True), self.played
            ):
                arm, chance = draw_once(learner, u)
                loss = dealer.deal(t, arm)
                seen = loss if coin is None else 1.0 if coin < loss else 0.0
                rounds.append((arm, loss, seen, learn_once(learner, arm, chance, seen, v)))
        if rounds:
            trace.arms[:], trace.losses[:], trace.seen[:], trace.notes[:] = zip(*rounds, strict=True)


class OwnInBlocks(_Hosted, BlockSeller):
    """A learner chooses the prices of Algorithm 2's blocks."""

    def _when(self, round_: int) -> str:
        return f"in round {round_ + 1:,}, the draw for day {self.time_of(min(round_, self.rounds - 1)) + 1:,}"

    def _play(self, trace: Trace) -> None:
        own, market, length, first, count = self.learner, self.market, self.length, self.played, len(trace.arms)
        lessons, k = self.lessons[first : first + count], self.tree.arms
        days = lessons[:, None] + np.arange(length)
        # A lesson's buyers see one price only, so its sales are those whose values reach that price.
        values = np.sort(np.where(days < self.days, market.values[np.minimum(days, self.days - 1)], -1)).ravel().data
        shares, prices = (
            (1 / (market.grid[-1] * np.minimum(length, self.days - lessons))).tolist(),
            market.grid.tolist(),
        )
        coins = self._toss(count).tolist() or [None] * count
        arms: list[int] = []
        try:
            select, update, end = own.player.select, own.player.update, 0
            for share, coin in zip([*shares, None][:count], coins, strict=True):
                arm = select()
                if type(arm) is not int or not 0 <= arm < k:
                    fine = type(arm) is np.int64 and 0 <= int(arm) < k
                    arm = int(arm) if fine else own.whole(arm, "select", k - 1, self._when(first + len(arms)))
                if share is not None:  # the last draw has no lesson
                    end, price = end + length, prices[arm]
                    loss = 1 - (end - bisect_left(values, price, end - length, end)) * price * share
                    if coin is not None:
                        loss = 1.0 if coin < loss else 0.0
                    update(loss if loss > 0.0 else 0.0)
                arms.append(arm)
        except FAULTS as error:
            raise own.failure(error, self._when(first + len(arms))) from error
        trace.arms[:], trace.losses[:] = arms, np.nan
        stops = np.append(lessons + length + self.lead, len(market.posted))[:count].clip(max=len(market.posted))
        start = min(self.time_of(first), len(market.posted))
        market.posted[start : stops[-1] if count else start] = np.repeat(trace.arms, np.diff(stops, prepend=start))


class OwnSeller(_Hosted, MarketRun):
    """It announces prices by itself, on the grid or off it. Trees and paths show the nearest of the grid."""

    def __init__(self, own: OwnPlayer, market: Market) -> None:
        super().__init__(own, len(market.posted), market)
        own.require("prices", "observe")
        self._prices: list[float] = []  # all that have been announced

    def exact_market(self) -> Market:
        grid, posted = np.unique(self._prices, return_inverse=True)
        posted = np.pad(posted.astype(np.int32), (0, len(self.market.posted) - len(posted)))
        return self.market._replace(grid=grid, posted=posted)

    def _when(self, round_: int) -> str:
        return f"on day {min(max(round_ - self.patience, 0), self.days - 1) + 1:,}"

    def _play(self, trace: Trace) -> None:
        """A round announces one more price, and ends the day of the buyer who is first to see it."""
        own, market, announced, ahead = self.learner, self.market, self._prices, self.patience
        seller, first, stop, top = own.player, self.played, self.played + len(trace.arms), float(market.grid[-1])
        days = range(max(0, first - ahead), max(0, stop - ahead))
        buyers = zip(days, *(column[days.start : days.stop].tolist() for column in market[:2]), strict=True)
        today = 0
        try:
            if not announced:
                announced += self._checked(seller.prices, 0)
            observe = seller.observe
            window: list[Any] = announced[-ahead - 1 :]
            least = min(window)
            for today, value, patience in buyers:
                shown = seller.prices
                kind = type(shown)
                prices = shown if kind is list else list(shown) if kind in _SEQUENCES else []
                if kind is np.ndarray and shown.ndim == 1:
                    prices = shown.tolist()
                if today:
                    gone, newest = window.pop(0), prices[-1] if prices else None
                    window.append(newest)
                    if not (type(newest) is float and 0.0 <= newest <= top and prices == window):
                        window = self._checked(shown, today)
                    announced.append(newest := window[-1])
                    least = newest if newest <= least else min(window) if gone == least else least
                else:
                    self._checked(shown, 0)
                lowest = least if patience == ahead else min(window[: patience + 1])
                observe(lowest if lowest <= value else 0.0)
        except FAULTS as error:
            raise own.failure(error, self._when(today + ahead)) from error
        middles = (market.grid[1:] + market.grid[:-1]) / 2
        market.posted[first:stop] = trace.arms[:] = np.searchsorted(middles, announced[first:stop])
        trace.losses[:] = np.nan

    def _checked(self, shown: Any, today: int) -> list[float]:
        when, count, top = self._when(today + self.patience), self.patience + 1, self.market.grid[-1]
        try:
            prices = [float(price) for price in shown]
        except (TypeError, ValueError):
            prices = []
        if len(prices) != count or not all(0 <= price <= top for price in prices):
            wanted = f"{count} numbers from 0 to {top:g}: today's price and the next {count - 1} days'"
            raise self.learner.refusal("prices", when, f"prices must be {wanted}; got {quoted(shown, 80)}")
        for day, (before, now) in enumerate(zip(self._prices[today:], prices, strict=False), start=today + 1):
            if before != now:
                change = f"it changed the announced price of day {day:,} from {before:.15g} to {now:.15g}"
                raise self.learner.refusal("prices", when, change)
        return prices

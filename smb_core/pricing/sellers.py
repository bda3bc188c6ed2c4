"""Ways to put a learner in charge of prices that must be announced τ̄ days ahead."""

import math
from typing import Any

import numpy as np

from smb_core import theory
from smb_core.learners.base import NO_NOTE, CompiledLearner, draw, learn
from smb_core.learners.run import Checkpoint, Run, Trace
from smb_core.pricing.market import Market, revenue_on
from smb_core.support.arrays import Bools, Floats, Ints
from smb_core.support.bits import uint64
from smb_core.support.compiling import kernel


class MarketRun(Run):
    def __init__(self, learner: Any, rounds: int, market: Market) -> None:
        super().__init__(learner, rounds)
        self.market = market
        self.days = len(market.values)
        self.reach = self.patience = len(market.posted) - self.days

    def in_force(self, drawn: Ints, first_round: int, start: int, stop: int) -> Ints:
        return self.market.posted[start:stop]

    def exact_market(self) -> Market:
        """With the very prices that were posted, for a seller that need not keep to the grid."""
        return self.market

    def last_announced(self, today: int) -> int:
        """The last day whose price is public when today's buyer arrives."""
        return today + self.patience


@kernel
def _seen(loss: float, tosses: Floats, round_: int) -> float:
    if len(tosses):
        return 1.0 if tosses[round_] < loss else 0.0
    return loss


@kernel
def _sell_daily(
    state: Any, market: Market, chances: Floats, first: int, tosses: Floats, uniforms: Floats, trace: Trace
) -> None:
    ahead = len(chances) - 1
    slot = first % len(chances)
    for i in range(len(uniforms)):
        announced = first + i
        arm, chances[slot] = draw(state, uniforms[i, 0])
        market.posted[announced] = trace.arms[i] = arm
        slot = 0 if slot == ahead else slot + 1  # now the slot of today's price
        today = announced - ahead
        if today < 0:
            trace.losses[i], trace.notes[i] = math.nan, NO_NOTE
        else:
            trace.losses[i] = loss = 1 - revenue_on(market, today) / market.grid[-1]
            trace.notes[i] = learn(state, market.posted[today], chances[slot], _seen(loss, tosses, i), uniforms[i, 1])


class DailySeller(MarketRun):
    """Draws the price of day t + τ̄ on day t, and charges day t's loss to the price posted for day t."""

    def __init__(self, learner: CompiledLearner, market: Market) -> None:
        super().__init__(learner, len(market.posted), market)
        self.delay = self.patience
        self._chances = np.empty(self.patience + 1)  # a ring: the probability of each announced price

    def _play(self, trace: Trace) -> None:
        tosses, uniforms = self._toss(len(trace.arms)), self.learner.uniforms(len(trace.arms))
        _sell_daily(self.learner.state, self.market, self._chances, self.played, tosses, uniforms, trace)

    def checkpoint(self) -> Checkpoint:
        return super().checkpoint()._replace(pending=(self._chances.copy(), self._announced().copy()))

    def resume(self, checkpoint: Checkpoint) -> None:
        super().resume(checkpoint)
        self._chances[:], self._announced()[:] = checkpoint.pending

    def _announced(self) -> Ints:
        """The prices that the learner has yet to learn from."""
        return self.market.posted[max(0, self.played - self.patience) : self.played]


@kernel
def _sell_at_held_prices(
    state: Any,
    market: Market,
    lessons: Ints,
    length: int,
    lead: int,
    first: int,
    tosses: Floats,
    uniforms: Floats,
    trace: Trace,
) -> None:
    days, horizon = len(market.values), len(market.posted)
    for i in range(len(uniforms)):
        drawn = first + i
        teaches = drawn < len(lessons)
        arm, chance = draw(state, uniforms[i, 0])
        start = lessons[drawn - 1] + length + lead if drawn else 0
        stop = min(horizon, lessons[drawn] + length + lead) if teaches else horizon
        for day in range(start, stop):
            market.posted[uint64(day)] = arm
        trace.arms[i], trace.losses[i], trace.notes[i] = arm, math.nan, NO_NOTE
        if teaches:
            end = min(days, lessons[drawn] + length)
            revenue = 0.0
            for day in range(lessons[drawn], end):
                revenue += revenue_on(market, day)
            # The mean of prices that all equal the maximum can round to just above it.
            trace.losses[i] = loss = max(0.0, 1 - revenue / ((end - lessons[drawn]) * market.grid[-1]))
            trace.notes[i] = learn(state, arm, chance, _seen(loss, tosses, i), uniforms[i, 1])


class HeldPriceSeller(MarketRun):
    """Holds each price for many days.

    A held price has one lesson: `length` days whose mean revenue teaches the learner. The next price starts
    `lead` ≥ τ̄ days after the lesson ends, so the lesson's buyers see no other price.
    """

    def __init__(self, learner: CompiledLearner, market: Market, lessons: Ints, length: int, lead: int) -> None:
        super().__init__(learner, len(lessons) + 1, market)
        self.lessons, self.length, self.lead = lessons, length, lead

    def _play(self, trace: Trace) -> None:
        tosses, uniforms = self._toss(len(trace.arms)), self.learner.uniforms(len(trace.arms))
        _sell_at_held_prices(
            self.learner.state, self.market, self.lessons, self.length, self.lead, self.played, tosses, uniforms, trace
        )

    @property
    def lessons_in_all(self) -> int:
        return len(self.lessons)  # the last draw has none

    def time_of(self, round_: int) -> int:
        return int(self.lessons[round_ - 1]) + self.length + self.lead if round_ else 0

    def rounds_at(self, times: Ints) -> Ints:
        return np.searchsorted(self.lessons, times - self.length - self.lead, side="right")


def block_schedule(days: int, patience: int, rng: np.random.Generator) -> tuple[Bools, Ints]:
    """Algorithm 2's coins, and the first days of the blocks that teach."""
    coins = rng.integers(0, 2, theory.block_count(days, patience) + 2, dtype=bool)
    coins[0] = True  # or a second draw could come before the first update
    lessons = np.flatnonzero(coins[1:-1] < coins[2:])
    lessons *= theory.block_length(patience)
    return coins, lessons


class BlockSeller(HeldPriceSeller):
    """Algorithm 2. `coins[b]` is the paper's β_(b+1), since blocks are numbered from 0 here."""

    def __init__(self, learner: Any, market: Market, coins: Bools, lessons: Ints) -> None:
        length = theory.block_length(len(market.posted) - len(market.values))
        super().__init__(learner, market, lessons, length, lead=length)
        self.coins = coins

    def last_announced(self, today: int) -> int:
        return min((today // self.length + 2) * self.length, len(self.market.posted)) - 1


class EpochSeller(HeldPriceSeller):
    """One price per epoch, learning from the buyers who arrive at least τ̄ days before its end."""

    def __init__(self, learner: CompiledLearner, market: Market, epoch: int) -> None:
        days = len(market.values)
        patience = len(market.posted) - days
        super().__init__(learner, market, np.arange(0, days, epoch), epoch - patience, lead=patience)

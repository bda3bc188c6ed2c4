"""What the bandit, interval and map games share: a loss each round, and a charge for each move."""

from collections.abc import Callable
from typing import Any

import numpy as np

from smb_core import theory
from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.reacting import Reacting
from smb_core.adversaries.sequence import LossSequence
from smb_core.games.base import (
    Benchmark,
    BestArm,
    Game,
    Landscape,
    Score,
    loss_extra,
    moving_or_fixed,
    run_seed,
    tied_with_least,
)
from smb_core.games.metrics import METRICS, Metric, move_lengths
from smb_core.games.roster import Registration
from smb_core.games.settings import GameSettings, MoveSettings
from smb_core.games.tally import Tally
from smb_core.geometry import Geometry
from smb_core.learners.run import CHUNK, Run, Trace
from smb_core.support import formatting
from smb_core.support.arrays import Floats, Ints
from smb_core.support.parallel import Progress, Tick


class LossGame(Game):
    parts = ("loss_regret", "movement")
    swept = ("regret", *parts)
    charge = "movement"
    holding_rival = "exp3-batched"

    losses: LossSequence  # unless the adversary reacts
    reacting: Reacting | None = None

    def __init__(self, settings: GameSettings) -> None:
        super().__init__(settings)
        self.move_cost = MoveSettings.of(settings).move_cost

    @property
    def geometry(self) -> Geometry | None:
        """For learners that can use one."""
        return None

    @classmethod
    def starter(cls, registration: Registration) -> Callable[..., Run] | None:
        return registration.on_losses

    @classmethod
    def metric(cls, settings: GameSettings) -> Metric:
        return METRICS[str(MoveSettings.of(settings).metric)]

    @classmethod
    def explain_regret(cls, settings: GameSettings) -> str:
        move_cost = MoveSettings.of(settings).move_cost
        cost, times = cls.metric(settings).cost, formatting.significant(move_cost)
        if move_cost != 1:
            cost = times if cost == "1" or not move_cost else f"{times} times {cost}"
        return f"{super().explain_regret(settings)} A move costs {cost}."

    @classmethod
    def smb_bounds(cls, settings: GameSettings, times: Ints) -> dict[str, Floats]:
        tree, eta = settings.tree, settings.smb_eta
        loss = np.array([theory.loss_regret_bound_on(tree.leaves, tree.scaled_counts, eta, time) for time in times])
        loss += times * cls._off_grid(settings)
        movement: Any = MoveSettings.of(settings).move_cost * cls.metric(settings).smb_bound(tree) * (times - 1)
        if settings.reacts:  # the theorem is about losses that are fixed in advance, but the coins limit moves anyway
            return {"movement": movement}
        return {"regret": loss + movement, "loss_regret": loss, "movement": movement}

    @classmethod
    def trivial_bounds(cls, settings: GameSettings, times: Ints) -> dict[str, Floats]:
        loss, movement = times.astype(float), MoveSettings.of(settings).move_cost * times
        return {"regret": loss + movement, "loss_regret": loss, "movement": movement}

    @classmethod
    def _off_grid(cls, settings: GameSettings) -> float:
        """How much better than every arm the best action can be, in one round."""
        return 0.0

    def rule(self) -> str:
        arms, metric = self.settings.arms, self.metric(self.settings)
        choice = f"one of {arms:,} {self.words.action}s" if self.discrete else f"a {self.words.action} from 0 to 1"
        lengths = move_lengths(metric, arms, [*range(arms), 0])  # between all neighbours, and from end to end
        near, far = (formatting.amount(self.move_cost * length) for length in (lengths.min(), lengths.max()))
        cost = far if near == far else f"from {near} for the shortest to {far} for the longest"
        return f"Each round: pick {choice} and pay its loss. A move costs {cost}."

    def _compare_with(self, action: int | float, means: Floats, least: Floats | None) -> None:
        """By phase, `means` has the best fixed action's mean loss, and `least` the best of all, if there are phases."""
        self._moving_curve = self._best_curve = self.losses.curve(means, self.stride)
        if least is not None and not self.totals_only:
            self._moving_curve = moving_or_fixed(self.losses.curve(least, self.stride), self._best_curve)
        self.benchmark = Benchmark(action, float(self._best_curve[-1]), float(self._moving_curve[-1]))

    def moving_extra(self, learner: str) -> dict[str, Floats]:
        if self.reacts or self._moving_curve is self._best_curve:
            return {}
        return loss_extra(self._best_curve - self._moving_curve)

    def best_policy(self, progress: Progress | None = None) -> BestArm:
        if self.reacting is None:
            return super().best_policy()
        return BestArm(*self.reacting.best_policy(self.times, progress or (lambda share: None)))

    def _landscape_of(self, actions: Floats, means: Floats, times: Ints) -> Landscape:
        phases, row = np.unique(self.losses.phase[times], return_inverse=True)
        return Landscape(actions, means[phases], row, self.losses.noise[times])

    def start(self, learner: str, index: int = 0) -> Run:
        start = self.roster[learner].on_losses
        assert start is not None
        seed = run_seed(self.settings.seed, learner, index)
        return start(self.settings, self.reacting or self.losses, seed, self.geometry)

    def _score(self, learner: str, index: int, tick: Tick) -> Score:
        return self.score_of(self.start(learner, index), tick)

    def _tally(self, run: Run, ends: Ints) -> Tally:
        return Tally(run.tree.arms, ends)

    def score_of(self, run: Run, tick: Tick) -> Score:
        """For any fresh run on this game's losses."""
        tally = self._tally(run, self.times)
        dealt = np.zeros((len(self.times), self.settings.arms if self.reacts else 0))
        for trace in run.chunks():
            tally.add(trace)
            if self.reacting is not None:
                assert isinstance(run, BanditRun)
                self.reacting.add_dealt(
                    run.environment_state, run.played - len(trace.arms), run.played, self.stride, dealt
                )
            tick(len(trace.arms) / run.rounds)
        as_dealt = _best_of(dealt) if self.reacts else None
        loss_regret = np.cumsum(tally.loss()) - (self._best_curve if as_dealt is None else as_dealt.curve)
        movement = self.move_cost * np.cumsum(self.metric(self.settings).length(tally.moves()))
        curves = {"regret": loss_regret + movement, "loss_regret": loss_regret, "movement": movement}
        return Score(curves, tally.switch_rates(), as_dealt=as_dealt)

    def ledger(self, run: Run, arms: Ints, first: int, spans: Ints, paid: Floats | None = None) -> Floats:
        """`paid` has the losses of those arms, which cannot be looked up if the adversary reacts."""
        ends = np.union1d(spans - first, [0])
        tally = self._tally(run, ends)
        for done in range(0, ends[-1], CHUNK):
            played = arms[done : min(done + CHUNK, ends[-1])]
            losses = self.losses.of(played, first + done) if paid is None else paid[done : done + len(played)]
            tally.add(Trace(played, losses, played, losses))
        charges = self.move_cost * self.metric(self.settings).length(tally.moves())
        so_far = np.column_stack((tally.loss(), charges)).cumsum(axis=0)
        start, stop = np.searchsorted(ends, spans.T - first)
        return so_far[stop] - so_far[start]


def _best_of(dealt: Floats) -> BestArm:
    arm = int(tied_with_least(dealt.sum(axis=0))[0])
    return BestArm(arm, dealt[:, arm].cumsum())

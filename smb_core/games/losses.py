"""What the bandit, interval and map games share: a loss each round, and a charge for each move."""

from collections.abc import Callable

import numpy as np

from smb_core import theory
from smb_core.adversaries.sequence import LossSequence
from smb_core.games.base import Benchmark, Game, Landscape, Score, moving_or_fixed, run_seed
from smb_core.games.metrics import METRICS, Metric, move_lengths
from smb_core.games.roster import Registration
from smb_core.games.settings import GameSettings, MoveSettings
from smb_core.games.tally import Tally
from smb_core.geometry import Geometry
from smb_core.learners.run import CHUNK, Run, Trace
from smb_core.support import formatting
from smb_core.support.arrays import Floats, Ints
from smb_core.support.parallel import Tick


class LossGame(Game):
    parts = ("loss_regret", "movement")
    swept = ("regret", *parts)
    charge = "movement"
    holding_rival = "exp3-batched"

    losses: LossSequence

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
        movement = MoveSettings.of(settings).move_cost * cls.metric(settings).smb_bound(tree) * (times - 1)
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
        if self._moving_curve is self._best_curve:
            return {}
        return dict.fromkeys(("regret", "loss_regret"), self._best_curve - self._moving_curve)

    def _landscape_of(self, actions: Floats, means: Floats, times: Ints) -> Landscape:
        phases, row = np.unique(self.losses.phase[times], return_inverse=True)
        return Landscape(actions, means[phases], row, self.losses.noise[times])

    def start(self, learner: str, index: int = 0) -> Run:
        start = self.roster[learner].on_losses
        assert start is not None
        return start(self.settings, self.losses, run_seed(self.settings.seed, learner, index), self.geometry)

    def _score(self, learner: str, index: int, tick: Tick) -> Score:
        return self.score_of(self.start(learner, index), tick)

    def _tally(self, run: Run, ends: Ints) -> Tally:
        return Tally(run.tree.arms, ends)

    def score_of(self, run: Run, tick: Tick) -> Score:
        """For any fresh run on this game's losses."""
        tally = self._tally(run, self.times)
        for trace in run.chunks():
            tally.add(trace)
            tick(len(trace.arms) / run.rounds)
        loss_regret = np.cumsum(tally.loss()) - self._best_curve
        movement = self.move_cost * np.cumsum(self.metric(self.settings).length(tally.moves()))
        curves = {"regret": loss_regret + movement, "loss_regret": loss_regret, "movement": movement}
        return Score(curves, tally.switch_rates())

    def ledger(self, run: Run, arms: Ints, first: int, spans: Ints) -> Floats:
        ends = np.union1d(spans - first, [0])
        tally = self._tally(run, ends)
        for done in range(0, ends[-1], CHUNK):
            played = arms[done : min(done + CHUNK, ends[-1])]
            losses = self.losses.of(played, first + done)
            tally.add(Trace(played, losses, played, losses))
        charges = self.move_cost * self.metric(self.settings).length(tally.moves())
        so_far = np.column_stack((tally.loss(), charges)).cumsum(axis=0)
        start, stop = np.searchsorted(ends, spans.T - first)
        return so_far[stop] - so_far[start]

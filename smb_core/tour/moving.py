"""The steps about moving: Exp3's hops, holding its draws, and SMB's rebalancing.

Here and in the other steps, each stop's answer is computed from the numbers that its picture shows.
"""

from functools import partial
from itertools import product

import numpy as np

from smb_core import theory
from smb_core.adversaries.environment import BanditRun
from smb_core.checks.enumeration import enumerate_games
from smb_core.checks.lab import TINY_GAMES
from smb_core.experiments.one_round import OneRound
from smb_core.experiments.runner import play_experiment
from smb_core.experiments.settings import Settings
from smb_core.games.bandit import BanditGame
from smb_core.games.base import run_seed
from smb_core.learners import wrong
from smb_core.learners.batched import BatchedExp3
from smb_core.stage.round_data import round_data
from smb_core.stage.window import View
from smb_core.support.arrays import Floats
from smb_core.support.formatting import amount, counted
from smb_core.support.parallel import Tick, in_order
from smb_core.tour import panels
from smb_core.tour.algorithm import in_arithmetic
from smb_core.tour.panels import bar, bars, control, lines, series, stop, stops, who
from smb_core.tour.payloads import Stop, StopsContent
from smb_core.tree import Tree

EIGHT_ARMS = np.array([0.1, 0.15, 0.1, 0.15, 0.1, 0.2, 0.1, 0.1])
HOME = 5
VALLEYS = Settings("bandit", metric="line", seeds=4)
_TILTS = (0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3)
_HOLDS = tuple(2**n for n in range(10))
_ARMS = (4, 8, 16, 32, 64, 128, 256)


def hopping() -> StopsContent:
    def at(tilt: float) -> Stop:
        settings = VALLEYS.replace(k=32, rounds=20_000, tilt=tilt, learners="exp3")
        game, found = BanditGame(settings), play_experiment(settings).learners["exp3"]
        picture = panels.paths("The last 200 rounds of 20,000", game, ["exp3"], View(settings.rounds, "200"), 3)
        picture["landscape"] = game.landscape(np.zeros(1, int)).heights[0].tolist()
        upper = panels.arms_played(picture["rows"][0], picture["rounds"]) >= settings.arms // 2
        lost, moved = (found.final(part).mean for part in ("loss_regret", "movement"))
        answer = (
            f"In these rounds Exp3 crosses the middle {counted(int(np.count_nonzero(np.diff(upper))), 'time')}. "
            f"Of its regret of {amount(lost + moved)} in the whole game, {amount(moved)} is for moving. "
        )
        answer += (
            "It learns which valley is worse, and goes there far less often." if tilt else "In a tie it never stops."
        )
        rows = [bar("exp3", lost, label="for losses"), bar("exp3", moved, label="for moving")]
        return stop(answer, [picture, bars("Exp3's regret in the whole game", rows)], settings.replace(learners=None))

    options = {f"{tilt:g}": f"{tilt:g}" if tilt else "none, a tie" for tilt in _TILTS}
    tilt = control("tour_tilt", "Extra loss in the upper valley", options, slider=True)
    return stops([tilt], map(at, _TILTS), [[0], [0.3]])


def held_regret(game: BanditGame, hold: int) -> Floats:
    """Batched Exp3's mean regret for losses and for moving, with a hold of our choosing and the η that suits it."""
    settings = game.settings
    eta = theory.exp3_rate(settings.arms, -(-settings.rounds // hold))

    def play(index: int, tick: Tick) -> list[float]:
        learner = BatchedExp3(settings.arms, eta, run_seed(settings.seed, "exp3-batched", index), length=hold)
        curves = game.score_of(BanditRun(learner, game.losses), tick).curves
        return [curves[part][-1] for part in game.parts]

    return np.mean(list(in_order([partial(play, index) for index in range(settings.seeds)])), axis=0)


def holding() -> StopsContent:
    games = {k: BanditGame(VALLEYS.replace(k=k, learners="smb")) for k in _ARMS}
    held = {k: np.array([held_regret(game, hold) for hold in _HOLDS]) for k, game in games.items()}
    smb = {k: play_experiment(VALLEYS.replace(k=k, learners="smb")).learners["smb"] for k in _ARMS}

    def best_hold(k: int) -> int:
        return _HOLDS[held[k].sum(axis=1).argmin()]

    def at(hold: int, k: int) -> Stop:
        totals, parts, rival = held[k].sum(axis=1), held[k][_HOLDS.index(hold)], smb[k].final().mean
        answer = f"Holding for {counted(hold, 'round')} has regret {amount(parts.sum())}, and SMB {amount(rival)}. "
        if totals.min() > rival:
            answer += f"With {k} arms no hold wins on these losses: it moves too much, or learns too slowly."
        elif parts.sum() > rival:
            answer += f"With only {k} arms, another hold beats SMB. Find it."
        else:
            answer += f"With only {k} arms, holding wins. Now raise k."
        curves = [series(who("exp3-batched", "holding"), totals), series(who("smb"), [rival] * len(_HOLDS))]
        title = f"Regret after {VALLEYS.rounds:,} rounds on two equal valleys"
        picture = lines(title, _HOLDS, "rounds for which a draw is held", curves, 3)
        picture["cursor"] = hold
        rows = [
            bar("exp3-batched", *parts, label="holding"),
            bar("smb", *(smb[k].final(part).mean for part in BanditGame.parts)),
        ]
        return stop(answer, [picture, bars("Its parts: losses on the left, and then moving", rows)])

    controls = [
        control("tour_hold", "Hold each draw for", {hold: counted(hold, "round") for hold in _HOLDS}, slider=True),
        control("tour_arms", "Arms k", {k: str(k) for k in _ARMS}, slider=True),
    ]
    script = [(1, 8), (best_hold(8), 8), (best_hold(8), 64), (best_hold(64), 64)]
    return stops(controls, (at(*both) for both in product(_HOLDS, _ARMS)), script)


def rebalancing() -> StopsContent:
    losses, eta, rounds = TINY_GAMES["eight-arms"]
    one_round = OneRound(Tree(8), 0.05, EIGHT_ARMS, None, 3, HOME, 1.0, 2)
    shown = round_data(BanditGame(Settings("bandit", k=8)), one_round)

    def at(step: int | None, rebalances: bool) -> Stop:
        if step is None:
            return in_arithmetic(one_round, rebalances)
        answer = shown["withRebalancing" if rebalances else "withoutRebalancing"]["steps"][step]["sentence"]
        if step == 4:
            code = wrong.REAL if rebalances else wrong.NO_REBALANCING
            counts = enumerate_games(code, np.array(losses, float), eta, rounds).means["inverse_weight"].values[-1, :8]
            if rebalances:
                answer += f" So on average every arm's loss counts {counts.max():.2f}×, as with fresh draws."
            else:
                answer += f" So losses are miscounted: up to {counts.max():.2f}× after only {rounds} rounds."
        return stop(answer, [{"kind": "round", "round": shown, "step": step, "rebalancing": rebalances}])

    parts = {"numbers": "In numbers", "balance": "Balance", "take": "Take", "give-back": "Give back"}
    controls = [
        control("tour_part", "The update", parts),
        control("tour_rebalance", "Rebalancing", {"on": "On", "off": "Off"}),
    ]
    script = [*((part, "on") for part in parts), ("give-back", "off")]
    return stops(controls, (at(*both) for both in product((None, 2, 3, 4), (True, False))), script)

"""The steps about T^⅔: where it comes from, why nobody can do better, and the paper's result."""

import math
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from smb_core.adversaries.arms import multiscale_walk
from smb_core.experiments.presets import PRESETS
from smb_core.experiments.runner import play_game
from smb_core.experiments.settings import Settings
from smb_core.games import new_game
from smb_core.games.interval import IntervalGame
from smb_core.learners.base import generator
from smb_core.stage.window import View
from smb_core.support.formatting import amount, compact
from smb_core.tour import algorithm, panels
from smb_core.tour.panels import (
    GAIN,
    GREY,
    LOSS,
    bar,
    bars,
    control,
    in_parts,
    lines,
    reference,
    series,
    stop,
    stops,
    who,
)
from smb_core.tour.payloads import Stop, StopsContent, Who

INTERVAL = Settings("continuum", seeds=2, learners="smb,exp3-batched")
_HORIZONS = (10**4, 10**5, 10**6, 10**7)
_GRIDS = (8, 16, 32, 64, 128, 256)
_FLOOR_ROUNDS = 10**6
_SWITCHES = tuple(10**n for n in range(1, 7))
_LEARNING: Who = {"label": "learning", "colour": GAIN}
_MOVING: Who = {"label": "moving", "colour": LOSS}


class Regrets(NamedTuple):
    learning: float  # SMB's losses above those of the grid's best point
    smb: float
    holding: float


@cache
def regrets_at(rounds: int, k: int) -> Regrets:
    settings = INTERVAL.replace(rounds=rounds, k=k)
    game = IntervalGame(settings)
    result = play_game(settings, game)
    coarseness = rounds * game.losses.means[0].min() - game.benchmark.total
    smb, holding = (found.mean for found in result.finals().values())
    return Regrets(result.learners["smb"].final("loss_regret").mean - coarseness, smb, holding)


def _best_grid(rounds: int) -> int:
    return min(_GRIDS, key=lambda k: regrets_at(rounds, k).smb)


def balance() -> StopsContent:
    def at(k: int, rounds: int) -> Stop:
        found, here, best = [regrets_at(rounds, each) for each in _GRIDS], regrets_at(rounds, k), _best_grid(rounds)
        answer = f"Learning costs {amount(here.learning)}, and moving and the grid {amount(here.smb - here.learning)}. "
        if k != best:
            answer += f"That is too {'few' if k < best else 'many'} points for this T."
        else:
            answer += (
                "This k is the best. Learning grows like √(kT) and the rest like T/k, so they meet at k ≈ T^⅓, "
                "where both are T^⅔."
            )
        curves = [
            series(who("smb", "in all"), (one.smb for one in found)),
            series(_LEARNING, (one.learning for one in found)),
            series(_MOVING | {"label": "moving, grid"}, (one.smb - one.learning for one in found)),
        ]
        trade = lines(f"SMB's regret after {rounds:,} rounds", _GRIDS, "points k", curves, 1.4)
        trade["cursor"] = k
        tried = [series(who("smb", "best k"), (_best_grid(each) for each in _HORIZONS if each <= rounds))]
        growth = lines("The best k so far", _HORIZONS, "rounds T", [*tried, reference("T^⅓", np.cbrt(_HORIZONS))])
        return stop(answer, [trade, growth], INTERVAL.replace(rounds=rounds, k=k), beside=True)

    controls = [
        control("tour_points", "Points k", {k: str(k) for k in _GRIDS}, slider=True),
        control("tour_longest", "Rounds T", {rounds: compact(rounds) for rounds in _HORIZONS}, slider=True),
    ]
    script = [(8, 10**5), (256, 10**5), *((_best_grid(rounds), rounds) for rounds in _HORIZONS[1:])]
    return stops(controls, (at(*both) for both in product(_GRIDS, _HORIZONS)), script)


def _sketch() -> StopsContent:
    """A sketch of Dekel, Ding, Koren and Peres's argument, with every constant set to 1."""
    walk = 0.4 + multiscale_walk(generator(0).normal(0, 0.06, 80))
    missed = [_FLOOR_ROUNDS / math.sqrt(switches) for switches in _SWITCHES]
    totals = np.add(_SWITCHES, missed)

    def at(index: int) -> Stop:
        switches, gap = _SWITCHES[index], 1 / math.sqrt(_SWITCHES[index])
        answer = (
            f"{switches:,} switches can miss a gap of {gap:.2g}, which costs {amount(missed[index])} in a million "
            f"rounds. With the switches, that is {amount(totals[index])}. "
        )
        if index == totals.argmin():
            answer += "That is close to the least possible, and both parts are T^⅔."
        else:
            answer += "Switch more." if index < totals.argmin() else "Switch less."
        arms = [series({"label": "worse arm", "colour": GAIN}, walk + gap), series(who("smb", "better arm"), walk)]
        losses = lines("Two losses that wander together", range(1, len(walk) + 1), "round", arms)
        losses["logarithmic"] = False
        curves = [
            series({"label": "in all", "colour": GREY}, totals),
            series({"label": "missed gap", "colour": GAIN}, missed),
            series(_MOVING, _SWITCHES),
        ]
        costs = lines("What any learner pays: a sketch of the proof, not a run", _SWITCHES, "switches", curves, 1.3)
        costs["cursor"] = switches
        return stop(answer, [losses, costs])

    options = {switches: f"{switches:,}" for switches in _SWITCHES}
    script = [[100], [_SWITCHES[-1]], [_SWITCHES[totals.argmin()]]]
    about = (
        "Take two arms, and let a switch cost 1. As with any m noisy samples, m switches can miss a gap of 1/√m. "
        "How often would you switch?"
    )
    slider = control("tour_switches", "Switches", options, slider=True) | {"about": about}
    return stops([slider], map(at, range(len(options))), script)


def _staying() -> StopsContent:
    settings = PRESETS["Hard for all: a hidden gap"].replace(learners="smb,exp3-batched,stay")
    game = new_game(settings)
    result = play_game(settings, game)
    parts = {name: [found.final(part).mean for part in game.parts] for name, found in result.learners.items()}
    lost, moved = parts["smb"]
    answer = (
        f"**Stay** picks one of the {settings.arms} arms at random and never moves, for a regret of "
        f"{amount(sum(parts['stay']))}. SMB pays {amount(moved)} to look around, and still {amount(lost)} for losses. "
        "Here, looking costs more than it gains."
    )
    title = f"The last 200 rounds of {settings.rounds:,}, on losses that wander together"
    paths = panels.paths(title, game, ["smb", "stay"], View(settings.rounds, "200"), 1.5)
    rows = [bar(name, *its, label="holding" if name == "exp3-batched" else None) for name, its in parts.items()]
    return stops([], [stop(answer, [paths, bars("Regret: losses on the left, and then moving", rows)], settings)], [[]])


def floor() -> StopsContent:
    shown = control("tour_floor", "Show", {"sketch": "The argument", "stay": "Never switching"})
    return in_parts(shown, [_sketch(), _staying()])


def _growth() -> StopsContent:
    smb, holding = (
        [min(getattr(regrets_at(rounds, k), name) for k in _GRIDS) for rounds in _HORIZONS]
        for name in ("smb", "holding")
    )
    slopes = [np.polyfit(np.log(_HORIZONS), np.log(regrets), 1)[0] for regrets in (smb, holding)]
    curves = [
        series(who("smb"), smb),
        series(who("exp3-batched", "holding"), holding),
        reference("slope ⅔", (smb[0] * (rounds / _HORIZONS[0]) ** (2 / 3) for rounds in _HORIZONS)),
    ]
    answer = (
        f"Here SMB's slope is {slopes[0]:.2f} and holding's {slopes[1]:.2f}, on their slow way to ⅔ and ¾. "
        f"After ten million rounds SMB has regret {amount(smb[-1])}, and holding {amount(holding[-1])}."
    )
    picture = lines("Regret on the interval, each learner at its best k", _HORIZONS, "rounds T", curves)
    return stops([], [stop(answer, [picture])], [[]])


def result() -> StopsContent:
    shown = control("tour_result", "Show", {"algorithm": "The algorithm", "growth": "Its regret"})
    onward = {
        "": "Drag the settings yourself in the Explorer",
        "compare": "See who wins where",
        "lab": "Test the paper's claims in the Lab",
    }
    return in_parts(shown, [algorithm.whole(), _growth()]) | {"onward": onward}

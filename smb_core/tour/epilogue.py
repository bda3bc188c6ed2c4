"""The steps beyond the paper: our own learners, Staircase and Tracker, and SMB on a map."""

from typing import NamedTuple

from smb_core.experiments.presets import opening_of
from smb_core.experiments.runner import play_experiment
from smb_core.experiments.settings import Settings
from smb_core.games import new_game
from smb_core.stage.window import View
from smb_core.support.formatting import amount
from smb_core.tour import panels
from smb_core.tour.panels import control, regret_bars, stop, stops
from smb_core.tour.payloads import PathsPanel, Stop, StopsContent

_MAP_TIME = 9_999


class Case(NamedTuple):
    label: str
    settings: Settings
    moral: str  # the tests hold each to its picture
    shown: range | None = None  # the rounds of a close view; without one, the whole run is set beside SMB's


_SWITCH = Settings("bandit", adversary="switch")
STAIRCASE_CASES = {
    "market": Case(
        "A market", opening_of("pricing"), "Buyers gain nothing by waiting for a rising price.", range(1000)
    ),
    "trap": Case(
        "The trap",
        Settings("bandit", adversary="trap"),
        "The trap catches UCB2, but not a learner that draws at random.",
        range(400),
    ),
    "switch": Case("A sudden change", _SWITCH, "Halfway through, the best arm jumps, and SMB follows it sooner."),
}
TRACKER_CASES = {
    "switch": Case(
        "A sudden change",
        _SWITCH,
        "Halfway through the game, the best arm jumps. That is a surprise, so Tracker looks around and follows.",
        range(35_000, 60_000),
    ),
    "calm": Case(
        "Steady losses",
        Settings("bandit"),
        "Nothing surprises it, so its laps keep lengthening, and it sweeps the arms ever more rarely.",
        range(25_000),
    ),
    "market": Case(
        "A long, noisy market",
        Settings(adversary="bell", rounds=10**6, k=32),
        "Here it loses to Staircase and UCB2, because it can hold a slightly wrong price for a long lap.",
        range(200_000, 500_000),
    ),
}
_TOWNS = Settings("map", learners="smb,exp3,exp3-batched")
MAP_CASES = {
    "towns": Case("Towns", _TOWNS, "SMB keeps to one town for a while, and Exp3 keeps crossing the country."),
    "square": Case(
        "An even square",
        _TOWNS.replace(layout="square"),
        "With no towns to keep to, SMB does no better than holding Exp3's draws.",
    ),
    "valley": Case(
        "One good town",
        _TOWNS.replace(adversary="valley"),
        "Exp3 still strays, but spends most rounds in that town, and wins by learning faster.",
    ),
}


def _paths(settings: Settings, learner: str, shown: range | None) -> PathsPanel:
    game, unit = new_game(settings), settings.time_unit
    if shown is None:
        title = f"All {settings.rounds:,} {unit}s. Stronger colour: more time spent there."
        return panels.paths(title, game, [learner, "smb"], View(0), 1.5)
    title = f"{unit.capitalize()}s {shown.start + 1:,} to {shown.stop:,}"
    return panels.paths(title, game, [learner], View(shown.start, str(len(shown)), shown.start), 1.5)


def _step(learner: str, rivals: str, cases: dict[str, Case], parameter: str, script: list[str]) -> StopsContent:
    def at(case: Case) -> Stop:
        settings = case.settings.replace(learners=f"{learner},{rivals}")
        result, path = play_experiment(settings).against("moving"), _paths(settings, learner, case.shown)
        if case.settings is _SWITCH:
            path["jump"] = settings.rounds // 2 - (case.shown.start if case.shown else 0)
        own, smb = (amount(result.finals()[name].mean) for name in (learner, "smb"))
        against = " against the best arm of each half" if result.is_moving else ""
        answer = f"{settings.roster[learner].label} has regret {own}{against}, and SMB {smb}. {case.moral}"
        found = stop(answer, [path, regret_bars(result)], settings)
        return found | {"link": f"{found['link']}&rival={learner}&against=moving"}

    game = control(parameter, "Game", {name: case.label for name, case in cases.items()})
    return stops([game], map(at, cases.values()), [[name] for name in script])


def staircase() -> StopsContent:
    return _step("staircase", "smb,ucb2", STAIRCASE_CASES, "tour_game", ["market", "switch"])


def tracker() -> StopsContent:
    return _step("tracker", "smb,staircase,ucb2", TRACKER_CASES, "tour_change", ["switch", "calm", "market"])


def on_a_map() -> StopsContent:
    def at(case: Case) -> Stop:
        result = play_experiment(case.settings)
        smb, exp3 = (amount(result.learners[name].final("movement").mean) for name in ("smb", "exp3"))
        maps = panels.maps(new_game(case.settings), ["smb", "exp3"], _MAP_TIME, 2)
        answer = f"In the whole game SMB pays {smb} for distance, and Exp3 {exp3}. {case.moral}"
        return stop(answer, [maps, regret_bars(result)], case.settings)

    game = control("tour_map", "Map", {name: case.label for name, case in MAP_CASES.items()})
    return stops([game], map(at, MAP_CASES.values()), [[name] for name in MAP_CASES])

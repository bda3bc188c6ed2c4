"""The step beyond the paper: our own learners, Staircase and Tracker, and SMB on a map."""

from collections.abc import Sequence
from typing import NamedTuple

from smb_core.experiments.presets import opening_of
from smb_core.experiments.runner import play_experiment
from smb_core.experiments.settings import Settings
from smb_core.games import new_game
from smb_core.games.data import LossTable
from smb_core.stage.window import View
from smb_core.support.formatting import amount
from smb_core.tour import panels
from smb_core.tour.panels import control, in_parts, regret_bars, stop, stops
from smb_core.tour.payloads import Control, PathsPanel, Stop, StopsContent
from smb_core.tour.worst_found import BUYERS, LOSSES, Found, worst_of

_MAP_TIME = 9_999
_WORST = {"worst": "Worst found"}


class Case(NamedTuple):
    label: str
    settings: Settings
    moral: str  # the tests hold each to its picture
    shown: range | None = None  # the rounds of a close view; without one, the whole run is set beside SMB's
    rivals: str | None = None  # in place of the usual ones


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
    "switch": Case("A jump", _SWITCH, "Halfway through, the best arm jumps, and SMB follows it sooner."),
}
TRACKER_CASES = {
    "switch": Case(
        "A jump", _SWITCH, "The jump is a surprise, so Tracker looks around and follows.", range(35_000, 60_000)
    ),
    "calm": Case(
        "Calm",
        Settings("bandit"),
        "Nothing surprises it, so its laps keep lengthening, and it sweeps the arms ever more rarely.",
        range(25_000),
    ),
    "market": Case(
        "A noisy market",
        Settings(adversary="bell", rounds=10**6, k=32),
        "Here it loses to Staircase and UCB2, because it can hold a slightly wrong price for a long lap.",
        range(200_000, 500_000),
    ),
    "flip": Case(
        "A late flip",
        Settings("bandit", data=LossTable([[0.0, 0.01], [1.0, 0.0]], starts=[0, 0.9]), move_cost=0),
        "With two arms and free moves, even Exp3 beats it. The better arm turns bad during a long lap.",
        range(80_000, 100_000),
        rivals="smb,exp3,staircase",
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
    if settings.data is not None:
        title += ". Grey is worse."
    return panels.paths(title, game, [learner], View(shown.start, str(len(shown)), shown.start), 1.5)


def _labels(cases: dict[str, Case]) -> dict[str, str]:
    return {name: case.label for name, case in cases.items()}


def _menu(parameter: str, label: str, options: dict[str, str], about: str) -> Control:
    return control(parameter, label, options) | {"about": about}


def _played(learner: str, rivals: str, case: Case) -> Stop:
    settings = case.settings.replace(learners=f"{learner},{case.rivals or rivals}")
    result, path = play_experiment(settings), _paths(settings, learner, case.shown)
    against, link = "", f"&rival={learner}"
    if case.settings is _SWITCH:
        path["jump"] = settings.rounds // 2 - (case.shown.start if case.shown else 0)
        result, against = result.against("moving"), " against the best arm of each half"
        link += "&against=moving"
    own, smb = (amount(result.finals()[name].mean) for name in (learner, "smb"))
    answer = f"{settings.roster[learner].label} has regret {own}{against}, and SMB {smb}. {case.moral}"
    found = stop(answer, [path, regret_bars(result)], settings)
    return found | {"link": f"{found['link']}{link}"}


def _worst(learner: str, hostile: Sequence[Found], moral: str) -> Stop:
    worst = worst_of(hostile, ("smb", "staircase", "tracker"), learner)
    staircase, tracker = (amount(worst.regrets[name]) for name in ("staircase", "tracker"))
    answer = f"The worst that we found costs Staircase {staircase}, and Tracker {tracker}. {moral}"
    found = stop(answer, worst.pictures, worst.settings)
    return found | {"link": f"{found['link']}&rival={learner}"}


def _staircase() -> StopsContent:
    about = (
        "**Staircase** makes many of Exp3's draws at once, and plays them in rising order. That is one **lap**, "
        "between dotted lines. As a seller it **rests** before a drop, on the shaded days."
    )
    game = _menu("tour_game", "Game", _labels(STAIRCASE_CASES) | _WORST, about)
    played = [_played("staircase", "smb,ucb2", case) for case in STAIRCASE_CASES.values()]
    worst = _worst(
        "staircase", LOSSES, "Both are well under SMB, and so close that another search could turn their order round."
    )
    return stops([game], [*played, worst], [["market"], ["switch"]])


def _tracker() -> StopsContent:
    about = (
        "**Tracker** is Staircase with a running mean of each arm's loss. Its laps, the arches, lengthen while "
        "all is calm, and a **surprise** shortens them."
    )
    game = _menu("tour_change", "Game", _labels(TRACKER_CASES) | _WORST, about)
    played = [_played("tracker", "smb,staircase,ucb2", case) for case in TRACKER_CASES.values()]
    worst = _worst(
        "tracker",
        BUYERS,
        "So Staircase is the safer seller. Tracker is for games that are mostly calm, on which we tuned it.",
    )
    return stops([game], [*played, worst], [["switch"], ["calm"], ["worst"], ["flip"]])


def _map() -> StopsContent:
    def at(case: Case) -> Stop:
        result = play_experiment(case.settings)
        smb, exp3 = (amount(result.learners[name].final("movement").mean) for name in ("smb", "exp3"))
        maps = panels.maps(new_game(case.settings), ["smb", "exp3"], _MAP_TIME, 2)
        answer = f"In the whole game SMB pays {smb} for distance, and Exp3 {exp3}. {case.moral}"
        return stop(answer, [maps, regret_bars(result)], case.settings)

    about = (
        "The paper's authors later let a move cost any distance. We gather nearby places into **groups**, the "
        "outlines, and those into larger ones. The groups are SMB's subtrees."
    )
    return stops([_menu("tour_map", "Map", _labels(MAP_CASES), about)], map(at, MAP_CASES.values()), [["towns"]])


def beyond() -> StopsContent:
    idea = control("tour_beyond", "Idea", {"staircase": "Staircase", "tracker": "Tracker", "map": "SMB on a map"})
    return in_parts(idea, [_staircase(), _tracker(), _map()])

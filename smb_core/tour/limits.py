"""The step that says when to use SMB, and when not."""

from typing import NamedTuple

from smb_core.experiments.presets import PRESETS
from smb_core.experiments.runner import play_experiment
from smb_core.experiments.settings import Settings
from smb_core.games import new_game
from smb_core.games.bandit import BanditGame
from smb_core.games.roster import ROSTER
from smb_core.stage.window import View
from smb_core.support.estimates import differ
from smb_core.support.formatting import amount
from smb_core.tour import panels
from smb_core.tour.moving import held_regret
from smb_core.tour.panels import bar, control, regret_bars, stop, stops
from smb_core.tour.payloads import Panel, Stop, StopsContent
from smb_core.tour.worst_found import LOSSES, worst_of

_SHORT_HOLD = 4


class Case(NamedTuple):
    label: str
    settings: Settings
    moral: str  # the tests hold each to its numbers


CASES = {
    "trap": Case(
        "A trap",
        Settings("bandit", adversary="trap", k=64),
        "This is what SMB is for. UCB2's path is known in advance, so losses can lie in wait. SMB's is not.",
    ),
    "steady": Case(
        "Steady losses",
        Settings("bandit", adversary="valley", k=64),
        "If the losses hold still, you need no guarantee. Even holding can match SMB, with a shorter hold than ours.",
    ),
    "few-arms": Case(
        "Few arms",
        Settings("bandit", adversary="trap", k=8),
        "With k far below T^⅓, which is 46 here, holding is enough.",
    ),
    "unit-move-cost": Case(
        "All moves cost 1",
        PRESETS["SMB loses: unit move cost"],
        "SMB saves by moving a short way, which is no help here.",
    ),
    "a-needle": Case(
        "One good arm", PRESETS["Exp3's larger η wins: a needle"], "Exp3 beats it by a larger learning rate."
    ),
    "patient-buyers": Case(
        "Patient buyers",
        PRESETS["SMB loses: patient buyers"],
        "Algorithm 2 with Exp3 inside has no guarantee, yet beats SMB on most markets that we can run.",
    ),
    "short-patience": Case(
        "Short patience", PRESETS["SMB loses: short patience"], "Drops cost little here, so learning every day pays."
    ),
}


def _worst() -> Stop:
    worst = worst_of(LOSSES, ("smb", "exp3", "exp3-batched", "ucb2"), "smb")
    answer = (
        f"The worst losses that our search found cost SMB {amount(worst.regrets['smb'])}. Each of these rivals can be "
        "made to pay more. The true worst can be higher."
    )
    return stop(answer, worst.pictures, worst.settings)


def limits() -> StopsContent:
    def at(name: str) -> Stop:
        if name == "worst":
            return _worst()
        _, settings, moral = CASES[name]
        result = play_experiment(settings.replace(learners=[*settings.learners, "ucb2"]))
        found, picture = result.finals(), regret_bars(result)
        ahead = [
            rival for rival in found if found[rival].mean < found["smb"].mean and differ(found[rival], found["smb"])
        ]
        names = [ROSTER[rival].label for rival in sorted(ahead, key=lambda rival: found[rival].mean)]
        if len(names) > 2:
            names = [", ".join(names[:-1]), names[-1]]
        standing = f"behind {' and '.join(names)}" if names else "and leads"
        pictures: list[Panel] = [picture]
        if name == "a-needle":
            equal = play_experiment(PRESETS["SMB beats Exp3 at equal η: a needle"]).finals()["smb"]
            picture["rows"].insert(1, bar("smb", equal.mean, label="SMB, at Exp3's rate"))
        if name == "steady":
            held = held_regret(BanditGame(settings), _SHORT_HOLD).sum()
            picture["rows"].insert(3, bar("exp3-batched", held, label=f"holding for {_SHORT_HOLD}"))
        if name == "trap":
            title = "The first 300 rounds. The loss is in the grey cells."
            paths = panels.paths(title, new_game(settings), ("ucb2", "smb"), View(0, "300"), 1.5)
            paths["trap"] = panels.arms_played(paths["rows"][0], paths["rounds"]).tolist()
            pictures.insert(0, paths)
        return stop(f"SMB has regret {amount(found['smb'].mean)}, {standing}. {moral}", pictures, result.settings)

    labels = {name: case.label for name, case in CASES.items()}
    options = {"trap": labels["trap"], "worst": "Worst found"} | labels
    script = [["trap"], ["worst"], ["steady"], ["few-arms"], ["patient-buyers"]]
    return stops([control("tour_scene", "Game", options)], map(at, options), script)

"""The worst losses and buyers that `find_worst_case` has found. The tour replays them, since a search takes long."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from smb_core.experiments.runner import play_experiment
from smb_core.experiments.settings import Settings
from smb_core.games import new_game
from smb_core.games.data import BuyerPhases, LossTable
from smb_core.stage.window import View
from smb_core.support.formatting import amount
from smb_core.tour import panels
from smb_core.tour.payloads import Panel

_ARMS = 64


class Found(NamedTuple):
    name: str
    story: str
    settings: Settings


def _losses(*phases: tuple[float, float, Mapping[int, float]]) -> Settings:
    """Each phase has its start, the usual loss, and the arms that have another."""
    rows = [[apart.get(arm, usual) for arm in range(_ARMS)] for _, usual, apart in phases]
    return Settings("bandit", data=LossTable(rows, starts=[start for start, _, _ in phases]))


_JUMPING = BuyerPhases(
    [[0.0, 0.125], [1.0, 1.0], [0.499, 0.499], [0.999, 0.999], [0.937, 0.937]],
    shares=0.97,
    starts=[0, 0.104, 0.584, 0.606, 0.819],
)
LOSSES = (
    Found(
        "late needle", "one arm is a bit better, then far better", _losses((0, 1, {61: 0.81}), (0.77, 0.93, {61: 0}))
    ),
    Found("faint needle", "one arm is barely better", _losses((0, 1, {15: 0.95}))),
    Found(
        "late feint",
        "one arm is briefly the worst, then the best",
        _losses((0, 1, {}), (0.843, 1, {25: 0.99}), (0.862, 0, {25: 1}), (0.869, 1, {25: 0})),
    ),
    Found(
        "late collapse",
        "half the arms turn bad, then all but one",
        _losses(
            (0, 0.6, dict.fromkeys(range(2, _ARMS, 2), 0.606)),
            (0.14, 0.6, {}),
            (0.842, 1, dict.fromkeys(range(0, _ARMS, 2), 0)),
            (0.921, 1, {0: 0}),
        ),
    ),
    Found("trap", "the loss lies wherever UCB2 will be", Settings("bandit", adversary="trap", k=_ARMS)),
)
BUYERS = (
    Found(
        "late slip",
        "most would pay 1, later only 0.999",
        Settings(data=BuyerPhases([[1, 0.999], [0.999, 0.999]], shares=0.94, starts=[0, 0.729])),
    ),
    Found("near miss", "all would pay just under a price", Settings(data=BuyerPhases([[0.812, 0.812]], waits=False))),
    Found("jumpy market", "the buyers' values jump four times", Settings(data=_JUMPING)),
)


class Worst(NamedTuple):
    regrets: dict[str, float]  # each learner's greatest
    settings: Settings  # of the shown learner's
    pictures: list[Panel]


def worst_of(hostile: Sequence[Found], learners: Sequence[str], shown: str) -> Worst:
    """Every learner meets every one of them."""
    finals = {one.name: play_experiment(one.settings.replace(learners=learners)).finals() for one in hostile}

    def worst_for(learner: str) -> Found:
        return max(hostile, key=lambda one: finals[one.name][learner].mean)

    names = {learner: worst_for(learner).name for learner in learners}
    regrets = {learner: finals[name][learner].mean for learner, name in names.items()}
    rows = [panels.bar(one, regret, text=f"{amount(regret)}, {names[one]}") for one, regret in regrets.items()]
    name, story, settings = worst_for(shown)
    settings = settings.replace(learners=learners)
    game = new_game(settings)
    sizes = f"{settings.arms} {game.words.action}s and {settings.rounds:,} {settings.time_unit}s"
    pictures: list[Panel] = [
        panels.paths(f"A {name}: {story}. Grey is worse.", game, [shown], View(0), 1.3),
        panels.bars(f"Each one's worst regret found, with {sizes}", rows),
    ]
    return Worst(regrets, settings, pictures)

"""Headings and captions that the Explorer and its exported page share."""

from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings
from smb_core.formatting import counted
from smb_core.games.roster import ROSTER

_COSTS = {
    "tree": "the width of the smallest subtree over both ends",
    "line": "the distance between its ends",
    "unit": "1",
}


def paths(settings: Settings, thinned: bool) -> tuple[str, str]:
    text = "The first seed's run."
    if settings.game == "continuum":
        text += " The greyer the ground, the higher the loss."
    if thinned:
        text += " Where moves are too many to draw, the pale line keeps the farthest jumps and dots sample the run."
    return {"pricing": "Price paths", "bandit": "Arm paths", "continuum": "Paths over the losses"}[settings.game], text


def switches(result: Result) -> tuple[str, str]:
    text = "How often the action leaves its subtree of 2ᵈ leaves. The bound is SMB's."
    if result.settings.game == "pricing":
        text += " Counted per round of the learner, not per day: a seller in blocks draws once in about four blocks."
    if any((found.switch_rate.max(axis=0) == 0).any() for found in result.learners.values()):
        text += " A level with no switch has no point."
    return "Switch frequency per level", text


def regret(settings: Settings) -> tuple[str, str]:
    spread = (
        f"Mean of {counted(settings.seeds, 'seed')}, with 95% bands."
        if settings.seeds > 1
        else "One seed, so no bands."
    )
    if settings.game == "pricing":
        return "Cumulative regret", f"Revenue lost against the best fixed price in hindsight. {spread}"
    against = f"the best fixed {settings.rules.words.action} in hindsight"
    return "Cumulative regret", f"Loss above {against}, plus movement: a move costs {_COSTS[settings.metric]}. {spread}"


def leader_colour(result: Result) -> str:
    return ROSTER[min(result.learners, key=lambda name: result.learners[name].final().mean)].colour


def tree_pair(settings: Settings, rival: str) -> tuple[str, ...]:
    """The first learner, which is SMB if it plays, and one other."""
    first, *others = settings.learners
    return (first, rival if rival in others else others[0]) if others else (first,)


def verdict_key(settings: Settings) -> str:
    return f"{settings.rules.explain_regret(settings)} ± is a 95% interval."

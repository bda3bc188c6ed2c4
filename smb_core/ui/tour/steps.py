"""The tour's steps. Each draws one control and one picture, and gives an answer computed from what it shows."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from smb_core import theory
from smb_core.charts.experiment import regret_chart
from smb_core.charts.market import parts_chart
from smb_core.charts.paths import path_chart
from smb_core.charts.sweeps import scaling_chart
from smb_core.charts.trees import draw_tree
from smb_core.experiments.one_round import OneRound
from smb_core.experiments.presets import PRESETS
from smb_core.experiments.settings import Settings
from smb_core.formatting import amount, percent_change
from smb_core.stage.film import record
from smb_core.stage.window import View, window_for
from smb_core.sweeps.plans import Scaling, horizons
from smb_core.tree import Tree
from smb_core.ui import controls
from smb_core.ui.cache import game_for, result_for
from smb_core.ui.compare.sweeping import live_sweep
from smb_core.ui.page import chart
from smb_core.ui.round.walkthrough import before_and_after
from smb_core.ui.state import State
from smb_core.ui.tour.trees import trees_only
from smb_core.ui.views import LOSING_SCENES

Scene = tuple[str, Settings | None]  # the answer, and the experiment behind it

_VALLEYS = Settings("bandit", k=32, rounds=20_000, learners="smb,exp3")
_EIGHT_ARMS = np.array([0.1, 0.15, 0.1, 0.15, 0.1, 0.2, 0.1, 0.1])


@dataclass(frozen=True)
class TourStep:
    name: str
    question: str
    setup: str
    control: Callable[[State], None]
    show: Callable[[State], Scene]


def _picture(figure: go.Figure, name: str) -> None:
    chart(figure.update_layout(height=440, legend={"y": 1.07} if figure.layout.xaxis.domain else {}), name, name)


def _moving(state: State) -> Scene:
    settings = _VALLEYS.replace(learners="exp3", metric=state["tour_metric"])
    result = result_for(settings)
    _picture(regret_chart(result), "tour_moving")
    loss, movement = (amount(result.learners["exp3"].final(part).mean) for part in ("loss_regret", "movement"))
    return f"Exp3 gives up {loss} by playing worse arms, and pays {movement} for moving between arms.", settings


def _hopping(state: State) -> Scene:
    settings = _VALLEYS.replace(tilt=state["tour_tilt"])
    game = game_for(settings)
    window = window_for(game, "smb", View(settings.rounds, "200"))
    films = {name: record(game, name, window) for name in settings.learners}
    _picture(path_chart(game, settings.roster, window, films), "tour_hopping")
    smb, exp3 = (found.switch_rate[:, -1].mean() for found in result_for(settings).learners.values())
    return f"Over the whole game, Exp3 crosses the middle in {exp3:.1%} of rounds, and SMB in {smb:.1%}.", settings


def _tree(state: State) -> Scene:
    settings = _VALLEYS.replace(k=state["tour_k"], learners="smb")
    trees_only(settings)
    tree = settings.tree
    return (
        f"With {settings.arms} arms, a move within a pair of leaves costs {tree.level_costs()[1]:.3g} and one across "
        "the root costs 1. SMB can afford to move often low in the tree if it rarely moves high.",
        settings,
    )


def _lazy(state: State) -> Scene:
    level = state["tour_draw"]
    _picture(draw_tree(_EIGHT_ARMS, 5, level).update_traces(textfont={"size": 20}), "tour_lazy")
    reach = f"it moves among {2**level} leaves, at a cost of at most "
    outcome = f"{reach}{Tree(8).level_costs()[level]:g}" if level else "it stays where it is, at no cost"
    return f"SMB picks level {level} in {theory.level_law(3)[level]:.1%} of rounds, and then {outcome}.", None


def _rebalancing(state: State) -> Scene:
    level = state["tour_update"]
    shown = OneRound(Tree(8), 0.05, _EIGHT_ARMS, None, 3, 5, 1.0, level)
    before_and_after(shown)
    smb, exp3 = (
        percent_change(shown.path_mass(2, p) / shown.path_mass(2) - 1) for p in (shown.step.p_next, shown.exp3_next)
    )
    own = (
        f"SMB's changes it by {smb}, as the whole tree will be redrawn" if smb else "SMB's leaves it exactly as it was"
    )
    return f"Exp3's update changes the right half's probability by {exp3}. {own}.", None


def _patience(state: State) -> Scene:
    settings = Settings(patience=state["tour_patience"], learners="smb,exp3")
    result = result_for(settings)
    _picture(parts_chart(result), "tour_patience")
    smb, exp3 = (amount(found.final("patience_regret").mean) for found in result.learners.values())
    cost = f"Patience (discounts, less sales won by waiting) costs Exp3 {exp3} and SMB {smb}."
    return f"{cost} {result.verdict}", settings


def _rates(state: State) -> Scene:
    plan = Scaling(Settings("bandit", learners="smb,exp3"), "rounds", horizons(state["tour_longest"]))
    result = live_sweep(plan, lambda so_far, tag: _picture(scaling_chart(so_far), f"tour_rates{tag}"))
    if not result.complete:
        return "Resume the sweep to see the answer.", None
    smb, exp3 = result.fits().values()
    return (
        f"Exp3's regret grows with slope {exp3.exponent:.2f}, and SMB's with {smb.exponent:.2f} "
        f"({smb.last_slope:.2f} at the end). The theorem promises ⅔ plus a logarithm's share, which fades slowly.",
        plan.settings.replace(k="auto", rounds=plan.values[-1]),
    )


def _losing(state: State) -> Scene:
    settings = PRESETS[LOSING_SCENES[state["tour_scene"]]]
    result = result_for(settings)
    _picture(regret_chart(result), "tour_losing")
    return result.verdict, settings


STEPS = (
    TourStep(
        "Moving",
        "Why does moving cost?",
        "A learner picks one of $k$ arms each round and sees only that arm's loss. Changing a price or a machine's "
        "setting is not free, so its **regret** is its loss above the best fixed arm's, plus a charge for each move. "
        "Exp3, the classic learner, ignores the charge.",
        lambda state: controls.view(state, "tour_metric"),
        _moving,
    ),
    TourStep(
        "Exp3",
        "Why does Exp3 pay so much?",
        "Exp3 draws afresh every round. When two distant arms are equally good, it keeps hopping between them. "
        "Here are the last 200 rounds, beside the Slowly Moving Bandit (SMB). Break the tie and see.",
        lambda state: controls.view(state, "tour_tilt"),
        _hopping,
    ),
    TourStep(
        "The tree",
        "What is the tree for?",
        "SMB hangs the arms on a binary tree and tracks each subtree's total probability, its **marginal**. "
        "A move costs the width of the smallest subtree over both ends. Press play.",
        lambda state: controls.view(state, "tour_k", stops=(2, 4, 8, 16, 32, 64)),
        _tree,
    ),
    TourStep(
        "Lazy sampling",
        "How can a random learner stay put?",
        "After round $t$, SMB picks a level $d_t$, each half as likely as the one below, and redraws only inside "
        "the subtree at that level. It has just played leaf 5; each cell shows the chance of landing there next.",
        lambda state: controls.view(state, "tour_draw"),
        _lazy,
    ),
    TourStep(
        "Rebalancing",
        "Why is it fair to keep the old subtree?",
        "Keeping a subtree is as good as drawing it again only if its probability has not changed. So SMB's update "
        "leaves every marginal from level $d_t$ up as it was. Here leaf 5 has just lost 1, at learning rate η = 0.05.",
        lambda state: controls.view(state, "tour_update"),
        _rebalancing,
    ),
    TourStep(
        "Buyers",
        "What has this to do with prices?",
        "A buyer who can wait τ̄ days pays the lowest price in that time, so every price drop is a cost of moving. "
        "Regret has three parts: the **grid** of prices, **learning** the best one, and buyers' **patience**.",
        lambda state: controls.view(state, "tour_patience", stops=(0, 1, 2, 5, 10, 20, 40)),
        _patience,
    ),
    TourStep(
        "Rates",
        "How fast does regret grow?",
        "On log axes, regret that grows like $T^a$ in the number of rounds $T$ is a line of slope $a$. "
        "At slope 1 the cost per round never falls. This is the game with two valleys, with ${k = T^{1/3}}$ arms.",
        lambda state: controls.view(state, "tour_longest", stops=(2**12, 2**15, 2**18, 2**21)),
        _rates,
    ),
    TourStep(
        "Limits",
        "Where does SMB lose?",
        "Its guarantee is about the worst case and long games. It pays for its calm by learning more slowly, "
        "which is wasted where moving is cheap, where Exp3 soon settles, or where short moves cost as much as long.",
        lambda state: controls.view(state, "tour_scene"),
        _losing,
    ),
)

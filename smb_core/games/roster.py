"""Who can play. One entry here gives a learner its flag, its control, its colour and its contract tests."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from typing import Any

from numpy.random import SeedSequence

from smb_core import theory
from smb_core.adversaries.environment import Environment
from smb_core.games.settings import GameSettings, PricingSettings
from smb_core.games.starters import OnLosses as _OnLosses
from smb_core.games.starters import Own, Selling
from smb_core.geometry import Geometry
from smb_core.learners import laps, tsallis, wrong
from smb_core.learners.base import CompiledLearner
from smb_core.learners.batched import BatchedExp3
from smb_core.learners.exp3 import Exp3
from smb_core.learners.group_smb import GroupSMB
from smb_core.learners.run import Run
from smb_core.learners.smb import SMB
from smb_core.learners.staircase import Staircase
from smb_core.learners.stay import Stay
from smb_core.learners.tracker import Tracker
from smb_core.learners.tsallis import TsallisSwitch
from smb_core.learners.ucb2 import UCB2
from smb_core.own.code import OwnCode
from smb_core.own.folder import OWN_CODE_LOCK
from smb_core.pricing.buyers import Buyers
from smb_core.pricing.sellers import MarketRun
from smb_core.tree import Tree

_WRONG_COLOUR = "#B8860B"
# Magenta, olive and brick: far from the roster's colours and the stage's marks, and legible on both backgrounds.
_OWN_LOOKS = (("#AF05B4", "triangle-left"), ("#696446", "triangle-right"), ("#9B5041", "hexagon"))
_OWN_EFFORT = 30  # compiled rounds that take as long as one in Python


@dataclass(frozen=True)
class Registration:
    name: str
    label: str
    colour: str  # from Okabe and Ito's colour-blind-safe palette while it lasts; marks tell the rest apart
    mark: str  # one of Plotly's symbols, which the stage draws too
    summary: str
    on_losses: Callable[[GameSettings, Environment, SeedSequence, Geometry | None], Run] | None = None
    on_buyers: Callable[[GameSettings, Buyers, SeedSequence], MarketRun] | None = None
    by_default: bool = False  # for no more than now, or programs that name no learners would get other results
    full_name: str = ""
    wrong: bool = False  # one of the lab's controls, offered only from there
    ours: bool = False  # this project's own work, which nobody outside has reviewed
    baseline: bool = False  # it never learns, so it plays only when named
    gives_way: bool = False  # to a user's learner of its name, which every new one must
    lazy: bool = False  # it draws a level d_t each round, and notes it in its trace
    rate: str | None = "rival_eta_scale"  # the setting that scales its η, if it has one
    grid: str = "k"  # the setting that gives its number of actions
    effort: Callable[[GameSettings], int] = lambda settings: 1  # one of its rounds, in SMB's
    lock: AbstractContextManager[Any] = field(default_factory=nullcontext)  # held while one of its runs plays


def _smb(settings: GameSettings, seed: SeedSequence) -> CompiledLearner:
    tree = settings.tree
    if tree.uneven:
        return GroupSMB(tree, settings.smb_eta, seed)
    return SMB(settings.arms, settings.smb_eta, seed, stretch=tree.stretch)


def _patience(settings: GameSettings) -> int:
    return PricingSettings.of(settings).patience


def _exp3_rate(settings: GameSettings, arms: int, rounds: float) -> float:
    return settings.rival_eta_scale * theory.exp3_rate(arms, rounds)


def _exp3(settings: GameSettings, seed: SeedSequence) -> Exp3:
    return Exp3(settings.arms, _exp3_rate(settings, settings.arms, settings.rounds), seed)


def _exp3_for_blocks(settings: GameSettings, seed: SeedSequence) -> Exp3:
    return Exp3(settings.arms, _exp3_rate(settings, settings.arms, settings.learning_rounds), seed)


def _exp3_for_epochs(settings: GameSettings, seed: SeedSequence) -> Exp3:
    pricing = PricingSettings.of(settings)
    prices, epochs = pricing.epoch_arms, -(-settings.rounds // pricing.epoch)
    return Exp3(prices, _exp3_rate(settings, prices, epochs), seed)


def _batched(settings: GameSettings, seed: SeedSequence) -> BatchedExp3:
    length = theory.batch_length(settings.arms, settings.rounds)
    eta = _exp3_rate(settings, settings.arms, -(-settings.rounds // length))
    return BatchedExp3(settings.arms, eta, seed, length=length)


def _wrong_smb(name: str, label: str, code: int, summary: str) -> Registration:
    def learner(settings: GameSettings, seed: SeedSequence) -> CompiledLearner:
        tree = settings.tree if settings.tree.uneven else Tree(settings.arms)  # never stretched
        return wrong.WrongSMB(code, tree, settings.smb_eta, seed)

    return Registration(
        f"smb-{name}",
        label,
        _WRONG_COLOUR,
        ("hexagon", "triangle-left", "triangle-right")[code - 1],
        f"A wrong SMB: {summary}",
        on_losses=_OnLosses(learner),
        on_buyers=Selling("blocks", learner),
        wrong=True,
        lazy=True,
        rate="eta_scale",
        effort=lambda settings: 1 + settings.arms // 8,
    )


def _wrong_staircase(name: str, label: str, code: int, summary: str) -> Registration:
    def learner(settings: GameSettings, seed: SeedSequence) -> Staircase:
        return Staircase.selling(settings.arms, _patience(settings), seed, code)

    mark = ("triangle-left", "triangle-right")[code - 1]
    return Registration(
        f"staircase-{name}",
        label,
        _WRONG_COLOUR,
        mark,
        f"A wrong Staircase: {summary}",
        on_buyers=Selling("daily", learner),
        wrong=True,
        rate=None,
    )


ROSTER = {
    registration.name: registration
    for registration in (
        Registration(
            "smb",
            "SMB",
            "#1683C9",
            "circle",
            "It redraws only inside a random subtree, usually a small one.",
            on_losses=_OnLosses(_smb),
            on_buyers=Selling("blocks", _smb),
            by_default=True,
            full_name="Slowly Moving Bandit",
            lazy=True,
            rate="eta_scale",
        ),
        Registration(
            "exp3",
            "Exp3",
            "#D55E00",
            "square",
            "The classic bandit learner: it redraws from all actions every round.",
            on_losses=_OnLosses(_exp3),
            on_buyers=Selling("daily", _exp3),
            by_default=True,
        ),
        Registration(
            "exp3-blocks",
            "Exp3 in blocks",
            "#009E73",
            "diamond",
            "SMB's schedule of blocks, with Exp3 choosing the prices.",
            on_buyers=Selling("blocks", _exp3_for_blocks),
            by_default=True,
        ),
        Registration(
            "exp3-batched",
            "Batched Exp3",
            "#CC79A7",
            "diamond",
            "Exp3 that holds each arm for about (T/k)^⅓ rounds.",
            on_losses=_OnLosses(_batched),
            by_default=True,
        ),
        Registration(
            "exp3-epochs",
            "Exp3 in epochs",
            "#E69F00",
            "triangle-up",
            "The earlier approach: a coarse grid, and each price held for a long epoch.",
            on_buyers=Selling("epochs", _exp3_for_epochs),
            grid="epoch_prices",
        ),
        Registration(
            "staircase",
            "Staircase",
            "#6F9A1B",
            "pentagon",
            "It plays its draws in order, lap by lap. Our own work, unreviewed.",
            on_losses=_OnLosses(lambda settings, seed: Staircase(settings.arms, seed)),
            on_buyers=Selling(
                "daily", lambda settings, seed: Staircase.selling(settings.arms, _patience(settings), seed)
            ),
            ours=True,
            rate=None,
        ),
        Registration(
            "tracker",
            "Tracker",
            "#8448FC",
            "cross",
            "It plays in laps, which lengthen until a surprise. Our own work, unreviewed.",
            on_losses=_OnLosses(lambda settings, seed: Tracker(settings.arms, seed)),
            on_buyers=Selling(
                "daily", lambda settings, seed: Tracker.selling(settings.arms, _patience(settings), seed)
            ),
            ours=True,
            rate=None,
        ),
        Registration(
            "ucb2",
            "UCB2",
            "#D6336C",
            "triangle-down",
            "It holds the most promising action ever longer, and is never random.",
            on_losses=_OnLosses(lambda settings, seed: UCB2(settings.arms)),
            on_buyers=Selling("daily", lambda settings, seed: UCB2(settings.arms, _patience(settings))),
            rate=None,
        ),
        Registration(
            "tsallis-switch",
            "Tsallis-Switch",
            "#12A5A5",
            "triangle-up",
            "It redraws from all actions, but in blocks that keep growing. It is tuned as if every move cost 1.",
            on_losses=_OnLosses(lambda settings, seed: TsallisSwitch(settings.arms, settings.rival_eta_scale, seed)),
            effort=lambda settings: tsallis.effort(settings.arms, settings.rounds),
        ),
        Registration(
            "stay",
            "Stay",
            "#7D8594",
            "hexagon",
            "It picks one action at random, and never moves or learns.",
            on_losses=_OnLosses(lambda settings, seed: Stay(settings.arms, seed)),
            on_buyers=Selling("daily", lambda settings, seed: Stay(settings.arms, seed)),
            baseline=True,
            gives_way=True,
            rate=None,
        ),
        _wrong_smb("no-rebalancing", "No rebalancing", wrong.NO_REBALANCING, "it updates as Exp3 does."),
        _wrong_smb("uniform-mixing", "Uniform mixing", wrong.UNIFORM_MIXING, "it mixes every update with uniform."),
        _wrong_smb("eager-sampling", "Eager sampling", wrong.EAGER_SAMPLING, "it draws from the whole tree."),
        _wrong_staircase("no-rotation", "No rotation", laps.NO_ROTATION, "every lap starts at the bottom."),
        _wrong_staircase("no-rests", "No rests", laps.NO_RESTS, "it drops straight after its top lesson."),
    )
}


def own_registration(code: OwnCode, index: int) -> Registration:
    taken = any(code.name.casefold() == registration.label.casefold() for registration in ROSTER.values())
    return Registration(
        code.name,
        f"Your {code.name}" if taken else code.name,
        *_OWN_LOOKS[index % len(_OWN_LOOKS)],
        "Your own code.",
        on_losses=None if code.only_sells else Own(code).on_losses,
        on_buyers=Own(code).on_buyers,
        rate="eta_scale",
        effort=lambda settings: _OWN_EFFORT,
        lock=OWN_CODE_LOCK,
    )

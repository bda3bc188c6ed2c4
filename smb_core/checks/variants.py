"""What the lab can check: SMB, Staircase, Tracker, and wrong versions of each as controls."""

from dataclasses import dataclass

import numpy as np

from smb_core.fields import Choice
from smb_core.learners import laps, printed
from smb_core.learners.wrong import EAGER_SAMPLING, NO_REBALANCING, REAL, UNIFORM_MIXING
from smb_core.support.arrays import Bools, Floats, Ints
from smb_core.tree import Tree


@dataclass(frozen=True)
class Variant:
    code: int
    label: str
    change: str
    caught_by: tuple[str, ...] = ()
    why: str = ""
    roster_name: str | None = None  # if it is wrong, and can be watched on the stage
    family: str = "smb"
    changed_step: str | None = None  # of Algorithm 1, by the name of its claim


_UNROTATED = "Low arms are only ever tested early in a lap and high arms late, so a change within the lap misleads it."
VARIANTS = {
    "smb": Variant(REAL, "SMB itself", "The compiled learner that the Explorer uses."),
    "no-rebalancing": Variant(
        NO_REBALANCING,
        "No rebalancing",
        "Lazy sampling with Exp3's plain update.",
        ("marginals", "inverse_weight"),
        "The update moves the marginals that the next draw takes as frozen, "
        "so the arm stays in subtrees whose probability has already fallen.",
        "smb-no-rebalancing",
        changed_step="update",
    ),
    "uniform-mixing": Variant(
        UNIFORM_MIXING,
        "Uniform mixing",
        "After each update, a share min(kη, ½) of the probability is spread evenly.",
        ("marginals",),
        "Mixing pulls every marginal towards uniform in every round, the frozen ones included.",
        "smb-uniform-mixing",
        changed_step="update",
    ),
    "eager-sampling": Variant(
        EAGER_SAMPLING,
        "Eager sampling",
        "SMB's update, but each arm is drawn afresh from the whole of p.",
        ("switching",),
        "Frozen marginals alone do not hold the arm still: a fresh draw crosses the tree as often as Exp3's.",
        "smb-eager-sampling",
        changed_step="draw",
    ),
    "staircase": Variant(
        laps.REAL,
        "Staircase itself",
        "This project's own seller, whose argument has had no outside review.",
        family="staircase",
    ),
    "no-rotation": Variant(
        laps.NO_ROTATION,
        "No rotation",
        "Every lap starts from its lowest arm.",
        ("lesson_law", "unbiased"),
        _UNROTATED,
        "staircase-no-rotation",
        "staircase",
    ),
    "no-rests": Variant(
        laps.NO_RESTS,
        "No rests",
        "The price drops straight after the highest lesson.",
        ("clean_lessons",),
        "Those lessons' buyers wait for the drop, so high prices are judged by what was paid at low ones.",
        "staircase-no-rests",
        "staircase",
    ),
    "tracker": Variant(
        laps.REAL,
        "Tracker itself",
        "This project's own learner, whose argument has had no outside review.",
        family="tracker",
    ),
    "tracker-no-rotation": Variant(
        laps.NO_ROTATION,
        "No rotation",
        "Every lap starts from its lowest arm.",
        ("unbiased",),
        _UNROTATED,
        family="tracker",
    ),
    "ignores-gap": Variant(
        laps.IGNORES_GAP,
        "Ignores the gap",
        "Laps lengthen however large Δ has grown.",
        ("lap_lengths",),
        "Its laps stay long after they have proved costly, so an adversary could make it pay for one again and again.",
        family="tracker",
    ),
    "always-follows": Variant(
        laps.ALWAYS_FOLLOWS,
        "Always follows",
        "It plays the advice, whatever weight AdaHedge gives the adviser.",
        ("wrong_adviser",),
        "The adviser has no guarantee of its own, so a wrong one keeps it on the worst arm.",
        family="tracker",
    ),
}
VARIANT = Choice(
    "variant",
    "Break it",
    "Run the same checks on a wrong algorithm.",
    "smb",
    {name: variant.label for name, variant in VARIANTS.items()},
)


def step_many(
    code: int, p: Floats, arm: Ints, loss: Floats, level: Ints, eta: float, tree: Tree | None = None
) -> tuple[Floats, Bools]:
    """The next distribution and the truncated rounds, for one game per row: `learners/wrong.py` as printed."""
    if code == NO_REBALANCING:
        p_next = printed.reweigh(p, printed.importance_weighted(p, arm, loss), eta)
        return np.maximum(p_next, 1e-100), np.zeros(len(p), bool)  # kept above 0, as there
    p_next, _, truncated = printed.step_many(p, arm, loss, level, eta, tree)
    if code == UNIFORM_MIXING:
        share = min(p.shape[1] * eta, 0.5)
        p_next = (1 - share) * p_next + share / p.shape[1]
    return p_next, truncated

"""Three wrong algorithms, as controls for the checks. Each is defined here twice: on vectors, and compiled."""

import math
from dataclasses import dataclass

import numpy as np

from smb_core.arrays import Bools, Floats, Ints
from smb_core.compiling import kernel
from smb_core.fields import Choice
from smb_core.learners import printed, smb
from smb_core.learners.smb import SMBState

REAL, NO_REBALANCING, UNIFORM_MIXING, EAGER_SAMPLING = range(4)


@dataclass(frozen=True)
class Variant:
    code: int
    label: str
    change: str
    caught_by: tuple[str, ...] = ()
    why: str = ""


VARIANTS = {
    "smb": Variant(REAL, "SMB itself", "The compiled learner that the Explorer uses."),
    "no-rebalancing": Variant(
        NO_REBALANCING,
        "No rebalancing",
        "Lazy sampling with Exp3's plain update.",
        ("marginals", "inverse_weight"),
        "The update moves the marginals that the next draw takes as frozen, "
        "so the arm stays in subtrees whose probability has already fallen.",
    ),
    "uniform-mixing": Variant(
        UNIFORM_MIXING,
        "Uniform mixing",
        "After each update, a share min(kη, ½) of the probability is spread evenly.",
        ("marginals",),
        "Mixing pulls every marginal towards uniform in every round, the frozen ones included.",
    ),
    "eager-sampling": Variant(
        EAGER_SAMPLING,
        "Eager sampling",
        "SMB's update, but each arm is drawn afresh from the whole of p.",
        ("switching",),
        "Frozen marginals alone do not hold the arm still: a fresh draw crosses the tree as often as Exp3's.",
    ),
}
VARIANT = Choice(
    "variant",
    "Break it",
    "Run the same checks on a wrong algorithm.",
    "smb",
    {name: variant.label for name, variant in VARIANTS.items()},
)


def step_many(code: int, p: Floats, arm: Ints, loss: Floats, level: Ints, eta: float) -> tuple[Floats, Bools]:
    """The next distribution and the truncated rounds, for one game per row."""
    if code == NO_REBALANCING:
        return printed.reweigh(p, printed.importance_weighted(p, arm, loss), eta), np.zeros(len(p), bool)
    p_next, _, truncated = printed.step_many(p, arm, loss, level, eta)
    if code == UNIFORM_MIXING:
        share = min(p.shape[1] * eta, 0.5)
        p_next = (1 - share) * p_next + share / p.shape[1]
    return p_next, truncated


@kernel
def draw(code: int, state: SMBState, u: float) -> tuple[int, float]:
    if code == EAGER_SAMPLING:
        state.cursor[smb.LEVEL] = state.depth
    return smb.draw(state, u)


@kernel
def learn(code: int, state: SMBState, arm: int, chance: float, loss: float, u: float, nodes: Floats) -> int:
    """`nodes` is scratch space for the marginals."""
    leaves = 1 << state.depth
    if code == NO_REBALANCING:
        state.cursor[smb.LEVEL] = level = smb.level_from(u, state.depth)
        smb.write_marginals(state, nodes)
        # Kept above 0: an arm that is stuck in its subtree can be charged until it underflows.
        nodes[leaves + arm] = max(chance * math.exp(-state.eta * loss / chance), 1e-100)
        _adopt(state, nodes)
        return smb.pack_note(arm, False, level)
    note = smb.learn(state, arm, chance, loss, u)
    if code == UNIFORM_MIXING:
        share = min(leaves * state.eta, 0.5)
        smb.write_marginals(state, nodes)
        for leaf in range(leaves, 2 * leaves):
            nodes[leaf] = (1 - share) * nodes[leaf] + share / leaves
        _adopt(state, nodes)
    return note


@kernel
def _adopt(state: SMBState, nodes: Floats) -> None:
    """Make the learner hold the weights in the leaves of `nodes`, normalised."""
    for node in range((1 << state.depth) - 1, 0, -1):
        nodes[node] = nodes[2 * node] + nodes[2 * node + 1]
        state.q[2 * node] = nodes[2 * node] / nodes[node]
        state.q[2 * node + 1] = nodes[2 * node + 1] / nodes[node]
    for level in range(state.depth - 1, -1, -1):
        state.density[level] = state.density[level + 1] * 2 * state.q[state.cursor[smb.NODE] >> level]
        state.headroom[level] = min(state.headroom[level + 1], state.density[level])

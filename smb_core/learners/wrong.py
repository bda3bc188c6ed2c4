"""Three wrong SMBs, compiled for either tree: controls for the lab's checks, which can also be watched on the stage."""

import math
from typing import Any, NamedTuple

import numpy as np

from smb_core.learners import group_smb, smb
from smb_core.learners.base import CompiledLearner, Seed, draw, learn, register_kernels
from smb_core.learners.group_smb import GroupState
from smb_core.learners.smb import SMBState
from smb_core.support.arrays import Floats, Ints
from smb_core.support.compiling import kernel
from smb_core.support.dispatch import by_state
from smb_core.tree import Tree

REAL, NO_REBALANCING, UNIFORM_MIXING, EAGER_SAMPLING = range(4)


class WrongState(NamedTuple):
    inner: Any  # an `SMBState`
    nodes: Floats  # scratch space for the marginals
    leaf_nodes: Ints
    code: int


class WrongGroupState(WrongState):
    """Around a `GroupState`. `select` and `update` need each class of state to have fields of one type."""


@kernel
def _set_binary_level(state: SMBState, level: int) -> int:
    state.cursor[smb.LEVEL] = level
    return state.cursor[smb.NODE] - (1 << state.depth)


@kernel
def _set_group_level(state: GroupState, level: int) -> int:
    state.level[0] = level
    return state.shape.below[state.path[0]]


@kernel
def _adopt_binary(state: SMBState, nodes: Floats) -> None:
    for node in range((1 << state.depth) - 1, 0, -1):
        nodes[node] = nodes[2 * node] + nodes[2 * node + 1]
        state.q[2 * node] = nodes[2 * node] / nodes[node]
        state.q[2 * node + 1] = nodes[2 * node + 1] / nodes[node]
    for level in range(state.depth - 1, -1, -1):
        state.density[level] = state.density[level + 1] * 2 * state.q[state.cursor[smb.NODE] >> level]
        state.headroom[level] = min(state.headroom[level + 1], state.density[level])


@kernel
def _adopt_group(state: GroupState, nodes: Floats) -> None:
    for pair in range(len(nodes) // 2 - 1, 0, -1):
        nodes[state.shape.parent[pair]] = total = nodes[2 * pair] + nodes[2 * pair + 1]
        state.q[2 * pair], state.q[2 * pair + 1] = nodes[2 * pair] / total, nodes[2 * pair + 1] / total
    for level in range(state.depth - 1, -1, -1):
        state.mass[level] = nodes[state.path[level]] / nodes[1]
        state.headroom[level] = min(state.headroom[level + 1], state.mass[level] / (1 << level))


restart = by_state({SMBState: smb.restart, GroupState: group_smb.restart})
write_marginals = by_state({SMBState: smb.write_marginals, GroupState: group_smb.write_marginals})
# Sets d_t, and gives the leaf that was played.
_set_level = by_state({SMBState: _set_binary_level, GroupState: _set_group_level})
# Makes the learner hold the weights in the leaves of `nodes`, normalised.
_adopt = by_state({SMBState: _adopt_binary, GroupState: _adopt_group})


@kernel
def _draw(state: WrongState, u: float) -> tuple[int, float]:
    if state.code == EAGER_SAMPLING:
        _set_level(state.inner, state.inner.depth)
    return draw(state.inner, u)


@kernel
def _learn(state: WrongState, arm: int, chance: float, loss: float, u: float) -> int:
    inner, nodes = state.inner, state.nodes
    if state.code == NO_REBALANCING:
        level = smb.level_from(u, inner.depth)
        leaf = _set_level(inner, level)
        write_marginals(inner, nodes)
        # Kept above 0: an arm that is stuck in its subtree can be charged until it underflows.
        nodes[state.leaf_nodes[leaf]] = max(chance * math.exp(-inner.eta * loss / chance), 1e-100)
        _adopt(inner, nodes)
        return smb.pack_note(leaf, False, level)
    note = learn(inner, arm, chance, loss, u)
    if state.code == UNIFORM_MIXING:
        leaves = len(state.leaf_nodes)
        share = min(leaves * inner.eta, 0.5)
        write_marginals(inner, nodes)
        for node in state.leaf_nodes:
            nodes[node] = (1 - share) * nodes[node] + share / leaves
        _adopt(inner, nodes)
    return note


register_kernels(WrongState, _draw, _learn)
register_kernels(WrongGroupState, _draw, _learn)


class WrongSMB(CompiledLearner):
    def __init__(self, code: int, tree: Tree, eta: float, seed: Seed = None) -> None:
        super().__init__(tree.arms, eta, seed)
        self.tree = tree
        nodes = np.empty(2 * tree.leaves)
        if tree.uneven:
            inner = group_smb.new_state(tree, self.eta)
            self.state = WrongGroupState(inner, nodes, inner.shape.leaf_nodes, code)
        else:
            self.state = WrongState(smb.new_state(tree, self.eta), nodes, tree.leaves + np.arange(tree.leaves), code)

    def leaf_probabilities(self) -> Floats:
        write_marginals(self.state.inner, self.state.nodes)
        return self.state.nodes[self.state.leaf_nodes]

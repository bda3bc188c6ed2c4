"""SMB on a tree of uneven groups, such as a map's; docs/maps.md has the update.

The children of a group hang on a balanced binary tree of their own, so a round visits only a few of them. The root is
node 1, and siblings are numbered 2n and 2n + 1.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from smb_core.learners.base import CompiledLearner, Seed, descend, register_kernels
from smb_core.learners.smb import level_from, pack_note
from smb_core.support.arrays import Floats, Ints
from smb_core.support.bits import ONE, uint64
from smb_core.support.compiling import kernel
from smb_core.tree import Tree


class Shape(NamedTuple):
    """The binary nodes."""

    below: Ints  # n, where a node's children are 2n and 2n + 1; for a leaf, its number
    parent: Ints  # of the siblings 2n and 2n + 1, at n
    height: Ints  # the lowest level at which all of a node's leaves are in one group
    size: Ints  # its number of leaves
    leaf_nodes: Ints
    arm_of_leaf: Ints


class GroupState(NamedTuple):
    q: Floats  # P(node | parent)
    path: Ints  # the node of A_d(i_t), for each level d
    mass: Floats  # p(A_d(i_t))
    headroom: Floats  # the least p(A_d(i_t)) / 2^d from level d up; the round is truncated if entry 0 is under η
    level: Ints  # one entry: d_t
    shape: Shape
    depth: int
    eta: float


@kernel
def draw(state: GroupState, u: float) -> tuple[int, float]:
    """Step 1: walk down from the group at level d_(t−1), by inverting the distribution under it."""
    q, shape = state.q, state.shape
    level = uint64(state.level[0])
    node, mass, headroom = uint64(state.path[level]), state.mass[level], state.headroom[level]
    width = 1.0
    while level:
        level -= ONE
        while uint64(shape.height[node]) > level:
            pair = uint64(shape.below[node])
            node, u = descend(pair, u, width * q[pair << ONE])
            width *= q[node]
            mass *= q[node]
        headroom = min(headroom, mass / (ONE << level))
        state.path[level], state.mass[level], state.headroom[level] = node, mass, headroom
    return shape.arm_of_leaf[uint64(shape.below[node])], mass


@kernel
def learn(state: GroupState, arm: int, chance: float, loss: float, u: float) -> int:
    """Steps 2 to 5: at each of d_t levels, multiply the played child's weight by f², and take f ← 1 − q + q·f²."""
    q, node = state.q, uint64(state.path[0])
    leaf = state.shape.below[node]
    state.level[0] = level = level_from(u, state.depth)
    truncated = state.headroom[0] < state.eta
    if level > 0 and not truncated:
        factor = math.exp(-state.eta * loss / chance)
        for above in range(1, level + 1):
            again = factor  # not squared ahead, so that on a binary tree every product is rounded as in smb.py
            while node != uint64(state.path[uint64(above)]):
                own, sibling = q[node] * factor * again, q[node ^ ONE]
                factor, again = own + sibling, 1.0
                q[node], q[node ^ ONE] = own / factor, sibling / factor
                node = uint64(state.shape.parent[node >> ONE])
            factor *= again  # an only child's q is 1
    return pack_note(leaf, truncated, level)


@kernel
def write_marginals(state: GroupState, out: Floats) -> None:
    """Every node's probability. Parents have lower numbers than their children."""
    out[1] = 1.0
    for node in range(2, len(state.q)):
        out[node] = out[state.shape.parent[node >> 1]] * state.q[node]


@kernel
def restart(state: GroupState) -> None:
    """p_1 is uniform on the leaves, and d_0 = H."""
    shape = state.shape
    for node in range(2, len(state.q)):
        state.q[node] = shape.size[node] / shape.size[shape.parent[node >> 1]]
    state.path[state.depth], state.mass[state.depth], state.headroom[state.depth] = 1, 1.0, math.inf
    state.level[0] = state.depth


register_kernels(GroupState, draw, learn)


@lru_cache(maxsize=16)
def _shape_of(tree: Tree) -> Shape:
    leaves = np.arange(tree.leaves)
    gaps = tree.meeting_level(leaves[:-1], leaves[1:])  # between each leaf and the next
    below, height, size = np.zeros((3, 2 * tree.leaves), np.int64)
    parent, leaf_nodes = np.zeros((2, tree.leaves), np.int64)
    spans = [(0, 0), (0, tree.leaves)]
    for node in range(1, 2 * tree.leaves):
        start, stop = spans[node]
        size[node] = stop - start
        if stop - start == 1:
            below[node], leaf_nodes[start] = start, node
            continue
        height[node] = gaps[start : stop - 1].max()
        between_children = start + 1 + np.flatnonzero(gaps[start : stop - 1] == height[node])
        middle = int(between_children[len(between_children) // 2])
        below[node] = len(spans) // 2
        parent[below[node]] = node
        spans += [(start, middle), (middle, stop)]
    return Shape(below, parent, height, size, leaf_nodes, tree.arm_of_leaf)


def new_state(tree: Tree, eta: float) -> GroupState:
    path, level = np.zeros(tree.depth + 1, np.int64), np.zeros(1, np.int64)
    mass, headroom = np.zeros((2, tree.depth + 1))
    state = GroupState(np.ones(2 * tree.leaves), path, mass, headroom, level, _shape_of(tree), tree.depth, eta)
    restart(state)
    return state


class GroupSMB(CompiledLearner):
    def __init__(self, tree: Tree, eta: float, seed: Seed = None) -> None:
        super().__init__(tree.arms, eta, seed)
        self.tree = tree
        self.state = new_state(tree, self.eta)

    def leaf_probabilities(self) -> Floats:
        nodes = np.empty(len(self.state.q))
        write_marginals(self.state, nodes)
        return nodes[self.state.shape.leaf_nodes]

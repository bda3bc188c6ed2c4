"""A run of SMB that also adds up the terms of its proof. docs/proof.md has the identity."""

import math
from typing import Any, NamedTuple

import numpy as np

from smb_core.adversaries.environment import BanditRun, Environment, deal
from smb_core.learners.base import draw, learn
from smb_core.learners.group_smb import GroupState
from smb_core.learners.run import Run, Trace
from smb_core.learners.smb import SMBState, unpack_notes
from smb_core.support.arrays import Floats, Ints
from smb_core.support.bits import uint64
from smb_core.support.compiling import kernel
from smb_core.support.dispatch import by_state

FINDING, VARIANCE, TRUNCATION, REST = range(4)

_unpack_note: Any = kernel(unpack_notes)


class Terms(NamedTuple):
    """What a run needs to know of the best arm's first leaf i*, and where it writes."""

    best_arm: int
    meeting_levels: Ints  # of i* and each leaf
    nodes: Ints  # from i* up to a child of the root, as indices of the learner's `q`
    log_chance: float  # ln p_1(i*)
    times: Ints
    totals: Floats  # so far, for each part
    curves: Floats  # the totals at each of `times`


@kernel
def _binary_mass(state: SMBState, level: int) -> float:
    return state.density[uint64(level)] * (1 << level)


@kernel
def _group_mass(state: GroupState, level: int) -> float:
    return state.mass[uint64(level)]


_mass_at = by_state({SMBState: _binary_mass, GroupState: _group_mass})  # p_t(A_level(i_t)), until the next draw


@kernel
def round_terms(state: Any, loss: float, level: int, meeting_level: int) -> tuple[float, float, float]:
    """p_t·ℓ̃_t, m_t and ℓ̃_t(i*) in a round that is not truncated, where i* meets i_t at some level.

    The estimate is ℓ̃ = ℓ̄_0 + Σ_(d < d_t) ℓ̄_d − ℓ̄_(d_t), and each ℓ̄_d is one number on A_d(i_t) and 0 elsewhere.
    Its last term makes m_t = 0, except at the root, where that term is missing and m_t takes its place.
    """
    mass = _mass_at(state, 0)
    balancing = loss / mass
    mean, at_best = loss, balancing * (meeting_level == 0)
    shrinkage = -math.expm1(-state.eta * balancing)  # 1 − exp(−η ℓ̄_d), which keeps its digits when η is small
    for d in range(level):
        mean += mass * balancing
        at_best += balancing * (meeting_level <= d)
        above = _mass_at(state, d + 1)
        shrinkage *= (2 - shrinkage) * mass / above
        balancing = -math.log1p(-shrinkage) / state.eta
        mass = above
    if level == state.depth:
        return mean, balancing, at_best
    return mean - mass * balancing, 0.0, at_best - balancing * (meeting_level <= level)


@kernel
def _log_chance(q: Floats, nodes: Ints) -> float:
    """As a sum of logarithms, since the product of a deep tree's shares could underflow."""
    total = 0.0
    for node in nodes:
        total += math.log(q[node])
    return total


@kernel
def _play(
    learner: Any, environment: Any, first: int, coins: Floats, uniforms: Floats, trace: Trace, terms: Terms
) -> None:
    """`BanditRun`'s loop, with the terms."""
    totals, row = terms.totals, 0
    while terms.times[row] <= first:
        row += 1
    for i in range(len(uniforms)):
        arm, chance = draw(learner, uniforms[i, 0])
        seen = loss = deal(environment, first + i, arm)
        trace.arms[i], trace.losses[i] = arm, loss
        if len(coins):
            trace.seen[i] = seen = 1.0 * (coins[i] < loss)
        trace.notes[i] = note = learn(learner, arm, chance, seen, uniforms[i, 1])

        leaf, truncated, level = _unpack_note(note)
        mean = mix = at_best = 0.0
        if level > 0 and not truncated:
            mean, mix, at_best = round_terms(learner, seen, level, terms.meeting_levels[uint64(leaf)])
        totals[VARIANCE] += mean - mix
        totals[TRUNCATION] += loss * truncated
        totals[REST] += (loss - mean) * (not truncated) + (at_best - deal(environment, first + i, terms.best_arm))
        if first + i + 1 == terms.times[uint64(row)]:
            totals[FINDING] = (_log_chance(learner.q, terms.nodes) - terms.log_chance) / learner.eta
            for part in range(len(totals)):
                terms.curves[part, row] = totals[part]
            row += 1


def _nodes_over(state: SMBState | GroupState, leaf: int) -> Ints:
    if isinstance(state, SMBState):
        return ((1 << state.depth) + leaf) >> np.arange(state.depth)
    nodes = [state.shape.leaf_nodes[leaf]]
    while nodes[-1] > 1:
        nodes.append(state.shape.parent[nodes[-1] >> 1])
    return np.array(nodes[:-1])


class SplitRun(BanditRun):
    """It takes over a fresh run of SMB, and plays as that would have."""

    def __init__(self, fresh: Run, losses: Environment, best_arm: int, times: Ints) -> None:
        super().__init__(fresh.learner, losses, fresh.tosses)
        state, tree = self.learner.state, self.tree
        leaf = int(tree.first_leaf[best_arm])
        nodes = _nodes_over(state, leaf)
        self._terms = Terms(
            best_arm=best_arm,
            meeting_levels=tree.meeting_level(np.arange(tree.leaves), leaf).astype(np.int8),
            nodes=nodes,
            log_chance=_log_chance(state.q, nodes),
            times=times,
            totals=np.zeros(4),
            curves=np.zeros((4, len(times))),
        )

    @property
    def curves(self) -> dict[str, Floats]:
        """Each part but movement, at the times that have been played."""
        return dict(zip(("finding", "variance", "truncation", "rest"), self._terms.curves, strict=True))

    def _play(self, trace: Trace) -> None:
        count = len(trace.arms)
        coins, uniforms = self._toss(count), self.learner.uniforms(count)
        _play(self.learner.state, self._environment, self.played, coins, uniforms, trace, self._terms)

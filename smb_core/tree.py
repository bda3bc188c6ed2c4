"""Trees over the arms: the paper's complete binary one, and a map's uneven one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from smb_core.support.arrays import Floats, Ints


def depth_for(arms: int) -> int:
    """Depth of the smallest complete tree with a leaf for every arm."""
    return (arms - 1).bit_length()


def meeting_level(leaf: ArrayLike, other: ArrayLike) -> Ints:
    """Level of the lowest common ancestor; 0 for a leaf and itself."""
    return np.frexp(np.bitwise_xor(leaf, other))[1]


def marginals(p: Floats, level: int) -> Floats:
    """Probabilities of the subtrees at a level, for leaf probabilities on the last axis."""
    for _ in range(level):
        p = p[..., ::2] + p[..., 1::2]
    return p


def subtree(leaf: int, level: int) -> range:
    """A_level(leaf): the leaves that share that ancestor with `leaf`."""
    first = leaf >> level << level
    return range(first, first + (1 << level))


@dataclass(frozen=True)
class Tree:
    """Arms on the leaves of a complete binary tree.

    With k' the next power of two, the first k' − k arms own two sibling leaves and the others one.
    Stretching turns each of those leaves into 2^stretch leaves that play the same arm.
    """

    uneven: ClassVar[bool] = False

    arms: int
    stretch: int = 0

    def __setstate__(self, stored: dict[str, Any]) -> None:
        """The cached arrays are made again, since a pickle's may rest on a file or a buffer."""
        vars(self).update({name: value for name, value in stored.items() if not isinstance(value, np.ndarray)})

    @property
    def depth(self) -> int:
        return depth_for(self.arms) + self.stretch

    @property
    def leaves(self) -> int:
        return 1 << self.depth

    @cached_property
    def widths(self) -> Ints:
        """Leaves owned by each arm."""
        doubled = np.arange(self.arms) < (1 << depth_for(self.arms)) - self.arms
        return (1 + doubled) << self.stretch

    @cached_property
    def first_leaf(self) -> Ints:
        return np.cumsum(self.widths) - self.widths

    @cached_property
    def arm_of_leaf(self) -> Ints:
        return np.repeat(np.arange(self.arms, dtype=np.int32), self.widths)

    @property
    def order(self) -> Ints:
        """The arms from left to right."""
        return np.argsort(self.first_leaf)

    def ranks(self, arms: Ints) -> Ints:
        """Where those arms stand in `order`."""
        return arms

    def starts(self, level: int) -> Ints:
        """The first leaf of each subtree at a level."""
        return np.arange(0, self.leaves, 1 << level)

    def sizes(self, level: int) -> Ints:
        """The number of leaves in each subtree at a level."""
        return np.diff(self.starts(level), append=self.leaves)

    def node_over(self, leaf: Any, level: int) -> Any:
        """Which of a level's subtrees holds a leaf, or each of an array of leaves."""
        return leaf >> level

    def subtree(self, leaf: int, level: int) -> range:
        return subtree(leaf, level)

    def marginals(self, p: Floats, level: int) -> Floats:
        return marginals(p, level)

    def meeting_level(self, leaf: ArrayLike, other: ArrayLike) -> Ints:
        return meeting_level(leaf, other)

    @property
    def scaled_counts(self) -> list[int]:
        """2^d times the number of subtrees, for each level d below the root. Where the paper has k, it means these."""
        return [self.leaves] * self.depth

    @property
    def greatest_eta(self) -> float:
        """Above this η every round from the uniform start is truncated."""
        return 1 / self.leaves

    def gather(self, per_leaf: Floats) -> Floats:
        """Each arm's probability, from those of the leaves."""
        return np.add.reduceat(per_leaf, self.first_leaf)

    def spread(self, per_arm: Floats) -> Floats:
        """Each arm's probability shared equally among its leaves."""
        return (per_arm / self.widths)[self.arm_of_leaf]

    def level_costs(self) -> Floats:
        """Tree distance between two different arms, by the level at which they meet."""
        levels = np.arange(self.depth + 1)
        return np.where(levels > 0, 2.0 ** (levels - self.depth), 0.0)


@dataclass(frozen=True, kw_only=True)
class GroupTree(Tree):
    """Nested groups of any sizes, with one leaf for each arm. A group can stay the same over several levels."""

    uneven: ClassVar[bool] = True

    leaf_arms: tuple[int, ...]
    group_starts: tuple[tuple[int, ...], ...]  # `starts` at every level, from the leaves to the root

    @classmethod
    def of(cls, labels: ArrayLike, across: ArrayLike) -> "GroupTree":
        """`labels` has a row for each level, and names each arm's group. Siblings go by their mean of `across`."""
        levels = [np.unique(row, return_inverse=True)[1] for row in np.asarray(labels)]
        middles = [(np.bincount(row, np.asarray(across)) / np.bincount(row)).round(9)[row] for row in levels]
        order = np.lexsort([key for row, middle in zip(levels, middles, strict=True) for key in (row, middle)])
        starts = tuple(tuple(np.flatnonzero(np.diff(row[order], prepend=-1)).tolist()) for row in levels)
        return cls(len(order), leaf_arms=tuple(order.tolist()), group_starts=starts)

    @property
    def depth(self) -> int:
        return len(self.group_starts) - 1

    @property
    def leaves(self) -> int:
        return self.arms

    @cached_property
    def widths(self) -> Ints:
        return np.ones(self.arms, np.int64)

    @cached_property
    def first_leaf(self) -> Ints:
        return np.argsort(self.arm_of_leaf)

    @cached_property
    def arm_of_leaf(self) -> Ints:
        return np.array(self.leaf_arms, np.int32)

    @cached_property
    def nodes(self) -> Ints:
        """`node_over`, with a row for each level and a column for each leaf."""
        return np.array([np.repeat(np.arange(len(sizes)), sizes) for sizes in map(self.sizes, range(self.depth + 1))])

    def ranks(self, arms: Ints) -> Ints:
        return self.first_leaf.astype(arms.dtype)[arms]

    def starts(self, level: int) -> Ints:
        return np.array(self.group_starts[level])

    def node_over(self, leaf: Any, level: int) -> Any:
        return self.nodes[level, leaf]

    def subtree(self, leaf: int, level: int) -> range:
        edges, node = (*self.group_starts[level], self.arms), self.node_over(leaf, level)
        return range(edges[node], edges[node + 1])

    def marginals(self, p: Floats, level: int) -> Floats:
        return np.add.reduceat(p, self.starts(level), axis=-1)

    def meeting_level(self, leaf: ArrayLike, other: ArrayLike) -> Ints:
        return np.sum([row[np.asarray(leaf)] != row[np.asarray(other)] for row in self.nodes], axis=0)

    @property
    def scaled_counts(self) -> list[int]:
        return [len(starts) << level for level, starts in enumerate(self.group_starts[:-1])]

    @property
    def greatest_eta(self) -> float:
        room = [self.sizes(level)[self.nodes[level]] / 2**level for level in range(self.depth)]
        return float(np.min(room, axis=0).max() / self.arms)

    def gather(self, per_leaf: Floats) -> Floats:
        return per_leaf[self.first_leaf]

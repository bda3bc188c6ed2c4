"""What follows from the distances between places: SMB's tree of groups, a short tour, and the way across the map.

docs/maps.md has the construction.
"""

from functools import cached_property

import numpy as np

from smb_core import theory
from smb_core.support.arrays import Floats, Ints
from smb_core.tree import GroupTree

MAX_DEPTH = 20
_DIGITS = 12  # so that a tie stays a tie, whatever the last bits of a distance are


def _widths(depth: int) -> list[float]:
    """The most that a group may span, from level 1 up to the root."""
    return [2.0 ** (level - depth) for level in range(1, depth + 1)]


class Geometry:
    """`lengths` are from a row's place to a column's, in any unit. `across` puts the places from left to right."""

    def __init__(self, lengths: Floats, across: Floats | None = None) -> None:
        self.distances = distances = lengths / (lengths.max() or 1)
        distances.flags.writeable = False  # users' learners are given it
        # Trees, tours and valleys go by the greater of the two directions.
        self.apart = np.maximum(distances, distances.T)
        self.apart.round(_DIGITS, out=self.apart)
        first, second = divmod(int(self.apart.argmax()), len(distances))
        self.across = self.apart[first] - self.apart[second] if across is None else across
        self.ends = sorted((first, second), key=lambda place: self.across[place])
        self._trees: dict[int, GroupTree] = {}
        self._depths: dict[int, int] = {}

    def on_the_way(self, share: float) -> int:
        """The place that is nearest to a share of the way from one of the two farthest places to the other."""
        left, right = self.apart[self.ends]
        return int(np.argmin((np.abs(left - share) + np.abs(right - (1 - share))).round(_DIGITS)))

    @cached_property
    def _merges(self) -> Floats:
        """Complete linkage. The third column has each merged group's width, in rising order."""
        from scipy.cluster.hierarchy import linkage  # a fifth of a second that the other games never need
        from scipy.spatial.distance import squareform

        return linkage(squareform(self.apart, checks=False), "complete")

    def tree(self, depth: int) -> GroupTree:
        """Level 0 has each place alone, and level h has groups no wider than 2^(h − depth)."""
        from scipy.cluster.hierarchy import fcluster

        if depth not in self._trees:
            groups = [fcluster(self._merges, width, "distance") for width in _widths(depth)]
            self._trees[depth] = GroupTree.of([np.arange(len(self.apart)), *groups], self.across)
        return self._trees[depth]

    def depth_for(self, rounds: int) -> int:
        """The depth that gives SMB its least bound."""
        if rounds not in self._depths:
            self._depths[rounds] = min(range(1, MAX_DEPTH + 1), key=lambda depth: self._bound(depth, rounds))
        return self._depths[rounds]

    def _bound(self, depth: int, rounds: int) -> float:
        places = len(self.apart)
        merged = np.searchsorted(self._merges[:, 2], _widths(depth)[:-1], "right").tolist()
        scaled = [(places - count) << level for level, count in enumerate([0, *merged])]
        eta = theory.smb_rate(max(scaled), rounds)
        return theory.loss_regret_bound_on(places, scaled, eta, rounds) + rounds * theory.movement_bound(2**depth)

    @cached_property
    def tour(self) -> Ints:
        """A short closed tour from the first place: nearest neighbour, and then 2-opt."""
        stops, unseen = [0], np.arange(1, len(self.apart))
        while len(unseen):
            nearest = int(self.apart[stops[-1], unseen].argmin())
            stops.append(int(unseen[nearest]))
            unseen = np.delete(unseen, nearest)
        closed = np.array([*stops, 0])
        while self._shorten(closed):
            pass
        return closed[:-1]

    def _shorten(self, closed: Ints) -> bool:
        """One pass of 2-opt, which turns round any part whose reversal saves something."""
        apart, shortened = self.apart, False
        legs = apart[closed[:-1], closed[1:]]
        for i in range(len(closed) - 3):
            rejoined = apart[closed[i]][closed[i + 2 : -1]] + apart[closed[i + 1]][closed[i + 3 :]]
            savings = legs[i] + legs[i + 2 :] - rejoined
            if savings.max() > 1e-9:
                j = i + 2 + int(savings.argmax())
                closed[i + 1 : j + 1] = closed[j:i:-1]
                legs[i : j + 1] = apart[closed[i : j + 1], closed[i + 1 : j + 2]]
                shortened = True
        return shortened

"""Where actions lie: under a learner's tree, where positions run from 0 to 1 across its leaves, or on a map."""

from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike

from smb_core.experiments.redrawing import can_redraw
from smb_core.games import Game
from smb_core.stage.frames import WIDEST, fold_of
from smb_core.stage.packing import Packed, packed
from smb_core.support.arrays import Floats, Ints
from smb_core.tree import Tree

MOST_COLUMNS = 1024


class Star(TypedDict):
    position: float
    height: float  # beside a path, on which every arm has an equal band
    best: bool


class Ticks(TypedDict):
    positions: Packed
    labels: list[str]


class Axis(TypedDict):
    arms: int
    depth: int
    fold: int  # the lowest level that is drawn
    groups: list[list[int]] | None  # on a map: at each level, the first leaf of each group, and then the end
    left: float
    landscape: Packed  # the positions of the landscape's points, or the edges of its arms
    actions: Packed | None  # the points or prices at those positions
    shared: Packed | None  # the edges of the arms, where some have several leaves
    ticks: Ticks
    firsts: list[str]  # the first and last action under each of the lowest nodes
    lasts: list[str]
    stars: list[Star]


class MapData(TypedDict):
    """Its places are in the order of the tree's leaves."""

    points: Packed  # x and y of each leaf
    arms: list[int]  # the place of each leaf
    names: list[str]  # of each leaf, if the places have any
    approximate: bool
    redraws: bool  # whether places can be dragged
    resizes: bool  # whether they can also be added and removed


def _positions(game: Game, tree: Tree, actions: ArrayLike) -> Floats:
    """An arm's action lies under the middle of its leaves. Points and prices below the first arm's lie left of 0."""
    grid, centres = game.actions(tree.arms), (tree.first_leaf + tree.widths / 2) / tree.leaves
    if not game.discrete:
        grid, centres = np.append(0, grid), np.append(2 * centres[0] - centres[1], centres)
    return np.interp(np.asarray(actions, float), grid, centres)


def column_starts(arms: int) -> Ints:
    """The first arm of each column of a landscape of arms."""
    columns = min(arms, MOST_COLUMNS)
    return np.arange(columns) * arms // columns


def axis_of(game: Game, tree: Tree) -> Axis:
    def labels(arms: Ints) -> list[str]:
        return [game.action_label(game.settings, action) for action in actions[arms].tolist()]

    actions, fold = game.actions(tree.arms), fold_of(tree)
    edges = np.append(tree.first_leaf[tree.order] / tree.leaves, 1)
    step = -(-tree.arms // WIDEST)
    ticks = tree.order[0 if game.discrete else step - 1 :: step]
    points = None if game.discrete else game.landscape(np.zeros(1, int)).actions
    if points is None:
        landscape = edges[np.append(column_starts(tree.arms), tree.arms)]
    else:
        landscape = _positions(game, tree, points)
    groups = [[*tree.starts(level).tolist(), tree.leaves] for level in range(tree.depth + 1)] if tree.uneven else None
    return {
        "arms": tree.arms,
        "depth": tree.depth,
        "fold": fold,
        "groups": groups,
        "left": min(0.0, float(landscape[0])),
        "landscape": packed(landscape),
        "actions": None if points is None else packed(points),
        "shared": packed(edges) if tree.arms < tree.leaves and tree.arms <= WIDEST else None,
        "ticks": {"positions": packed(_positions(game, tree, actions[ticks])), "labels": labels(ticks)},
        "firsts": labels(tree.arm_of_leaf[:: 1 << fold]),
        "lasts": labels(tree.arm_of_leaf[(1 << fold) - 1 :: 1 << fold]),
        "stars": _stars(game, tree, game.best_actions(), True) + _stars(game, tree, game.near_best_actions(), False),
    }


def _stars(game: Game, tree: Tree, actions: list[float], best: bool) -> list[Star]:
    if game.discrete and len(actions) == tree.arms:  # a star on every arm would only crowd out the labels
        return []
    across = _positions(game, tree, actions)
    heights = np.interp(actions, game.actions(tree.arms), (tree.ranks(np.arange(tree.arms)) + 0.5) / tree.arms)
    _, apart = np.unique(np.floor(across * MOST_COLUMNS), return_index=True)  # closer ones would share a pixel
    return [{"position": float(across[i]), "height": float(heights[i]), "best": best} for i in apart]


def map_data(game: Game) -> MapData:
    places, order = game.places(game.settings), game.settings.tree.order
    return {
        "points": packed(places.picture[order]),
        "arms": order.tolist(),
        "names": [places.names[place] for place in order] if places.names else [],
        "approximate": places.kind == "distances",
        "redraws": can_redraw(places),
        "resizes": game.settings.data is None,
    }

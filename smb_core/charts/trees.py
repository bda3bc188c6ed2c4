"""A number for every subtree, drawn as rows of cells: the leaves at the bottom, each parent over its children."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from smb_core.arrays import Floats
from smb_core.charts.style import FAINT, GAIN, LOSS, new_figure, translucent
from smb_core.formatting import percent_change, significant
from smb_core.games.roster import ROSTER
from smb_core.tree import all_marginals, depth_for

_NARROWEST = 64  # cells in a row that can still be told apart


@dataclass(frozen=True)
class Node:
    colour: str
    text: str
    hover: str
    outlined: bool = False


def tree_chart(
    depth: int, describe: Callable[[int, int], Node], labelled: int = 8, played: int | None = None
) -> go.Figure:
    """Rows of up to `labelled` cells carry text. In a wide tree, fine rows show only the cells near `played`."""
    figure = new_figure(60 + (depth + 1) * (46 if depth <= 5 else 27), "Leaf", "Level", legend=False)
    for level in range(depth + 1):
        count, width = 1 << depth - level, 1 << level
        indices = range(count)
        if count > _NARROWEST and played is not None:
            indices = range(played >> level & ~1, (played >> level | 1) + 1)
        nodes = [describe(level, index) for index in indices]
        figure.add_bar(
            x=(np.array(indices) + 0.5) * width - 0.5,
            width=width - min(width / 4, 2**depth / 160),
            y=[0.86] * len(nodes),
            base=level - 0.43,
            marker={
                "color": [node.colour for node in nodes],
                "line": {"color": ROSTER["smb"].colour, "width": [2 * node.outlined for node in nodes]},
            },
            hovertext=[node.hover for node in nodes],
            hoverinfo="text",
        )
        if count <= labelled:  # a trace of its own, so that the text takes the theme's colour
            x = (np.arange(count) + 0.5) * width - 0.5
            figure.add_scatter(
                x=x,
                y=[level] * count,
                text=[n.text for n in nodes],
                mode="text",
                textfont={"size": 13} if count > 4 else None,
                hoverinfo="skip",
            )
    figure.update_xaxes(range=[-0.5, 2**depth - 0.5], dtick=max(1, 2**depth // 16), tickangle=0, fixedrange=True)
    figure.update_yaxes(range=[-0.5, depth + 0.5], dtick=1, showgrid=False, fixedrange=True)
    return figure.update_layout(barmode="overlay", margin={"t": 4})


def _span(level: int, index: int) -> str:
    return f"Leaves {index << level} to {(index + 1 << level) - 1}" if level else f"Leaf {index}"


def change_tree(p: Floats, p_next: Floats, played: int) -> go.Figure:
    """Each marginal before an update and how it moved; grey if it did not."""
    before, after = all_marginals(p), all_marginals(p_next)
    largest = max(np.abs(p_next / p - 1).max(), 1e-12)
    roomy = len(before) <= 6

    def describe(level: int, index: int) -> Node:
        old, new = float(before[level][index]), float(after[level][index])
        change = new / old - 1
        moved = percent_change(change)
        colour = (
            translucent(GAIN if change > 0 else LOSS, 0.3 + 0.4 * (abs(change) / largest) ** 0.5) if moved else FAINT
        )
        movement = moved or "same"
        hover = f"{_span(level, index)}<br>before {old:.10g}<br>after {new:.10g}"
        return Node(
            colour, f"{significant(old, 3)}<br>{movement}" if roomy else movement, hover, index == played >> level
        )

    return tree_chart(len(before) - 1, describe, played=played)


def draw_tree(p: Floats, previous: int, free_level: int, played: int | None = None) -> go.Figure:
    """The chance of landing in each subtree when only the one at `free_level` over `previous` is redrawn."""
    inside = np.arange(len(p)) >> free_level == previous >> free_level
    chances = all_marginals(p * inside / p[inside].sum())

    def describe(level: int, index: int) -> Node:
        chance = float(chances[level][index])
        colour = translucent(ROSTER["smb"].colour, 0.18 + 0.4 * chance) if chance else FAINT
        on_path = played is not None and index == played >> level
        return Node(
            colour, significant(chance, 2) if chance else "", f"{_span(level, index)}<br>{chance:.10g}", on_path
        )

    return tree_chart(depth_for(len(p)), describe, played=previous if played is None else played)

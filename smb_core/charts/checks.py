"""Measured against claimed, for each claim of the lab."""

import numpy as np
import plotly.graph_objects as go

from smb_core.charts.style import ALARM, FAINT, GREY, new_figure, translucent
from smb_core.checks.judging import ENORMOUS, HOLDS, ROUNDING, VIOLATED, Comparison
from smb_core.checks.report import Report
from smb_core.games.roster import ROSTER
from smb_core.support.formatting import significant
from smb_core.tree import Tree

_BLUE = ROSTER["smb"].colour
_HEIGHT = 230
_MOST_LABELLED = 8  # a cell of the tree has no room for text if more of them would fit in a row
_Y_TITLES = {
    "level_law": "Share of rounds",
    "switching": "Switches per round",
    "balancing": "Worst case ÷ bound",
    "bias": "Mean",
    "balance": "Largest difference",
    "lesson_law": "Measured ÷ claimed",
    "unbiased": "Estimate ÷ truth",
    "lap_movement": "Worst lap ÷ bound",
    "lap_lengths": "Worst lap ÷ limit",
    "wrong_adviser": "Measured ÷ bound",
    "draw": "Draws ÷ expected",
}


def check_chart(report: Report, name: str) -> go.Figure:
    comparisons = report.checks[name].comparisons
    if name == "marginals":
        return _marginals(report)
    if name == "inverse_weight":
        return _on_the_tree(comparisons, report.evidence.tree or Tree(len(report.evidence.losses)))
    if name == "draw" and len(comparisons) > 1 and comparisons[0].verdict == HOLDS:
        comparisons = comparisons[1:]  # none strayed, which leaves the chances to show
    if len(comparisons) == 1:
        return _gauge(comparisons[0])
    figure = new_figure(_HEIGHT, "", _Y_TITLES.get(name, ""))
    labels = [found.label for found in comparisons]
    dash = {"symbol": "line-ew", "size": max(4, min(26, 220 // len(labels))), "line": {"color": GREY, "width": 2.5}}
    claim = "Claimed" if comparisons[0].relation == "=" else "Bound"
    figure.add_scatter(x=labels, y=[found.claimed for found in comparisons], mode="markers", marker=dash, name=claim)
    for title, violated in (("Measured", False), ("Violated", True)):
        chosen = [found for found in comparisons if (found.verdict == VIOLATED) == violated]
        figure.add_scatter(
            x=[found.label for found in chosen],
            y=[_drawn(found.measured) for found in chosen],
            error_y=_error_bars(chosen),
            hovertext=list(map(_hover, chosen)),
            hoverinfo="text",
            mode="markers",
            marker={"color": ALARM if violated else _BLUE, "symbol": "x" if violated else "circle", "size": 8},
            name=title,
        )
    if len(labels) <= 10:
        figure.update_xaxes(
            tickvals=labels, ticktext=["<br>".join(label.rsplit(" ", 1)) for label in labels], tickangle=0
        )
    if not any(found.measured or found.claimed for found in comparisons):
        figure.update_yaxes(range=[-0.1, 1])
    return figure.update_yaxes(rangemode="tozero").update_traces(cliponaxis=False)


def _hover(found: Comparison) -> str:
    return f"{found.label}: {found.measured_text}, claimed {found.claimed_text}<br>{found.verdict_text}"


def _drawn(value: float) -> float:
    return min(max(value, -ENORMOUS), ENORMOUS)


def _error_bars(comparisons: list[Comparison]) -> dict[str, object]:
    above = [_drawn(found.high) - _drawn(found.measured) for found in comparisons]
    below = [_drawn(found.measured) - _drawn(found.low) for found in comparisons]
    return {"array": above, "arrayminus": below, "thickness": 1.2, "width": 3}


def _gauge(found: Comparison) -> go.Figure:
    figure = new_figure(120, legend=False)
    shared = {"orientation": "h", "hovertext": _hover(found), "hoverinfo": "text"}
    figure.add_bar(y=["Bound"], x=[found.claimed], marker={"color": translucent(GREY, 0.5)}, **shared)
    colour, reach = ALARM if found.verdict == VIOLATED else _BLUE, _error_bars([found]) | {"color": GREY}
    figure.add_bar(y=["Measured"], x=[_drawn(found.measured)], error_x=reach, marker={"color": colour}, **shared)
    if not (found.measured or found.claimed):
        figure.update_xaxes(range=[0, 1])
    return figure.update_layout(margin={"t": 4}, barmode="overlay")


def _marginals(report: Report) -> go.Figure:
    figure = new_figure(_HEIGHT, "", "Largest change in p(A)")
    comparisons = report.checks["marginals"].comparisons
    frozen = [found.measured for found in comparisons]
    for name, changes, colour in (
        ("Rounds that leave it free", report.evidence.worst["free_change"].tolist(), translucent(GREY, 0.5)),
        ("Rounds that freeze it", frozen, ALARM if report.checks["marginals"].verdict == VIOLATED else _BLUE),
    ):
        figure.add_bar(
            x=[found.label for found in comparisons],
            y=changes,
            text=[significant(change if change > ROUNDING else 0, 2) for change in changes],
            textposition="outside",
            cliponaxis=False,
            marker={"color": colour},
            name=name,
        )
    top = max(*frozen, report.evidence.worst["free_change"].max(), 1e-6)
    return figure.update_yaxes(range=[0, 1.4 * top])


def _cell(found: Comparison) -> tuple[str, str, str]:
    """Its colour, its text, and what it shows under the pointer."""
    colour = {HOLDS: translucent(_BLUE, 0.25), VIOLATED: translucent(ALARM, 0.55)}.get(found.verdict, FAINT)
    if found.measured >= 100:
        return colour, "&gt;99", _hover(found)
    reach, digits = found.high - found.measured, 2
    while found.verdict == VIOLATED and round(abs(found.measured - 1), digits) <= round(reach, digits):
        digits += 1  # until the miss shows
    error = "<br>±&gt;99" if reach >= 100 else f"<br>±{reach:.{digits}f}"
    return colour, f"{found.measured:.{digits}f}{error if reach else ''}", _hover(found)


def _on_the_tree(comparisons: list[Comparison], tree: Tree) -> go.Figure:
    """A cell for every subtree: the leaves at the bottom, and each parent over its children."""
    figure = new_figure(60 + (tree.depth + 1) * 46, "Arm", "Level", legend=False)
    cells = iter([*map(_cell, comparisons), (FAINT, "1", "The whole tree has probability 1.")])
    for level in range(tree.depth + 1):
        sizes = tree.sizes(level)
        colours, texts, hovers = map(list, zip(*(next(cells) for _ in sizes), strict=True))
        x, in_a_row = tree.starts(level) + sizes / 2 - 0.5, tree.leaves / sizes.min()
        figure.add_bar(
            x=x,
            width=sizes - np.minimum(sizes / 4, tree.leaves / 160),
            y=[0.86] * len(sizes),
            base=level - 0.43,
            marker={"color": colours},
            hovertext=hovers,
            hoverinfo="text",
        )
        if in_a_row <= _MOST_LABELLED:  # a trace of its own, so that the text takes the theme's colour
            font = {"size": 13} if in_a_row > 4 else None
            figure.add_scatter(x=x, y=[level] * len(sizes), text=texts, mode="text", textfont=font, hoverinfo="skip")
    ticks = {"dtick": max(1, tree.leaves // 16), "tickangle": 0, "tickformat": "d"}
    figure.update_xaxes(range=[-0.5, tree.leaves - 0.5], fixedrange=True, **ticks)
    figure.update_yaxes(range=[-0.5, tree.depth + 0.5], dtick=1, showgrid=False, fixedrange=True)
    return figure.update_layout(barmode="overlay", margin={"t": 4})

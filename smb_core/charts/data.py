"""Pictures of a user's own data, in which a misreading shows."""

import numpy as np
import plotly.graph_objects as go

from smb_core.charts.style import GREY, in_currency, new_figure, plain
from smb_core.games.data import BuyerTable, LossTable
from smb_core.games.places import Places
from smb_core.support.errors import shortened

_HEIGHT = 300
_MOST_ROWS, _MOST_ARMS = 400, 128  # cells of a picture of losses
_MOST_LABELLED = 12  # the other names are shown on hover
_LABEL_ROOM = (0.4, 0.1)  # across and up, as shares of the map's extent


def _name_arms(figure: go.Figure, table: LossTable, axis: str) -> None:
    if table.arm_names and table.arms <= _MOST_LABELLED:
        names = [plain(shortened(name, 16)) for name in table.arm_names]
        figure.layout[axis].update(tickvals=list(range(table.arms)), ticktext=names, title=None)
    elif table.arms <= _MOST_LABELLED:
        figure.layout[axis].update(dtick=1)


def _profile_chart(table: LossTable) -> go.Figure:
    """Of a table with one row."""
    figure = new_figure(_HEIGHT, "Arm", "Loss", legend=False)
    figure.add_bar(y=table.losses[0], marker={"color": GREY}, hovertemplate="arm %{x}: %{y}<extra></extra>")
    _name_arms(figure, table, "xaxis")
    return figure.update_yaxes(range=[0, 1])


def losses_chart(table: LossTable) -> go.Figure:
    """Every loss counts: where there are too many to draw, a cell is the mean of its rounds and arms."""
    if table.rows == 1:
        return _profile_chart(table)
    rounds = np.linspace(0, table.rows, min(table.rows, _MOST_ROWS) + 1).astype(int)
    arms = np.linspace(0, table.arms, min(table.arms, _MOST_ARMS) + 1).astype(int)
    sums = np.add.reduceat(np.add.reduceat(table.losses, rounds[:-1], axis=0), arms[:-1], axis=1)
    means = sums / np.outer(np.diff(rounds), np.diff(arms))
    what = "Loss" if means.shape == table.losses.shape else "Mean loss"
    figure = new_figure(_HEIGHT, "Round", "Arm", legend=False)
    figure.add_heatmap(
        z=means.T,
        x=rounds + 0.5,
        y=arms - 0.5,
        colorscale="Cividis",
        colorbar={"title": {"text": what, "side": "right"}, "thickness": 10},
        hovertemplate=f"{what} %{{z:.3g}}<extra></extra>",
    )
    _name_arms(figure, table, "yaxis")
    if table.rows <= _MOST_LABELLED:
        figure.update_xaxes(dtick=1)
    return figure.update_yaxes(autorange="reversed", showgrid=False)


def buyers_chart(table: BuyerTable) -> go.Figure:
    counts, edges = np.histogram(table.values, 40, (0, table.max_price))
    figure = new_figure(_HEIGHT, in_currency("Value", table.currency), "Buyers", legend=False)
    figure.add_bar(
        x=(edges[:-1] + edges[1:]) / 2,
        y=counts,
        marker={"color": GREY},
        hovertemplate="%{y:,} near %{x:.3g}<extra></extra>",
    )
    return figure.update_yaxes(dtick=1 if counts.max() < 8 else None)


def _labelled(places: Places) -> list[int]:
    """Those whose names would not cover an earlier one's."""
    points, chosen = places.picture, list[int]()
    room = np.multiply(_LABEL_ROOM, np.ptp(points, axis=0).max())
    for place in range(len(places.names)):
        if len(chosen) < _MOST_LABELLED and (np.abs(points[chosen] - points[place]) > room).any(axis=1).all():
            chosen.append(place)
    return chosen


def places_chart(places: Places) -> go.Figure:
    figure = new_figure(_HEIGHT, legend=False)
    (x, y), labelled = places.picture.T, _labelled(places)
    figure.add_scatter(
        x=x,
        y=y,
        mode="markers+text",
        texttemplate=["%{text}" if place in labelled else " " for place in range(places.rows)],
        text=[plain(shortened(name, 20)) for name in places.names or map(str, range(places.rows))],
        textposition="top center",
        cliponaxis=False,
        marker={"color": GREY, "size": 8 if places.rows <= 256 else 4},
        hovertemplate="%{text}<extra></extra>",
    )
    figure.update_layout(margin={"l": 40, "r": 40})
    return figure.update_xaxes(visible=False).update_yaxes(visible=False, scaleanchor="x")

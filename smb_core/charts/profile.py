"""A loss table's mean loss per arm."""

import plotly.graph_objects as go

from smb_core.charts.style import GREY, new_figure
from smb_core.games.data import LossTable


def profile_chart(table: LossTable) -> go.Figure:
    figure = new_figure(400, "Arm", "Loss", legend=False)
    figure.add_bar(y=table.losses.mean(axis=0), marker={"color": GREY}, hovertemplate="arm %{x}: %{y}<extra></extra>")
    return figure.update_yaxes(range=[0, 1]).update_xaxes(dtick=-(-table.arms // 16))

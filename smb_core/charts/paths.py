"""The actions played over time."""

import numpy as np
import plotly.graph_objects as go

from smb_core.adversaries.base import CEILING, FLOOR
from smb_core.charts.style import GREY, in_currency, learner_line, new_figure, plain, side_by_side, translucent
from smb_core.errors import shortened
from smb_core.experiments.replay import Path
from smb_core.games.bandit import BanditGame
from smb_core.games.base import Game
from smb_core.games.interval import IntervalGame
from smb_core.games.roster import ROSTER


def path_chart(game: Game, paths: dict[str, Path]) -> go.Figure:
    """A panel per learner, with the best fixed action; on the interval, over the loss landscape."""
    settings, noun, unit = game.settings, game.words.action, game.words.time_unit
    figure = new_figure(300, unit.capitalize(), in_currency(noun.capitalize(), settings.currency))
    first, last = (int(time) for time in next(iter(paths.values())).times[[0, -1]])
    x_axis = {"range": [first - 0.5, last + 0.5], "nticks": 4, "hoverformat": ",", "showgrid": False}
    panels = side_by_side(figure, [ROSTER[name].label for name in paths], x_axis)
    best = game.benchmark.action
    for index, ((name, path), axes) in enumerate(zip(paths.items(), panels, strict=True)):
        if isinstance(game, IntervalGame):
            figure.add_trace(_landscape(game, first, last).update(axes))
        style = learner_line(name, 1 if path.thinned else 1.5)
        figure.add_scatter(
            x=path.times,
            y=path.actions,
            mode="lines" if len(path.times) > 1 else "markers",
            line_shape="hv",
            opacity=0.25 if path.thinned else 1,
            showlegend=False,
            hovertemplate=f"{unit} %{{x}}<br>{noun} %{{y}}<extra></extra>",
            **style,
            **axes,
        )
        if path.samples is not None:
            dots = {"mode": "markers", "marker": {"color": ROSTER[name].colour, "size": 3.5}, "hoverinfo": "skip"}
            figure.add_scatter(x=path.samples[0], y=path.samples[1], showlegend=False, **dots, **axes)
        figure.add_scatter(
            x=[first - 0.5, last + 0.5],
            y=[best, best],
            mode="lines",
            line={"color": GREY, "width": 2.5, "dash": "dash"},
            name=f"Best fixed {noun}: {plain(shortened(game.action_label(settings, best)))}",
            legendgroup="best",
            showlegend=index == 0,
            hoverinfo="name",
            **axes,
        )
    if not isinstance(game, BanditGame):
        return figure.update_yaxes(range=[0, 1.03 * settings.max_price])
    ticks = list(range(0, settings.arms, -(-settings.arms // 8)))
    labels = [plain(shortened(game.action_label(settings, tick), 14)) for tick in ticks]
    return figure.update_yaxes(range=[-0.5, settings.arms - 0.5], tickvals=ticks, ticktext=labels)


def _landscape(game: IntervalGame, first: int, last: int) -> go.Heatmap:
    phases, starts = np.unique(game.losses.phase[first - 1 : last], return_index=True)
    points = np.linspace(0, 1, 201)
    return go.Heatmap(
        x=np.append(first + starts, last + 1) - 0.5,
        y=points,
        z=game.valleys.at(points)[phases].T.astype(np.float32),
        zmin=FLOOR,
        zmax=CEILING,
        colorscale=[[0, translucent(GREY, 0)], [1, translucent(GREY, 0.6)]],
        showscale=False,
        hovertemplate="loss %{z:.3f} at %{y:.3f}<extra></extra>",
    )

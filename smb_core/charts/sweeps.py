"""Growth on log-log axes, and the grid of k and η."""

import numpy as np
import plotly.graph_objects as go

from smb_core.charts.style import ALARM, GREY, in_currency, learner_line, log_tick_step, new_figure
from smb_core.support.errors import InputError
from smb_core.support.formatting import compact, multiple, with_error
from smb_core.sweeps.plans import AXES, Scaling, Tuning
from smb_core.sweeps.result import SweepResult

REFERENCE_SLOPES = {
    "rounds": {"½": 1 / 2, "⅔": 2 / 3, "¾": 3 / 4, "1": 1},
    "k": {"½": 1 / 2, "−1": -1},
    "patience": {"⅓": 1 / 3, "1": 1},
    "lipschitz": {"⅓": 1 / 3, "1": 1},
}
_LABEL_WIDTH = 0.09  # of a slope's, as a share of the axis


def scaling_chart(result: SweepResult[Scaling], *, measure: str = "regret") -> go.Figure:
    """A Plotly figure of a `Scaling` sweep on logarithmic axes, with dotted lines of known slope for comparison.

    Parameters
    ----------
    result
        What `run_sweep` returned for a `Scaling` plan.
    measure
        What to plot: "regret", or outside pricing one of its parts, "loss_regret" or "movement".

    Examples
    --------
    >>> from smb_core import Settings, run_sweep
    >>> figure = scaling_chart(run_sweep(Scaling(Settings("bandit", seeds=2), values=[500, 4000])))
    >>> figure.data[0].name, figure.data[0].x
    ('SMB', (500, 4000))
    """
    plan = result.plan
    if plan.over not in AXES:
        raise InputError("scaling_chart takes the result of a Scaling sweep.")
    figure = new_figure(400, AXES[plan.over], in_currency(plan.label_of(measure), plan.settings.currency))
    shown = {
        name: {x: found for x, found in curve.items() if x > 0 and found.mean > 1e-9}
        for name, curve in result.curves(measure).items()
    }
    for name, curve in shown.items():
        figure.add_scatter(
            x=list(curve),
            y=[found.mean for found in curve.values()],
            error_y={"array": [found.half_width for found in curve.values()], "thickness": 1, "width": 3},
            mode="lines+markers",
            hovertemplate="%{y:,.1f} at %{x:,}",
            **learner_line(plan.settings.roster[name]),
        )
    values = [value for value in plan.values if value > 0]
    if not values:  # which a logarithmic axis cannot show
        return figure.update_xaxes(type="log").update_yaxes(type="log")
    means = [found.mean for curve in shown.values() for found in curve.values()]
    first = next((curve for curve in shown.values() if len(curve) > 1), None)
    if first:
        _add_slopes(figure, REFERENCE_SLOPES[plan.over], min(first), first[min(first)].mean, values[-1], means)
    low, high = np.log10([values[0], values[-1]])
    room = 0.03 * (high - low) + 0.02
    labels = [compact(value if value < 10_000 else float(f"{value:.3g}")) for value in values]
    if plan.retunes_k:
        labels = [f"{label}<br>k={plan.arms_at(value)}" for label, value in zip(labels, values, strict=True)]
        figure.update_xaxes(title_standoff=22)
    figure.update_xaxes(type="log", range=[low - room, high + room], tickvals=values, ticktext=labels)
    return figure.update_yaxes(type="log", dtick=log_tick_step(means), minorloglabels="complete").update_layout(
        margin={"r": 62}
    )


def _add_slopes(
    figure: go.Figure, slopes: dict[str, float], x: float, y: float, last: float, means: list[float]
) -> None:
    """Each line ends at the last value, or just outside the range of the means, so as not to flatten them."""
    room = _LABEL_WIDTH * np.log(last / x)
    ends: list[tuple[float, float]] = []
    for label, slope in slopes.items():
        y_end = float(np.clip(y * (last / x) ** slope, min(means) / 2, max(means) * 2))
        x_end = x * (y_end / y) ** (1 / slope)
        if any(y_end == other_y and abs(np.log(x_end / other_x)) < room for other_x, other_y in ends):
            continue
        ends.append((x_end, y_end))
        line = {"color": GREY, "width": 1, "dash": "dot"}
        figure.add_scatter(x=[x, x_end], y=[y, y_end], mode="lines", line=line, showlegend=False, hoverinfo="skip")
        position = {"x": np.log10(x_end), "y": np.log10(y_end), "xanchor": "left", "xshift": 6}
        figure.add_annotation(text=f"slope {label}", showarrow=False, font={"color": GREY}, **position)


def tuning_chart(result: SweepResult[Tuning], learner: str = "smb") -> go.Figure:
    """A Plotly heat map of one learner's regret over k and η. Brighter is better, on one scale for all learners.

    Parameters
    ----------
    result
        What `run_sweep` returned for a `Tuning` plan.
    learner
        The name of one of the learners that played.

    Examples
    --------
    >>> from smb_core import Settings, run_sweep
    >>> plan = Tuning(Settings("continuum", rounds=2000, seeds=2), arms=[4, 8], scales=[2])
    >>> tuning_chart(run_sweep(plan), "exp3").layout.xaxis.ticktext
    ('4', '8', '16')
    """
    plan, finished = result.plan, result.finished
    if plan.over != Tuning.over or learner not in plan.settings.learners:
        raise InputError("tuning_chart takes the result of a Tuning sweep, and one of its learners.")
    figure = new_figure(400, plan.settings.fields["k"].label, "η, as a multiple of the usual rate")
    found = {position: cell.estimate(finished) for position, cell in plan.at.items() if cell.key in finished}
    own = {
        (plan.arms.index(k), plan.scales.index(scale)): e for (name, k, scale), e in found.items() if name == learner
    }
    means = np.array([estimate.mean for estimate in found.values()] or [0])
    z = np.full((len(plan.scales), len(plan.arms)), np.nan)
    for (column, row), estimate in own.items():
        z[row, column] = np.mean(means <= estimate.mean)  # by rank, since a few bad cells would wash out the rest
    figure.add_heatmap(
        z=z, zmin=0, zmax=1, colorscale="Cividis", reversescale=True, showscale=False, xgap=2, ygap=2, hoverinfo="skip"
    )
    regret = plan.label_of().lower()
    # A heat map's cells cannot be selected, so a labelled point stands on each.
    figure.add_scatter(
        x=[column for column, _ in own],
        y=[row for _, row in own],
        text=[compact(float(f"{estimate.mean:.3g}")) for estimate in own.values()],
        textfont={"color": ["#111" if z[row, column] < 0.42 else "#fff" for column, row in own]},
        hovertext=[
            f"k = {plan.arms[column]}, {multiple(plan.scales[row])} η<br>{regret} {with_error(estimate)}"
            for (column, row), estimate in own.items()
        ],
        hoverinfo="text",
        mode="markers+text",
        marker={"symbol": "square", "size": 44, "opacity": 0},
        showlegend=False,
    )
    usual = "The paper's choice" if learner == "smb" and plan.settings.rules.as_in_paper else "The usual choice"
    marked = ((usual, plan.usual(learner), "#00b5d8", 0.48), ("Best found", plan.best(learner, finished), ALARM, 0.41))
    for name, cell, colour, reach in marked:
        if cell is not None:
            x, y = plan.arms.index(cell.settings.arms), plan.scales.index(cell.scale)
            line = {"color": colour, "width": 3, "dash": "solid" if name == usual else "dot"}
            corners = {"x": x + reach * np.array([-1, 1, 1, -1, -1]), "y": y + reach * np.array([-1, -1, 1, 1, -1])}
            figure.add_scatter(mode="lines", line=line, name=name, hoverinfo="skip", **corners)
    for update, labels in (
        (figure.update_xaxes, map(str, plan.arms)),
        (figure.update_yaxes, map(multiple, plan.scales)),
    ):
        text = list(labels)
        update(
            tickvals=list(range(len(text))),
            ticktext=text,
            range=[-0.55, len(text) - 0.45],
            showgrid=False,
            fixedrange=True,
        )
    return figure.update_layout(hoverdistance=60)

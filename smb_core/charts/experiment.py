"""Regret and switch frequencies."""

import numpy as np
import plotly.graph_objects as go

from smb_core.charts.style import (
    in_currency,
    learner_line,
    log_tick_step,
    new_figure,
    reference_line,
    side_by_side,
    translucent,
)
from smb_core.experiments.result import Result
from smb_core.support.estimates import half_widths

_TITLES = {"fixed": "Cumulative regret", "moving": "Regret against the moving benchmark", "policy": "Policy regret"}
_SPLIT = {"regret": "Total", "loss_regret": "Loss", "movement": "Movement"}


def regret_chart(result: Result, *, bound: bool = False) -> go.Figure:
    """A Plotly figure of each learner's regret over time, with 95% bands.

    Outside pricing, two more panels split the regret into losses and movement.

    Parameters
    ----------
    result
        A result of `run_experiment`. For regret against the moving benchmark, pass `result.against("moving")`.
    bound
        Whether to draw SMB's guarantee too. Against the moving benchmark, or an adversary that reacts, it holds
        only for movement.

    Examples
    --------
    >>> from smb_core import Settings, run_experiment
    >>> figure = regret_chart(run_experiment(Settings("bandit", rounds=1000, learners="smb,exp3")))
    >>> [line.name for line in figure.data if line.showlegend]
    ['SMB', 'Exp3']
    """
    settings = result.settings
    title = _TITLES[result.measured_against]
    figure = new_figure(330, settings.time_unit.capitalize(), in_currency(title, settings.currency))
    bounds = result.smb_bounds() if bound else {}
    panels: dict[str, dict[str, str]] = {"regret": {}}
    if _SPLIT.keys() >= set(settings.rules.parts):
        panels = dict(zip(_SPLIT, side_by_side(figure, list(_SPLIT.values()), {"nticks": 3}), strict=True))
    times = np.concatenate(([0], result.times))
    for measure, axes in panels.items():
        for name, found in result.learners.items():
            curves = np.pad(found.curves[measure], ((0, 0), (1, 0)))
            mean, reach = curves.mean(axis=0), half_widths(curves)
            figure.add_scatter(
                x=np.concatenate((times, times[::-1])),
                y=np.concatenate((mean + reach, (mean - reach)[::-1])),
                fill="toself",
                fillcolor=translucent(settings.roster[name].colour, 0.2),
                mode="none",
                hoverinfo="skip",
                showlegend=False,
                legendgroup=name,
                **axes,
            )
            figure.add_scatter(
                x=times,
                y=mean,
                customdata=reach,
                mode="lines",
                hovertemplate="%{y:,.1f} ± %{customdata:,.1f}",
                showlegend=measure == "regret",
                **learner_line(settings.roster[name]),
                **axes,
            )
        if measure in bounds:
            values = bounds[measure]
            empty = values >= settings.rules.trivial_bounds(settings, result.times)[measure]
            for label, dash, shown in (
                ("SMB's bound", "dash", ~empty),
                ("SMB's bound, where it says nothing", "dot", empty),
            ):
                if shown.any():
                    style = reference_line(label, dash) | {
                        "showlegend": measure == next(iter(bounds)),
                        "hovertemplate": "%{y:,.0f}",
                    }
                    figure.add_scatter(x=result.times, y=np.where(shown, values, np.nan), **style, **axes)
    return figure.update_layout(hovermode="x unified").update_xaxes(hoverformat=",")


def switch_chart(result: Result) -> go.Figure:
    """A Plotly figure of how often each learner leaves its subtree at each level, beside SMB's bound.

    Parameters
    ----------
    result
        A result of `run_experiment`.

    References
    ----------
    Koren, Livni and Mansour (2017). Bandits with movement costs and adaptive pricing.
    Conference on Learning Theory. The bound is Lemma 8.

    Examples
    --------
    >>> from smb_core import Settings, run_experiment
    >>> figure = switch_chart(run_experiment(Settings("bandit", k=8, rounds=1000)))
    >>> figure.layout.yaxis.title.text
    'Switches per round'
    """
    per = "round" if result.settings.time_unit == "round" else "draw"
    figure = new_figure(330, "Level d (0 = a single action)", f"Switches per {per}")
    for name, found in result.learners.items():
        rate = found.switch_rate.mean(axis=0)
        figure.add_scatter(
            x=np.arange(len(rate)),
            y=np.where(rate > 0, rate, np.nan),
            error_y={"array": half_widths(found.switch_rate), "thickness": 1, "width": 3},
            mode="lines+markers",
            marker={"size": 8},
            hovertemplate="%{y:.4g}",
            **learner_line(result.settings.roster[name], 1.8),
        )
    depth = max(found.switch_rate.shape[1] for found in result.learners.values())
    stretch = result.settings.tree.stretch
    bounds = {"Bound 2<sup>−(d+1)</sup>": (1, "dash")} | ({"Stretched bound": (2**-stretch, "dot")} if stretch else {})
    for name, (factor, dash) in bounds.items():
        levels = np.array([-0.3, *range(depth), depth - 0.7])  # past the ends, so that one level still has a line
        values = factor * 0.5 ** (levels + 1)
        figure.add_scatter(x=levels, y=values, hoverinfo="skip", **reference_line(name, dash))
    step = log_tick_step(np.concatenate([trace.y for trace in figure.data]))
    figure.update_xaxes(dtick=1 if depth <= 10 else 2)
    return figure.update_yaxes(type="log", dtick=step, tickformat=".3~g").update_layout(hovermode="x unified")

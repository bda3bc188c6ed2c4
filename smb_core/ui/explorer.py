"""The Explorer's charts, each with its heading, caption and own controls."""

import time

import streamlit as st

from smb_core.charts.experiment import regret_chart, switch_chart
from smb_core.charts.paths import path_chart
from smb_core.experiments import replay
from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings
from smb_core.fields import Choice
from smb_core.ui import captions, controls
from smb_core.ui.cache import cached, game_for
from smb_core.ui.page import chart
from smb_core.ui.state import State, change_view

_SPANS = (10_000, 1_000, 200)


def let_the_player_start() -> None:
    """A tab's first chart loads Plotly, which holds up the browser for a second or more. The trees go first."""
    if not st.session_state.get("charts_started"):
        st.session_state["charts_started"] = True
        time.sleep(0.7)


def section(title: str, caption: str) -> None:
    st.subheader(title)
    st.caption(caption)


def paths_for(settings: Settings, start: int, stop: int) -> dict[str, replay.Path]:
    return cached(
        ("paths", settings, start, stop),
        lambda: {name: replay.path(game_for(settings), name, start, stop) for name in settings.learners},
    )


def paths_view(state: State) -> None:
    settings, total = state.settings, state.settings.rounds
    span = state["span"] if 0 < state["span"] < total else total
    start = min(state["start"], total - span + 1)
    with st.spinner("Replaying the first run…"):
        paths = paths_for(settings, start - 1, start - 1 + span)
    section(*captions.paths(settings, any(path.thinned for path in paths.values())))
    spans = sorted({*(size for size in _SPANS if size < total), span} - {total}, reverse=True)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        if spans:
            sizes = {"0": "Whole run"} | {str(size): f"{size:,} {settings.time_unit}s" for size in spans}
            controls.control(
                Choice("span", "Zoom", "", "0", sizes),
                str(span % total),
                lambda size: change_view(span=int(size)),
                buttons=True,
                width="content",
                label_visibility="collapsed",
            )
        if span < total:
            label = f"From {settings.time_unit}"
            controls.view(state, "start", value=start, limits={"high": total - span + 1}, label=label)
    chart(path_chart(game_for(settings), paths), "paths")


def switch_view(result: Result) -> None:
    title, caption = captions.switches(result)
    st.subheader(title)
    chart(switch_chart(result), "switches")
    st.caption(caption)


def regret_view(state: State, result: Result) -> None:
    title, caption = captions.regret(result.settings)
    st.subheader(title)
    chart(regret_chart(result, bound=state["bound"]), "regret")
    st.caption(caption)
    if result.settings.game != "pricing":
        controls.view(state, "bound")

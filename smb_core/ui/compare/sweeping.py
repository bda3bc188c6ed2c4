"""Runs a sweep on a page: points as they finish, progress, and a way to stop."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from smb_core.experiments.result import AGAINST
from smb_core.experiments.work import check_work
from smb_core.files.sweep_file import sweep_csv
from smb_core.support.compiling import activity
from smb_core.support.errors import InputError
from smb_core.sweeps.result import AnyPlan, SweepResult
from smb_core.sweeps.running import run_sweep, work_in
from smb_core.ui import controls
from smb_core.ui.cache import MAX_APP_WORK, SHARED, check_horizon
from smb_core.ui.component import download
from smb_core.ui.state import State
from smb_core.ui.text import as_text

MAX_APP_SWEEP_WORK = 3 * MAX_APP_WORK
_REDRAW_SECONDS = 0.8


def live_sweep(plan: AnyPlan, draw: Callable[[SweepResult[AnyPlan], str], None]) -> SweepResult[AnyPlan]:
    """`draw` gets the result so far, and a tag for its elements' keys that is empty the last time."""
    check_work(work_in(plan), MAX_APP_SWEEP_WORK)
    for cell in plan.cells:
        check_horizon(cell.settings)
    result = SweepResult(plan, {})
    for _ in range(2):  # the second pass finds the cells that follow from the first
        known = {cell.key: SHARED.get(cell.key) for cell in plan.all_cells(result.finished)}
        result.finished.update({key: outcome for key, outcome in known.items() if outcome})
    identity = [cell.key for cell in plan.cells]
    status, picture = st.empty(), st.empty()
    if not result.complete and st.session_state.get("stopped_sweep") != identity:
        with status.container(horizontal=True, vertical_alignment="center"):
            bar = st.progress(result.share_done, "Sweeping…")
            st.button("Stop", key="stop", on_click=lambda: st.session_state.update(stopped_sweep=identity))
        stored, drawn, next_draw = set(result.finished), -1, 0.0

        def watch(so_far: SweepResult) -> None:
            nonlocal drawn, next_draw
            for key in so_far.finished.keys() - stored:
                SHARED.put(key, so_far.finished[key])
                stored.add(key)
            # Streamlit ends the script inside this call when the user presses Stop or changes anything.
            bar.progress(so_far.share_done, f"{activity('Sweeping')}: {len(stored)} of {len(identity)} points…")
            if len(stored) > drawn and time.monotonic() >= next_draw and not so_far.complete:
                drawn, next_draw = len(stored), time.monotonic() + _REDRAW_SECONDS
                with picture.container():
                    draw(so_far, f"_{drawn}")

        try:
            run_sweep(plan, finished=result.finished, watch=watch)
        except InputError:  # so that its message comes first, and nothing seems to go on
            status.empty()
            picture.empty()
            raise
    if result.complete:
        status.empty()
    else:
        with status.container(horizontal=True, vertical_alignment="center"):
            st.progress(result.share_done, f"Stopped with {len(result.cells())} of {len(identity)} points.")
            st.button("Resume", key="resume", on_click=lambda: st.session_state.pop("stopped_sweep", None))
    with picture.container():
        draw(result, "")
    return result


def choose_benchmark(state: State, with_moving: bool = False) -> str:
    """Buttons for the benchmarks that apply, if there are several. Gives the one in force."""
    settings, action = state.settings, state.settings.rules.words.action
    labels = {**AGAINST.options, "fixed": f"Best fixed {action}"}
    if not with_moving:
        del labels["moving"]
    if not settings.reacts:
        del labels["policy"]
    against: str = state["against"] if state["against"] in labels else "fixed"
    if len(labels) > 1:
        looks: dict[str, Any] = {"buttons": True, "width": "content", "label_visibility": "collapsed"}
        controls.view(state, "against", value=against, limits={"options": labels}, **looks)
    elif state["against"] == "moving":  # which another page chose
        st.caption(f":material/info: On this page, regret is against the best fixed {action}.")
    return against


def sweep_footer(result: SweepResult) -> None:
    for note in result.notes:
        st.caption(f":material/info: {as_text(note)}")
    about = "A row for each point and seed. The column “against” names the benchmark of its regret."
    download("Tidy CSV", lambda: sweep_csv(result), "sweep.csv", about)

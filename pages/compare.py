"""Who wins where."""

import streamlit as st

from smb_core.experiments.settings import Settings
from smb_core.sweeps.result import SweepResult
from smb_core.sweeps.standings import Standings
from smb_core.ui.compare.standings import (
    changed_without_data,
    choose_size,
    standings_html,
    verdict_of,
    what_changes,
    without_data,
)
from smb_core.ui.compare.sweeping import choose_benchmark, live_sweep, sweep_footer
from smb_core.ui.compare.worst_found import keep_searching, worst_found
from smb_core.ui.more import more
from smb_core.ui.page import comparisons, page, verdict
from smb_core.ui.state import State
from smb_core.ui.text import as_text
from smb_core.ui.toolbar import toolbar, toolbar_data

VARIED = ("adversary", "learners", "bound", "pin")


def menu(state: State) -> None:
    """Its controls change the settings that hold the user's data, so it leaves out those that the data settles."""
    shown = without_data(state)
    settled = {*shown.settings.fields} - {*state.settings.fields}
    if state.settings.fixed_arms:
        settled.add("k")
    more(shown, {*VARIED, *settled})


with page("Who wins where", opening=Settings("bandit", k=64), menu=menu) as state:
    shown = without_data(state)
    settings = shown.settings
    toolbar(toolbar_data(shown, VARIED), changed_without_data)
    comparisons(state, "Who wins where?")
    if state.settings.data is not None:
        st.info("This page compares the built-in adversaries, so your own data is left out.")
    has_sizes = settings.rules.as_in_paper
    with st.container(horizontal=True):
        if has_sizes:
            choose_size(settings)
        against = choose_benchmark(shown, with_moving=True)
    on_sizes = st.empty()
    plan = Standings(settings, against=against)
    of_presets = plan.settings_at(next(iter(plan.presets)))  # the same, whichever adversary another page was showing
    # The search is against the best fixed action only.
    found = worst_found(of_presets) if settings.rules.has_phases and against != "moving" else None

    def draw(result: SweepResult, tag: str) -> None:
        verdict(verdict_of(result, found))
        st.html(standings_html(result, found, state), unsafe_allow_javascript=True)

    result = live_sweep(plan, draw)
    if result.complete and has_sizes:
        on_sizes.markdown(as_text(what_changes(of_presets, against)))
    with st.container():
        if result.complete and found and found.next_effort:
            keep_searching(of_presets, found.next_effort)
        if found and found.caption:
            st.caption(as_text(found.caption))
    meaning = "Mean regret; lower is better."
    if against == "moving":
        meaning = f"Mean regret against the best {settings.rules.words.action} of each phase; lower is better."
    st.caption(
        f"{meaning} ★ is the best in its column, and ≈ marks those that tie for it within noise. "
        f"Open any cell in the Explorer. {plan.noise_note} "
        "Staircase and Tracker are this project's own work, with no outside review. "
        "Tracker was tuned on many of these presets."
    )
    with st.expander("The learners"):
        for registration in map(settings.roster.__getitem__, result.plan.settings.learners):
            st.markdown(f"**{as_text(registration.full_name or registration.label)}.** {as_text(registration.summary)}")
    sweep_footer(result)

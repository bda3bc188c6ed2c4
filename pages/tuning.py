"""Regret over k and η."""

from functools import partial

import streamlit as st

from smb_core.charts.sweeps import tuning_chart
from smb_core.experiments.presets import opening_of
from smb_core.sweeps.plans import Tuning
from smb_core.sweeps.result import SweepResult
from smb_core.ui import controls
from smb_core.ui.compare.sweeping import choose_benchmark, live_sweep, sweep_footer
from smb_core.ui.more import more
from smb_core.ui.page import PAGES, chart, comparisons, page, table, verdict
from smb_core.ui.state import State, open_page
from smb_core.ui.text import as_text
from smb_core.ui.toolbar import changed, toolbar, toolbar_data

VARIED = ("k", "eta_scale", "rival_eta_scale", "epoch_prices", "bound", "pin")

with page("Tuning", opening=opening_of("continuum"), menu=partial(more, without=VARIED)) as state:
    settings = state.settings
    toolbar(toolbar_data(state, VARIED), changed)
    comparisons(state, "Are the paper's k and η the best choice?")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        learner = controls.one_of(
            state, "map", settings.learners, buttons=True, width="content", label_visibility="collapsed"
        )
        against = choose_benchmark(state)
    plan = Tuning(settings, against=against)

    def opened(k: int, scale: float) -> State:
        rival = None if learner == settings.learners[0] else learner
        views = {"rival": rival, "against": None if against == "fixed" else against}
        return state.with_settings(plan.settings_at(learner, k, scale)).with_view(**views)

    def draw(result: SweepResult, tag: str) -> None:
        finding = result.tuning_gain(learner) if result.complete else "The grid is not finished yet."
        verdict(finding)
        picked = chart(
            tuning_chart(result, learner), f"tuning{tag}", finding, on_select="rerun", selection_mode="points"
        )
        for point in picked["selection"]["points"]:
            open_page("", opened(plan.arms[round(point["x"])], plan.scales[round(point["y"])]))

    result = live_sweep(plan, draw)
    about_k = settings.rules.words.about_k
    if len(plan.arms) > 1 and settings.rules.depends_on_k(settings):
        about_k = "Here k changes what the learners face, so each column is another game."
    st.caption(
        f"Mean {plan.label_of().lower()} with k actions and learning rate η; brighter is better, "
        f"on one scale for all learners. Click a cell to open it in the Explorer. {about_k}"
    )
    if best := plan.best(learner, result.finished):  # a way in that needs no mouse
        link = opened(best.settings.arms, best.scale).link()
        st.page_link(PAGES["Explorer"], label="Open the best cell", icon=":material/arrow_forward:", query_params=link)
    if result.complete:
        st.markdown(as_text(result.verdict()))
    table(plan.summary_rows(result.finished))
    st.caption(
        "The best of many noisy cells is flattered by luck, so it is measured again on fresh seeds. "
        f"Tuning uses hindsight about this one adversary, which no learner has. {plan.noise_note}"
    )
    sweep_footer(result)

"""The Explorer's downloads."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from smb_core.experiments.links import fits_in_link
from smb_core.experiments.work import work_of
from smb_core.files.exports import SAVED_NAME, as_csv, result_tables, snippet
from smb_core.files.saved import experiment_to_toml
from smb_core.site.class_page import MOST_SLIDERS, class_grid, class_page, sliders_of
from smb_core.ui.cache import MAX_APP_WORK, check_size, played
from smb_core.ui.component import download
from smb_core.ui.page import messages, progress_bar
from smb_core.ui.state import State

_TABLES = {"summary": "Summary", "runs": "Each seed", "curves": "Curves", "switch_rates": "Switch rates"}


def takeaway(state: State) -> None:
    box = st.popover("Take it away", icon=":material/ios_share:", type="tertiary", key="takeaway", on_change="rerun")
    if not box.open:
        return
    settings = state.settings
    with box, st.container(width=700), messages():
        if fits_in_link(settings.data) and fits_in_link(settings.places):
            st.caption("The address in your browser holds every setting: share it as a link.")
        else:
            st.warning("A link cannot carry your uploaded data. Share the saved experiment, which does.")
        first_row = st.container(horizontal=True, vertical_alignment="center")
        with first_row:
            saved = partial(experiment_to_toml, settings, against=state["against"], rival=state["rival"])
            download("Saved experiment", saved, SAVED_NAME, "Opens under Your data.")
        check_size(settings, state["against"])
        _page_for_a_class(state, first_row)
        st.caption("Results as CSV")
        with st.container(horizontal=True, gap="xsmall"):
            for name, label in _TABLES.items():
                download(label, partial(_table, state, name), f"{name}.csv")
        if st.toggle("Figures for a paper, as PNG or SVG", key="figures"):
            from smb_core.ui.stage.figures import figures  # Plotly would hold up the first screen

            figures(state)
        else:
            st.caption("The same numbers in Python")
            st.code(snippet(settings, state["against"]), height=170)


def _page_for_a_class(state: State, row: DeltaGenerator) -> None:
    settings = state.settings
    with row:
        button = st.container(width="content")
        sliders = st.multiselect(
            "Sliders in the page",
            sliders_of(settings),
            format_func=lambda name: settings.fields[name].label,
            key=f"class_sliders_{settings.game}",
            max_selections=MOST_SLIDERS,
            placeholder=f"With up to {MOST_SLIDERS} sliders",
            label_visibility="collapsed",
        )
    scenes = class_grid(settings, sliders).scenes
    if sum(map(work_of, scenes)) > MAX_APP_WORK:
        st.warning(f"These {len(scenes)} scenes would take too long to play. Choose fewer sliders, or lower T.")
        return
    if sliders:
        st.caption(f"The page will hold {len(scenes)} scenes, which may take up to a minute to play.")
    progress_box = st.container()

    def page() -> str:
        result = played(settings).against(state["against"])
        with progress_box, progress_bar("Making the page") as progress:
            return class_page(result, state["rival"], state["bound"], sliders, progress=progress)

    with button:
        download("Page for a class", page, "smb-explorer.html", "The stage as one file, which needs no server.")


def _table(state: State, name: str) -> bytes:
    return as_csv(result_tables(played(state.settings).against(state["against"]))[name])

"""The Explorer's downloads. Each file is made only when its button is pressed."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from smb_core.experiments.links import fits_in_link
from smb_core.experiments.result import Result
from smb_core.files.exports import SAVED_NAME, as_csv, result_tables, snippet
from smb_core.files.saved import experiment_to_toml
from smb_core.ui import controls
from smb_core.ui.handout import handout
from smb_core.ui.state import State

_TABLES = {"summary": "Summary", "runs": "Each seed", "curves": "Curves", "switch_rates": "Switch rates"}


def download(label: str, content: str | Callable[[], str | bytes], name: str, help: str | None = None) -> None:
    st.download_button(label, content, name, on_click="ignore", icon=":material/download:", key=name, help=help)


def takeaway(state: State, result: Result) -> None:
    settings = result.settings
    with st.popover("Take it away", icon=":material/ios_share:"), st.container(width=560):
        if fits_in_link(settings.data):
            st.caption("The address in your browser holds every setting: share it as a link.")
        else:
            st.warning("A link cannot carry your uploaded data. Share the saved experiment, which does.")
        with st.container(horizontal=True):
            download("Saved experiment", partial(experiment_to_toml, settings), SAVED_NAME, "Opens under Your data.")
            page = partial(handout, result, state["rival"], state["bound"])
            download("Page for a class", page, "smb-explorer.html", "The player and charts, with no server or network.")
        st.caption("Results as CSV")
        with st.container(horizontal=True, gap="xsmall"):
            for name, label in _TABLES.items():
                download(label, partial(_table, result, name), f"{name}.csv")
        controls.view(state, "images", label="Figures: point at a chart and press its camera", width="content")
        st.caption("The same numbers in Python")
        st.code(snippet(settings), height=170)


def _table(result: Result, name: str) -> bytes:
    return as_csv(result_tables(result)[name])

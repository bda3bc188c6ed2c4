"""Bring your own losses, buyers or places, or open a saved experiment."""

import streamlit as st

from smb_core.ui.data import sources
from smb_core.ui.data.uploads import kept_files
from smb_core.ui.page import page
from smb_core.ui.state import open_page

# By the name of each one's uploader.
SOURCES = {
    "losses": ("Losses from a file", sources.losses_file),
    "buyers": ("Buyers from a file", sources.buyers_file),
    "places": ("Places from a file", sources.places_file),
    "saved": ("Saved experiment", sources.saved_experiment),
}

with page("Your data", plays=False) as state:
    latest = next((slot for slot in reversed(kept_files()) if slot in SOURCES), "losses")
    by_label = dict(SOURCES.values())
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", key="sources"):
        source = st.segmented_control(
            "Source",
            list(by_label),
            default=SOURCES[latest][0],
            required=True,
            label_visibility="collapsed",
            key="source",
            persist_state="session",
        )
        action = st.container(width="content")
    st.title("Bring your own data")
    playing = by_label[source](state)
    if playing is not None and action.button("Open in the Explorer", type="primary", key="use_data"):
        open_page("", playing)

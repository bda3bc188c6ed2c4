"""The settings that have no place on the stage."""

import streamlit as st

from smb_core.ui import controls, sidebar
from smb_core.ui.state import State
from smb_core.ui.text import as_text


def more(state: State) -> None:
    box = st.popover("More", icon=":material/tune:", type="tertiary", key="more", on_change="rerun")
    if not box.open:
        return
    settings, shown = state.settings, sidebar.changeable(state)
    with box, st.container(horizontal=True, gap="medium", width=700, key="more_settings"):
        with st.container():
            sidebar.preset_picker(state)
            st.markdown(f"**{as_text(settings.source_label)}**")
            sidebar.parameters(state)
        with st.container():
            sidebar.players(state, shown)
            controls.view(state, "bound")
        with st.container():
            sidebar.fine_print(state, shown)
            st.caption(f"SMB plays with η = {settings.smb_eta:.3g}.")

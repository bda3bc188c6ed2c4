"""The Explorer: SMB against its rivals, live."""

import streamlit as st

from smb_core.experiments.verdict import data_notes, stall_warning
from smb_core.ui import captions, controls, explorer
from smb_core.ui.cache import result_for
from smb_core.ui.page import as_text, page, verdict
from smb_core.ui.player.component import tree_player
from smb_core.ui.sidebar import experiment_controls
from smb_core.ui.takeaway import takeaway

with page("Explorer") as state:
    settings = state.settings
    experiment_controls(state)
    result = result_for(settings)

    with st.container(horizontal=True, vertical_alignment="center"):
        verdict(result.verdict, captions.leader_colour(result))
        if not state["present"]:
            takeaway(state, result)
    with st.container():
        if warning := stall_warning(settings):
            st.warning(warning)
    with st.container(horizontal=True, vertical_alignment="center", key="above_player"):
        st.caption(as_text(" ".join([captions.verdict_key(settings), *data_notes(settings)])))
        rivals = settings.learners[1:] or settings.learners
        controls.one_of(state, "rival", rivals, buttons=True, width="content", label_visibility="collapsed")
    tree_player(settings, captions.tree_pair(settings, state["rival"]))

    explorer.let_the_player_start()
    left, right = st.columns([2, 3], gap="medium")
    with left:
        explorer.switch_view(result)
    with right:
        explorer.regret_view(state, result)
    explorer.paths_view(state)

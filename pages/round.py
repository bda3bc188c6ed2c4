"""One round of Algorithm 1, slowly."""

import streamlit as st

from smb_core.games.roster import ROSTER
from smb_core.ui.cache import game_for
from smb_core.ui.page import page, verdict
from smb_core.ui.round import walkthrough
from smb_core.ui.round.picker import pick_round
from smb_core.ui.sidebar import experiment_controls

with page("One round") as state:
    experiment_controls(state, without=("seeds", "learners", "metric", "move_cost", "rival_eta_scale", "epoch_prices"))
    st.title("One round, slowly")
    with st.spinner("Replaying the run…"):
        shown, signs = pick_round(state, game_for(state.settings))
    verdict(walkthrough.summary(shown), ROSTER["smb"].colour)
    walkthrough.before_and_after(shown)
    walkthrough.steps(shown, signs)

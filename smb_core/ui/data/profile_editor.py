"""Shaping a loss profile in an editable table."""

import numpy as np
import pandas as pd
import streamlit as st

from smb_core.charts.data import profile_chart
from smb_core.experiments.links import MAX_PROFILE_ARMS, PROFILE_NAME, fits_in_link
from smb_core.games.data import Data, LossTable
from smb_core.games.options import ROUNDS
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError
from smb_core.ui.page import chart
from smb_core.ui.state import State

_EXAMPLE = (0.6, 0.2, 0.5, 0.7, 0.7, 0.5, 0.25, 0.6)


def shaped_profile(state: State) -> State | None:
    settings = state.settings
    st.caption("Give each arm a loss from 0 to 1, the same in every round. A link can carry this profile.")
    if "profile_start" not in st.session_state or "profile_arms" not in st.session_state:
        start = _starting_losses(settings.data)
        st.session_state.update(profile_start=start, profile_arms=len(start))
    left, right = st.columns([1, 3], gap="medium")
    with left:
        arms = st.number_input("Arms k", 2, MAX_PROFILE_ARMS, key="profile_arms", on_change=_keep_edits)
        losses = np.pad(st.session_state["profile_start"], (0, MAX_PROFILE_ARMS), constant_values=0.5)[:arms]
        column = st.column_config.NumberColumn(help="From 0 to 1, with a decimal point.")
        edited = st.data_editor(
            pd.DataFrame({"Arm": range(arms), "Loss": losses}),
            column_config={"Loss": column},
            disabled=["Arm"],
            hide_index=True,
            height=318,
            key=f"profile_{arms}",
        )
    st.session_state["profile_edited"] = edited["Loss"].fillna(0.5).to_numpy()
    for arm, loss in edited["Loss"][~edited["Loss"].between(0, 1)].items():
        raise InputError(
            f"The loss of arm {arm} must be a number from 0 to 1; got {'nothing' if pd.isna(loss) else loss}."
        )
    profile = LossTable(edited["Loss"].to_numpy(), name=PROFILE_NAME)
    with right:
        chart(profile_chart(profile, 400), "profile", f"Each arm's loss. The least is arm {profile.losses.argmin()}'s.")
    rounds = settings.rounds if fits_in_link(settings.data) else ROUNDS.default
    return state.with_settings(settings.replace(game="bandit", data=profile, rounds=rounds))


def _starting_losses(playing: Data | None) -> Floats:
    """The edits so far, unless another profile has been drawn or opened since."""
    if isinstance(playing, LossTable) and fits_in_link(playing) and playing != st.session_state.get("profile_seen"):
        st.session_state.update(profile_seen=playing, profile_edited=playing.losses[0])
    return np.array(st.session_state.get("profile_edited", _EXAMPLE))


def _keep_edits() -> None:
    st.session_state["profile_start"] = st.session_state["profile_edited"]

"""The player as a Streamlit component."""

import streamlit as st

from smb_core.experiments.settings import Settings
from smb_core.ui.cache import cached, game_for
from smb_core.ui.page import PAGES
from smb_core.ui.player import SCRIPTS, asset, payload
from smb_core.ui.state import current, open_page

_mount = st.components.v2.component("smb_player", css=asset("player.css"), js=asset(*SCRIPTS, "mount.js"))


@st.fragment  # so that fetching more rounds leaves the rest of the page alone
def tree_player(settings: Settings, learners: tuple[str, ...], key: str = "player") -> None:
    game = game_for(settings)
    asked = st.session_state.get(key, {}).get("window")
    if isinstance(asked, int):
        st.session_state[f"{key}_time"] = asked
    time = min(max(st.session_state.get(f"{key}_time", 0), 0), settings.rounds - 1)
    with st.spinner("Replaying the first run…"):
        header = cached(("header", settings, learners), lambda: payload.header(game, learners))
        lapse = cached(("lapse", settings, learners), lambda: payload.lapse(game, learners))
        window = cached(("window", settings, learners, time), lambda: payload.window(game, learners, time))
    data = header | {"lapse": lapse, "windows": [window], "key": key}
    answer = _mount(key=key, data=data, on_window_change=lambda: None, on_explain_change=lambda: None)
    if isinstance(answer.get("explain"), int):
        open_page(
            PAGES["One round"], current().with_settings(settings).with_view(round=answer["explain"], by_hand=None)
        )

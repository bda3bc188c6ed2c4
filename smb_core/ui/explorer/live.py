"""The stage as a Streamlit component. A drag reruns only this fragment; a finished change reruns the page."""

from pathlib import Path
from uuid import uuid4

import streamlit as st

from smb_core.errors import InputError
from smb_core.stage import assets
from smb_core.ui.explorer.answers import answer
from smb_core.ui.explorer.desk import changed
from smb_core.ui.state import current, store, uploads

_WEB = Path(__file__).parent / "web"
_KEY = "stage"


@st.fragment
def live_stage() -> None:
    request = st.session_state.pop("carried_request", None)
    sent = st.session_state.get(_KEY, {}).get("request")
    if sent and sent["id"] != (request or {}).get("id"):
        request = dict(sent)
        try:
            state = changed(current(), request["commit"]) if request["commit"] else current()
        except InputError as error:
            state, request["refusal"] = current(), f"{error} The change was not made."
        if (state.settings, state["rival"]) != (current().settings, current()["rival"]):
            store(state)
            st.session_state["carried_request"] = request
            st.rerun()  # so that the menu's links and More follow
    said = answer(current(), request or {}, st.session_state.setdefault("asker", uuid4()), uploads())
    mount = st.components.v2.component(
        "smb_stage",
        css=assets.style(assets.WEB / "stage.css", _WEB / "desk.css"),
        js=assets.script(_WEB / "live.js") + "\nexport default main;",
    )
    mount(key=_KEY, data=said.encode(), on_request_change=lambda: None)

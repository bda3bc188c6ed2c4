"""The app's state lives in its address: read from it on every run, written to it on every change."""

from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from smb_core.errors import InputError
from smb_core.experiments.links import from_link, to_link
from smb_core.experiments.settings import Settings
from smb_core.games.data import Data
from smb_core.ui.views import VIEW_FIELDS

_UPLOADS_KEPT = 3


@dataclass(frozen=True)
class State:
    """`chosen` holds the view options that the address names; the rest have their defaults."""

    settings: Settings
    chosen: dict[str, Any] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.chosen.get(name, VIEW_FIELDS[name].default)

    def link(self) -> dict[str, str]:
        views = {name: VIEW_FIELDS[name].format(value) for name, value in self.chosen.items() if value is not None}
        return to_link(self.settings) | views

    def with_settings(self, settings: Settings) -> "State":
        return State(settings, self.chosen)

    def with_view(self, **changes: Any) -> "State":
        return State(self.settings, self.chosen | changes)


def load() -> tuple[State, list[str]]:
    """This run's state, and a message for each thing that was wrong with the address or the last change."""
    link, chosen, problems = st.query_params.to_dict(), {}, []
    for name in [name for name in link if name in VIEW_FIELDS]:
        try:
            chosen[name] = VIEW_FIELDS[name].parse(link.pop(name))
        except InputError as error:
            problems.append(str(error))
    settings, more = from_link(link, st.session_state.get("uploads", {}))
    state = st.session_state["state"] = State(settings, chosen)
    with st.container(key="address"):
        if not problems + more and st.query_params.to_dict() != state.link():  # a faulty one is left to be mended
            _spell_out(state)
    return state, more + problems + st.session_state.pop("refusals", [])


def current() -> State:
    state: State = st.session_state["state"]
    return state


def store(state: State) -> None:
    if state.settings.data is not None:
        remember(state.settings.data)
    st.session_state["state"] = state
    _write(state)


def remember(data: Data) -> None:
    """Keep a table for as long as the browser tab lives, since the address can only name it."""
    others = [item for item in st.session_state.get("uploads", {}).items() if item[0] != data.digest]
    st.session_state["uploads"] = dict([*others[1 - _UPLOADS_KEPT :], (data.digest, data)])


# Changes build on the tab's own state, since the address that came with a quick second click may be stale.
def change_settings(**changes: Any) -> None:
    try:
        store(current().with_settings(current().settings.replace(**changes)))
    except InputError as error:
        cause = "At least one learner must play." if error.field == "learners" else str(error)
        st.session_state["refusals"] = [f"{cause} The change was not made."]


def change_view(**changes: Any) -> None:
    store(current().with_view(**changes))


def open_page(script: str, state: State) -> None:
    if state.settings.data is not None:
        remember(state.settings.data)
    st.switch_page(script, query_params=state.link())


def _spell_out(state: State) -> None:
    """Complete a short address in place. `st.query_params` would add a history entry, and trap the Back button."""
    script = f"<script>history.replaceState(history.state, '', '?{urlencode(state.link())}')</script>"
    st.html(script, unsafe_allow_javascript=True)


def _write(state: State) -> None:
    if st.query_params.to_dict() != state.link():
        st.query_params.from_dict(state.link())

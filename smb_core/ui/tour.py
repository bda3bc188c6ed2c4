"""The tour as a Streamlit component. The step in view is computed first, and the others in the background."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypedDict
from urllib.parse import urlencode

import streamlit as st

from smb_core.stage.packing import as_json, joined
from smb_core.support.compiling import activity
from smb_core.tour.outline import FORMER, STEPS, content_of, tour_json
from smb_core.tour.payloads import TourStep
from smb_core.ui.cache import cached
from smb_core.ui.component import mount
from smb_core.ui.state import State

_KEY = "tour"
_BACKGROUND = ThreadPoolExecutor(1, "tour")
_QUEUED: dict[str, Future[None]] = {}
_READY: set[str] = set()


class TourData(TypedDict):
    steps: list[TourStep]
    presenting: bool
    link: str  # for the pages that the tour leads on to


def _prepare(topic: str) -> None:
    cached(("tour", topic), lambda: content_of(topic))
    _READY.add(topic)


def _prepare_after(topic: str) -> None:
    """The next two, which keeps ahead of a reader and leaves the server free when nobody reads on."""
    index = next(i for i, step in enumerate(STEPS) if step.topic == topic)
    for step in STEPS[index + 1 : index + 3]:
        if step.topic not in _QUEUED:
            _QUEUED[step.topic] = _BACKGROUND.submit(_prepare, step.topic)


def hosted_tour(state: State) -> None:
    named = st.session_state.get(_KEY, {}).get("want") or state["topic"] or str(state["step"])
    topic = FORMER[named][0] if named in FORMER else named
    with st.container(key="tour_wait"), st.spinner(f"{activity('Computing this step')}…"):
        _prepare(topic)
    _prepare_after(topic)
    link = urlencode(state.onward_link())
    data = joined(
        {"steps": tour_json(_READY.__contains__), "presenting": as_json(state["present"]), "link": as_json(link)}
    )
    mount("tour-live.js", _KEY, data, on_want_change=lambda: None)

"""A guided tour: a question, a picture and one control at each step."""

import streamlit as st

from smb_core.fields import Choice
from smb_core.games.roster import ROSTER
from smb_core.ui import controls
from smb_core.ui.page import PAGES, page, verdict
from smb_core.ui.state import change_view
from smb_core.ui.tour.steps import STEPS

with page("Tour", sidebar=False, plays=False) as state:
    number = state["step"]
    step = STEPS[number - 1]
    with st.container(horizontal=True, vertical_alignment="center"):
        names = {str(n): str(n) if state["present"] else f"{n} {s.name}" for n, s in enumerate(STEPS, start=1)}
        controls.control(
            Choice("step", "Step", "", "1", names),
            str(number),
            lambda chosen: change_view(step=int(chosen)),
            buttons=True,
            width="content",
            label_visibility="collapsed",
        )
        st.space("stretch")
        st.button("Back", key="back", disabled=number == 1, on_click=lambda: change_view(step=number - 1))
        last = number == len(STEPS)
        st.button("Next", key="next", disabled=last, type="primary", on_click=lambda: change_view(step=number + 1))

    words, picture = st.columns([1, 2], gap="large")
    with words:
        st.title(step.question)
        st.markdown(step.setup)
        step.control(state)
    with picture:
        answer_slot = st.container()
        answer, settings = step.show(state)
        with answer_slot:
            verdict(answer, ROSTER["smb"].colour)
    if settings is not None:
        link = state.with_settings(settings).link()
        words.page_link(
            PAGES["Explorer"], label="Open this in the Explorer", icon=":material/arrow_forward:", query_params=link
        )

"""The stage's trees alone, for a step of the tour."""

from pathlib import Path

import streamlit as st

from smb_core.experiments.settings import Settings
from smb_core.stage import assets
from smb_core.stage.packing import as_json
from smb_core.stage.recording import recording_of
from smb_core.stage.window import ROUNDS
from smb_core.ui.cache import cached, game_for, result_for


def trees_only(settings: Settings) -> None:
    def recording() -> str:
        return as_json(recording_of(result_for(settings), game_for(settings), zooms=[ROUNDS]))

    script = assets.script(Path(__file__).with_suffix(".js")) + "\nexport default main;"
    mount = st.components.v2.component("smb_trees", css=assets.style(), js=script)
    mount(key="tour_trees", data=cached(("recording", settings), recording).encode())

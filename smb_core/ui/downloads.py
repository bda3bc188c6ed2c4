"""A button that makes its file only when it is pressed."""

from collections.abc import Callable
from typing import Literal

import streamlit as st


def download(
    label: str,
    content: str | Callable[[], str | bytes],
    name: str,
    help: str | None = None,
    look: Literal["secondary", "tertiary"] = "secondary",
) -> None:
    st.download_button(
        label, content, name, on_click="ignore", icon=":material/download:", key=name, help=help, type=look
    )

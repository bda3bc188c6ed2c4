"""A button that makes its file only when it is pressed."""

import secrets
from collections.abc import Callable
from typing import Literal

import streamlit as st

from smb_core.ui.component import mount


def download(
    label: str,
    content: str | Callable[[], str | bytes],
    name: str,
    help: str | None = None,
    look: Literal["secondary", "tertiary"] = "secondary",
) -> None:
    """The press runs the page, so the file follows the latest changes. Streamlit's own button fails just after one."""
    if not st.button(label, icon=":material/download:", key=name, help=help, type=look):
        return
    with st.spinner(""):
        made = content() if callable(content) else content
    heading = f"{secrets.token_hex(4)} {name}\n"
    mount("save-file.js", "save_file", heading.encode() + (made.encode() if isinstance(made, str) else made))

"""A page of `web/` as a Streamlit component, and the button that saves a file through one."""

import secrets
from collections.abc import Callable
from typing import Literal

import streamlit as st

from smb_core.web import assets


def mount(entry: str, key: str, data: str | bytes, **callbacks: Callable[[], None]) -> None:
    """The script gets `data` as bytes. There must be an `on_NAME_change` for each value that the script sends back."""
    script, style = assets.bundle(assets.PAGES / entry)
    component = st.components.v2.component(f"smb_{key}", css=style, js=f"{script}\nexport default main;")
    component(key=key, data=data.encode() if isinstance(data, str) else data, **callbacks)  # type: ignore[arg-type]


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

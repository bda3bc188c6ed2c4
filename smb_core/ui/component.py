"""A page of `web/` as a Streamlit component."""

from collections.abc import Callable

import streamlit as st

from smb_core.web import assets


def mount(entry: str, key: str, data: str | bytes, **callbacks: Callable[[], None]) -> None:
    """The script gets `data` as bytes. There must be an `on_NAME_change` for each value that the script sends back."""
    script, style = assets.bundle(assets.PAGES / entry)
    component = st.components.v2.component(f"smb_{key}", css=style, js=f"{script}\nexport default main;")
    component(key=key, data=data.encode() if isinstance(data, str) else data, **callbacks)  # type: ignore[arg-type]

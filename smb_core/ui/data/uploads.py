"""A file that the tab keeps until the user removes it, and the controls for how it is read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from smb_core.fields import Choice, Field, Flag, Number
from smb_core.files.notes import Question, worded_by
from smb_core.files.options import DIALECT, FILE_OPTIONS, Options
from smb_core.files.table import Kind, Parsed
from smb_core.games.data import Data
from smb_core.games.places import Places
from smb_core.ui.cache import cached
from smb_core.ui.state import change_settings, current, this_tab
from smb_core.ui.text import as_text

_ALWAYS_SHOWN = ("max_price", "currency")  # and every switch
_CONTROL_WIDTH = 170


@dataclass
class Upload:
    """`options` holds those that the user has set, and `table` is what was last read from it."""

    id: str
    name: str
    content: bytes
    options: dict[str, Any] = field(default_factory=dict)
    table: Data | None = None


def kept_files() -> dict[str, Upload]:
    """By their uploaders' names, with the latest last."""
    return this_tab().files


def upload(slot: str, label: str, megabytes: int) -> Upload | None:
    """Streamlit empties an uploader that was out of sight, so the file is then shown beside it.

    Any type is let through, since the readers say what to do with one that they cannot read.
    """
    key = f"{slot}_file_{this_tab().secret[:8]}"  # so that a restart, which loses the file, empties the uploader too

    def keep() -> None:
        if (file := st.session_state[key]) is None:
            _remove(slot)
            return
        kept_files().pop(slot, None)
        kept_files()[slot] = Upload(file.file_id, file.name, file.getvalue())

    with st.container(horizontal=True, vertical_alignment="center"):
        beside = st.empty()
        fresh = st.file_uploader(
            label, key=key, on_change=keep, max_upload_size=megabytes, label_visibility="collapsed"
        )
    kept = kept_files().get(slot)
    if kept and fresh is None:
        with beside.container(horizontal=True, vertical_alignment="center", border=True, width="content"):
            st.markdown(f":material/draft: **{as_text(kept.name)}**", width="content")
            st.button("Remove", key=f"{slot}_remove", on_click=_remove, args=(slot,))
    return kept


def _remove(slot: str) -> None:
    """From this page, from the toolbar's menu, and from the experiment if it plays there."""
    file = kept_files().pop(slot, None)
    if file is None or file.table is None:
        return
    kind = "places" if isinstance(file.table, Places) else "data"
    playing = getattr(current().settings, kind)
    if playing is not None and playing.name == file.table.name:
        change_settings(**{kind: None})
    this_tab().forget(file.table)


def control_name(option: str) -> str:
    return f"“{FILE_OPTIONS[option].label}”"


def read(
    file: Upload,
    parse: Callable[[bytes, str, Options], Parsed[Kind]],
    fields: Mapping[str, Field],
    places: Places | None = None,
) -> Parsed[Kind]:
    """With its controls, which stay if the file is refused."""
    above, asked = st.container(), False
    options = Options(**file.options, places=places)
    try:
        with st.spinner("Reading…"), worded_by(control_name):
            key = (file.id, options, places and places.other_names)
            parsed = cached(key, lambda: parse(file.content, file.name, options))
        file.table = parsed.data
        return parsed
    except Question as question:
        asked = not all(_is_always_shown(FILE_OPTIONS[option]) for option in question.note.options)
        raise
    finally:
        with above:
            controls(file, fields, asked)


def _is_always_shown(field: Field) -> bool:
    return isinstance(field, Flag) or field.name in _ALWAYS_SHOWN


def controls(file: Upload, fields: Mapping[str, Field], asked: bool = False) -> None:
    with st.container(horizontal=True, gap="medium"):
        for shown in filter(_is_always_shown, fields.values()):
            _control(file, shown)
    rest = [one for one in (*fields.values(), *DIALECT.values()) if not _is_always_shown(one)]
    with st.expander("Columns and format", expanded=asked or any(one.name in file.options for one in rest)):
        st.caption("Give a column by its name, or by its number from 1.")
        with st.container(horizontal=True):
            for one in rest:
                _control(file, one)


def _control(file: Upload, field: Field) -> None:
    # Each upload has its own controls. Shared ones would keep an old value in the browser or on the server alone.
    key = f"{field.name}_{file.id}"

    def keep() -> None:
        value = st.session_state[key]
        file.options[field.name] = value.strip() if isinstance(value, str) else value
        if file.options[field.name] in (field.default, ""):
            del file.options[field.name]

    value = file.options.get(field.name, field.default)
    common: dict[str, Any] = {"key": key, "help": field.help, "on_change": keep}
    if isinstance(field, Flag):
        st.toggle(field.label, value, **common)
        return
    common["width"] = _CONTROL_WIDTH
    if isinstance(field, Choice):
        names = list(field.options)
        st.selectbox(field.label, names, names.index(value), field.options.__getitem__, **common)
    elif isinstance(field, Number):
        if key not in st.session_state:  # a box that starts with a value could not be emptied
            st.session_state[key] = value
        form = "%d" if field.whole else "%g"
        step: Any = 1 if field.whole else 1.0
        st.number_input(field.label, field.low, field.high, None, step, form, placeholder="Detect", **common)
    else:
        st.text_input(field.label, value or "", placeholder="Detect", **common)

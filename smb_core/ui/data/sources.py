"""The kinds of file that one can bring. Each gives the state that would play it, or None until there is one."""

from typing import Any

import streamlit as st

from smb_core.files import readers
from smb_core.files.buyers import parse_buyers
from smb_core.files.layout import MAX_FILE_MB
from smb_core.files.losses import parse_losses
from smb_core.files.options import BUYER_OPTIONS, LOSS_OPTIONS, PLACE_OPTIONS
from smb_core.files.places import MAX_PLACES_MB, parse_places
from smb_core.files.saved import MAX_SAVED_MB, read_experiment
from smb_core.games.data import MAX_CELLS, Data
from smb_core.games.places import MAX_PLACES, Places
from smb_core.support.formatting import multiple
from smb_core.ui.cache import cached
from smb_core.ui.component import download
from smb_core.ui.data.previews import preview, show
from smb_core.ui.data.uploads import Upload, controls, kept_files, read, upload
from smb_core.ui.own_learners import own_adversary
from smb_core.ui.page import messages
from smb_core.ui.state import State
from smb_core.ui.text import as_text
from smb_core.worst.finding import describe

_CELLS = f"{MAX_CELLS:,} cells"


def _table(slot: str, rule: str, template: str = "", megabytes: int = MAX_FILE_MB, most: str = _CELLS) -> Upload | None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"{rule} CSV, TSV or xlsx, up to {most}.")
        if template:
            download("Template", template, f"{slot}-template.csv")
    return upload(slot, slot.replace("_", " ").capitalize(), megabytes)


def _playing(state: State, usual_game: str, data: Data | None, places: Places | None = None) -> State:
    """The game on screen stays if it can play them."""
    rules, changes = state.settings.rules, dict[str, Any](data=data)
    if places:
        changes["places"] = places
    fits = rules.has_places == bool(places) and (data is None or rules.can_play(data))
    return state.with_settings(state.settings.replace(game=state.settings.game if fits else usual_game, **changes))


def losses_file(state: State) -> State | None:
    file = _table("losses", "A row per round and a column per arm, with losses from 0 to 1.", readers.LOSS_TEMPLATE)
    if file is None:
        return None
    losses = read(file, parse_losses, LOSS_OPTIONS)
    preview(losses)
    return _playing(state, "bandit", losses.data)


def buyers_file(state: State) -> State | None:
    rule = "A buyer per row: a `value` column, and a `patience` column in days if they differ."
    file = _table("buyers", rule, readers.BUYER_TEMPLATE)
    if file is None:
        return None
    buyers = read(file, parse_buyers, BUYER_OPTIONS)
    preview(buyers)
    return _playing(state, "pricing", buyers.data)


def places_file(state: State) -> State | None:
    rule = (
        "A place per row, with `x` and `y` or `latitude` and `longitude`; or distances, as a table or a list of trips."
    )
    file = _table("places", rule, readers.PLACES_TEMPLATE, MAX_PLACES_MB, f"{MAX_PLACES:,} places")
    places = None
    with st.container(), messages():  # one element however it ends, so that the uploader below stays the same one
        if file is not None:
            parsed = read(file, parse_places, PLACE_OPTIONS)
            preview(parsed)
            places = parsed.data
    if file is None and "place_losses" not in kept_files():
        return None
    st.subheader("Losses at these places")
    file = _table(
        "place_losses", "Optional: a row per round and a column per place. Without it, the built-in adversaries play."
    )
    if file is None:
        return None if places is None else _playing(state, "map", None, places)
    if places is None:
        controls(file, LOSS_OPTIONS)
        st.caption("These losses are kept, and will be read once the places are.")
        return None
    losses = read(file, parse_losses, LOSS_OPTIONS, places)
    preview(losses)
    return _playing(state, "map", losses.data, places)


def saved_experiment(state: State) -> State | None:
    st.caption("A TOML file from Take it away in the Explorer, or one that the command saved.")
    file, own = upload("saved", "Experiment", MAX_SAVED_MB), state.settings.own
    if file is None:
        return None
    adversary = own_adversary()[0]
    saved = cached(
        (file.id, *own.values(), adversary), lambda: read_experiment(file.content, own=own, own_adversary=adversary)
    )
    settings = saved.settings
    described = (
        f"{field.label}: {_shown(field, getattr(settings, name))}"
        for name, field in settings.fields.items()
        if getattr(settings, name) is not None
    )
    st.markdown(as_text("; ".join(described)) + ".")
    for data in filter(None, (settings.places, settings.data)):
        if data is settings.data and data.starts:
            st.markdown(as_text(f"{data.name}: {describe(settings)}"))
        else:
            show(data, data.reading)
    return state.with_settings(settings).with_view(against=saved.against, rival=saved.rival)


def _shown(field: Any, value: Any) -> str:
    if field.name.endswith("eta_scale"):
        return multiple(value)
    labels = getattr(field, "options", {True: "yes", False: "no"} if isinstance(value, bool) else {})
    return ", ".join(labels.get(part, field.format(part)) for part in (value if isinstance(value, tuple) else (value,)))

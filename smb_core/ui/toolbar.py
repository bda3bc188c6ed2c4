"""The toolbar in the app, and what its changes mean."""

import json
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypedDict
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from smb_core.experiments.links import fits_in_link
from smb_core.experiments.redrawing import can_draw_phases, can_redraw, redrawn, resampled, with_phases
from smb_core.experiments.settings import Settings
from smb_core.games.data import Data, LossTable
from smb_core.games.places import Places
from smb_core.own.adversary import own_adversary_name
from smb_core.stage.packing import as_json
from smb_core.stage.phase_data import Phases
from smb_core.stage.toolbar_data import OWN_TABLE, ToolbarData, has_k, toolbar_for
from smb_core.support.errors import InputError
from smb_core.ui.component import mount
from smb_core.ui.own_learners import own_adversary
from smb_core.ui.state import State, apply, current, read_address, this_tab
from smb_core.ui.tab import Tab
from smb_core.ui.views import VIEW_FIELDS

_KEY = "toolbar"
# `Settings` would load the first two from this machine's files.
_NEVER_SENT = {"own", "own_adversary", "data", "places"}


class ToolbarPageData(TypedDict):
    toolbar: ToolbarData
    link: str
    session: str  # another one knows nothing of the changes that were sent before
    answered: str | None  # the id of the last changes that were made


def toolbar(data: ToolbarData, change: Callable[[State, Mapping[str, Any], Tab], State]) -> None:
    """On a page that is not the stage. It reports only finished changes, since each one runs the page again."""

    def on_changes() -> None:
        if sent := st.session_state[_KEY].get("changes"):
            st.session_state["toolbar_answered"], changes = json.loads(sent)
            apply(lambda state: change(state, changes, this_tab()))

    shown: ToolbarPageData = {
        "toolbar": data,
        "link": urlencode(current().link()),
        "session": this_tab().secret,
        "answered": st.session_state.get("toolbar_answered"),
    }
    mount("toolbar-live.js", _KEY, as_json(shown), on_changes_change=on_changes)


def toolbar_data(state: State, without: Collection[str] = ("pin",)) -> ToolbarData:
    tables = this_tab().tables_for(state.settings.game)
    return toolbar_for(state.settings, without, None, state["present"], tables, own_adversary()[0])


def changed(state: State, changes: Mapping[str, Any], tab: Tab) -> State:
    """Changes are settings, view options, and these:

    `left` is the link with which the tab left the new `game`. `drawn-phases` and `drawn-places` were drawn on the
    stage, and `remove` names a menu that is to lose the user's table.
    """
    if not changes:
        return state
    changes = dict(changes)
    for name in changes.keys() & _NEVER_SENT:
        if not isinstance(changes[name], int | float):  # as an adversary's parameter of that name is
            raise InputError(f"{name} cannot be set from a browser.")
    # First, so that a choice from a menu overrules a drawing.
    drawn = _with_drawings(state.settings, changes.pop("drawn-phases", None), changes.pop("drawn-places", None))
    state = state.with_settings(drawn)
    game, left = changes.pop("game", state.settings.game), changes.pop("left", None)
    state = state.with_game(game, read_address(dict(parse_qsl(left)), tab)[0] if left else None)
    if menu := changes.pop("remove", None):
        state = _without_table(state, "data" if menu == "adversary" else "places", tab)
    for name, value in list(changes.items()):
        if isinstance(value, str) and value.startswith(OWN_TABLE):
            state = _with_table(state, tab.uploads.get(changes.pop(name).removeprefix(OWN_TABLE)))
    rival = changes.pop("rival", None)
    views = {name: changes.pop(name) for name in list(changes) if name in VIEW_FIELDS}
    checked = {name: None if value is None else VIEW_FIELDS[name].check(value) for name, value in views.items()}
    code = own_adversary()[0]
    if code and changes.get("adversary") == own_adversary_name(code):
        state = state.with_changes(own_adversary=code)
        del changes["adversary"]
    settings = state.settings
    if "k" in changes and "adversary" not in changes and isinstance(settings.data, LossTable) and has_k(settings):
        state = state.with_settings(resampled(settings, settings.fields["k"].check(changes.pop("k"))))
    state = state.with_changes(**changes).with_view(**checked)
    return state if rival is None else state.with_rival(rival)


def _without_table(state: State, kind: str, tab: Tab) -> State:
    if table := getattr(state.settings, kind):
        tab.forget(table)
    return state.with_changes(**{kind: None})


def _with_table(state: State, table: Data | None) -> State:
    if table is None:
        raise InputError("The app has started again, and has lost that table. Upload it under Your data.")
    if not isinstance(table, Places):
        return state.with_changes(data=table, **({"rounds": state.settings.rounds} if fits_in_link(table) else {}))
    try:
        return state.with_changes(places=table)
    except InputError:  # the losses in use are for other places
        return state.with_changes(places=table, data=None)


def _with_drawings(settings: Settings, phases: Phases | None, places: Any) -> Settings:
    if phases is not None and can_draw_phases(settings):
        settings = with_phases(settings, phases["rows"], phases["starts"])
    if places is not None and settings.rules.has_places and can_redraw(settings.map_places):
        settings = settings.replace(places=redrawn(places))
    return settings

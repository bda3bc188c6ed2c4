"""The app's state lives in its address: read from it on every run, written to it on every change."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from smb_core.experiments.links import fits_in_link, from_link, to_link
from smb_core.experiments.presets import opening_of
from smb_core.experiments.redrawing import can_redraw
from smb_core.experiments.settings import Settings
from smb_core.games import GAME
from smb_core.games.data import Data
from smb_core.games.places import Places
from smb_core.games.roster import ROSTER
from smb_core.support.errors import InputError, quoted
from smb_core.ui.own_learners import own_adversary, own_learners, with_own_learners
from smb_core.ui.tab import Tab
from smb_core.ui.views import KEPT_PIN, NAMING_A_LEARNER, OF_A_GAME, POSITION, VIEW_FIELDS

_UNLISTED_KEPT = 3
_RELOAD_COOKIE = "smb-reloaded-tab"


@dataclass(frozen=True)
class State:
    """`chosen` holds the view options that the address names; the rest have their defaults."""

    settings: Settings
    chosen: dict[str, Any] = field(default_factory=dict)
    from_empty_address: bool = False

    def __getitem__(self, name: str) -> Any:
        value = self.chosen.get(name)
        return VIEW_FIELDS[name].default if value is None else value

    def link(self, position: bool = False) -> dict[str, str]:
        """The position in the run is left out by default, since the browser keeps it up to date by itself."""
        views = {
            name: VIEW_FIELDS[name].format(value)
            for name, value in self.chosen.items()
            if value is not None and (position or name not in POSITION)
        }
        return to_link(self.settings) | views

    def onward_link(self) -> dict[str, str]:
        """For the way to another page. An empty address leaves every page to open on its own example."""
        return {} if self.from_empty_address else self.link(position=True)

    def with_settings(self, settings: Settings) -> "State":
        if settings.game != self.settings.game:
            return State(settings, self.chosen | dict.fromkeys(OF_A_GAME) | {"pin": KEPT_PIN})
        stale = [name for name in NAMING_A_LEARNER if self[name] not in settings.learners]
        return State(settings, self.chosen | dict.fromkeys(stale))

    def with_game(self, game: str, left: "State | None") -> "State":
        """As the tab `left` that game, or else on its opening: one game's k, η and T say little about another's."""
        if GAME.check(game) == self.settings.game:
            return self
        if left is None:
            opening = with_own_learners(_opening(game))
            left = State(opening.replace(seeds=self.settings.seeds, seed=self.settings.seed))
        return State(left.settings, self.chosen | {name: left.chosen.get(name) for name in OF_A_GAME})

    def with_changes(self, **changes: Any) -> "State":
        return self.with_settings(self.settings.replace(**changes))

    def with_view(self, **changes: Any) -> "State":
        return State(self.settings, self.chosen | changes)

    def with_rival(self, rival: str) -> "State":
        return self.with_changes(learners=[*self.settings.learners, rival]).with_view(rival=rival, seller=None)


def _opening(game: str | None) -> Settings:
    """A user who brought an adversary wants to see it."""
    opening, adversary = opening_of(game) if game else opening_of(), own_adversary()[0]
    if adversary and opening.rules.takes_own_adversary:
        return opening.replace(own_adversary=adversary)
    return opening


def read_address(
    query: Mapping[str, str], tab: Tab, opening: Settings | None = None, plays: bool = True, game: str | None = None
) -> tuple[State, list[str]]:
    """The state in an address, and a message for each thing that is wrong with it. The tab keeps its tables.

    A page that `plays` the experiment gives any address with parameters the library's defaults. The others only pass
    settings on, so they use `opening` whenever the address names none. The Market names its own `game`.
    """
    link, chosen, problems = dict(query), {}, []
    for name in [name for name in link if name in VIEW_FIELDS]:
        try:
            chosen[name] = VIEW_FIELDS[name].parse(link.pop(name))
        except InputError as error:
            problems.append(str(error))
    own, unloadable = own_learners()
    adversary, adversary_faults = own_adversary()
    if link or (query and plays):
        settings, faults = from_link(link, tab.uploads, own, adversary)
    else:
        settings, faults = with_own_learners(opening or _opening(game)), []
    for name in NAMING_A_LEARNER:
        if name in chosen and chosen[name] not in (*ROSTER, *own):
            missing = quoted(chosen.pop(name))
            if missing not in " ".join(faults):
                problems.append(f"{name} must name a learner; {missing} is missing.")
    if game == settings.game and chosen.get("seller") not in (None, settings.learners[0]):
        chosen["rival"] = chosen.pop("seller")
    state = State(settings, chosen, from_empty_address=not query)
    if state["rival"] and state["rival"] not in settings.roster:
        label = ROSTER[state["rival"]].label if state["rival"] in ROSTER else state["rival"]
        problems.append(f"{label} does not play this game, so it cannot be the rival.")
        state = state.with_view(rival=None)
    elif state["rival"] and state["rival"] not in settings.learners:
        state = state.with_rival(state["rival"])
    remember(settings, tab)
    return state, (unloadable + adversary_faults or faults) + problems


def load(opening: Settings | None, plays: bool, game: str | None) -> tuple[State, list[str]]:
    """This run's state, and what was wrong with the address or the last change."""
    tab = this_tab()
    state, problems = read_address(st.query_params.to_dict(), tab, opening, plays, game)
    st.session_state["state"] = state
    with st.container(key="address"):
        # A faulty address is left to be mended.
        if not problems and st.query_params.to_dict() != state.onward_link():
            _spell_out(state)
        if tab.uploads or tab.files:
            _hand_over_on_reload(tab)
    _say_if_an_upload_was_replaced(tab)
    return state, problems + st.session_state.pop("refusals", [])


def this_tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state["tab"] = Tab(Tab.known.get(st.context.cookies.get(_RELOAD_COOKIE, "")))
    tab: Tab = st.session_state["tab"]
    return tab


def current() -> State:
    state: State = st.session_state["state"]
    return state


def store(state: State) -> None:
    remember(state.settings, this_tab())
    st.session_state["state"] = state
    if st.query_params.to_dict() != state.link(position=True):
        st.query_params.from_dict(state.link(position=True))


def remember(settings: Settings, tab: Tab) -> None:
    """List the settings' tables in their game's menus, each in place of any earlier one of its kind and name.

    An address can only name them, so a few that are no longer listed are kept too, for Back and for pins.
    """
    tables = [table for table in (settings.data, settings.places) if table]
    if not tables:
        return
    entries = [*tab.listed, *((settings.game, table) for table in tables)]
    tab.listed = list({(game, _kind_of(table)): (game, table) for game, table in entries}.values())
    listed = {table.digest: table for _, table in tab.listed}
    unlisted = [table for digest, table in tab.uploads.items() if digest not in listed and not fits_in_link(table)]
    large = [table for table in unlisted if not (isinstance(table, Places) and can_redraw(table))]
    tab.uploads = {table.digest: table for table in unlisted if table not in large[:-_UNLISTED_KEPT]} | listed


def _kind_of(table: Data) -> tuple[type, str | None]:
    """A drawing changes its name as it gains or loses phases."""
    return type(table), None if fits_in_link(table) and not isinstance(table, Places) else table.name


def apply(change: Callable[[State], State]) -> None:
    """A change builds on the tab's own state, since the address that came with a quick second click may be stale."""
    try:
        store(change(current()))
    except InputError as error:
        cause = "At least one learner must play." if error.field == "learners" else str(error)
        st.session_state["refusals"] = [f"{cause} The change was not made."]


def change_settings(**changes: Any) -> None:
    apply(lambda state: state.with_changes(**changes))


def change_view(**changes: Any) -> None:
    store(current().with_view(**changes))


def open_page(path: str, state: State) -> None:
    """Go to the page at a path. `st.switch_page` would leave two entries in the history."""
    remember(state.settings, this_tab())
    address = f"./{path}?{urlencode(state.link())}"
    _run_script(f"history.pushState(null, '', '{address}'); dispatchEvent(new PopStateEvent('popstate'))")


def _spell_out(state: State) -> None:
    """Complete a short address in place. `st.query_params` would add a history entry, and trap the Back button."""
    _run_script(f"history.replaceState(history.state, '', '?{urlencode(state.link(position=True))}')")


def _say_if_an_upload_was_replaced(tab: Tab) -> None:
    """After a restart the next change mends the address at once, and so clears the page's own message unread."""
    lost = any(st.query_params[name] not in tab.uploads for name in ("data", "places") if name in st.query_params)
    if st.session_state.get("upload_lost") and not (lost or tab.uploads):
        text = "The app does not have your upload, so this is built-in data. Upload it again under Your data."
        st.toast(text, duration="infinite")
    st.session_state["upload_lost"] = lost


def _hand_over_on_reload(tab: Tab) -> None:
    """A reload starts a new session, which can read nothing of the browser's but its cookies."""
    cookie = f"{_RELOAD_COOKIE}={tab.secret}; max-age=30; samesite=strict"
    _run_script(f"window.onbeforeunload = () => void (document.cookie = '{cookie}')")


def _run_script(script: str) -> None:
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)

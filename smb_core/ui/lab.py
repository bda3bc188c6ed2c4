"""What the lab checks, and the controls that go with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from smb_core.checks.lab import LAB_FIELDS, OWN_DEFAULTS, run_checks
from smb_core.checks.laps import MOST_GAMES
from smb_core.checks.report import Report
from smb_core.checks.variants import VARIANTS
from smb_core.experiments.settings import Settings
from smb_core.fields import Choice
from smb_core.files.exports import as_csv
from smb_core.own.code import OwnCode
from smb_core.stage.toolbar_data import ChoiceData, choice, slider
from smb_core.support.errors import quoted
from smb_core.ui import controls
from smb_core.ui.cache import cached
from smb_core.ui.component import download
from smb_core.ui.more import more_box
from smb_core.ui.own_learners import own_learners
from smb_core.ui.page import PAGES, progress_bar
from smb_core.ui.state import State
from smb_core.ui.tab import Tab
from smb_core.ui.text import as_text
from smb_core.ui.toolbar import changed, toolbar
from smb_core.ui.views import VIEW_FIELDS

_FAMILIES = {"smb": "SMB", "staircase": "Staircase", "tracker": "Tracker"}
_TITLES = {
    "smb": "Does lazy sampling do what the paper says?",
    "staircase": "Does Staircase do what we say?",
    "tracker": "Does Tracker do what we say?",
}
_LAP_STOPS: dict[str, tuple[float, ...]] = {"k": (2, 4, 8, 16, 32, 64), "games": (30, 100, 300, 1000, MOST_GAMES)}
_STOPS: dict[str, dict[str, tuple[float, ...]]] = {
    "smb": {
        "k": (2, 4, 8, 16, 32, 64),
        "eta_scale": (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0),
        "rounds": (10, 50, 200, 500, 2000, 5000),
        "games": (30, 100, 300, 1000, 3000, 10_000, 30_000),
    },
    "staircase": _LAP_STOPS,
    "tracker": _LAP_STOPS,
}
_SYMBOLS = {
    "smb": r"In round $t$ of $T$, the learner holds a distribution $p_t$ over $k$ arms, plays arm $i_t$, loses "
    r"$\ell_t(i_t)$ and picks a level $d_t$. $A_d(i)$ is the subtree at level $d$ over arm $i$; $\bar\ell$ are the "
    r"balancing vectors, $\tilde\ell$ the loss estimate and $\eta$ the learning rate.",
    "staircase": r"A lap has $L$ lessons among $M$ days, and buyers wait $P$ days. Day $s$ has price $\rho_s$ and "
    r"losses $\ell_s$. Arm $i$ of $k$ has chance $p(i)$, gets $n(i)$ lessons, and has a guessed loss $m(i)$ and an "
    r"estimated one $\hat c(i)$, with total $C(i)$. $w$ is $p$ before exploration, and $\Delta$ is AdaHedge's gap.",
    "tracker": r"A lap that starts in round $t$ has $L$ lessons among $M$ days, where Staircase's would have $L_0$. "
    r"Day $s$ has losses $\ell_s$, and $\hat c(i)$ is the lap's estimate for arm $i$ of $k$. $z$ is the last lap's "
    r"surprise, and $\Delta$ is AdaHedge's gap. $V$ sums the estimates' variances under its weights, and $S$ is their "
    r"widest range. $F$ is the most that the floor under the probabilities can cost.",
}
_MAP_SYMBOLS = (
    r" The arms are places in four towns, numbered along the tree. It has depth $H$ and $n_h$ groups at level $h$, "
    r"and $V=\sum_{h<H}2^hn_h$. Arms that meet at level $h$ are $2^{h-H}$ apart in it."
)


@dataclass(frozen=True)
class Subject:
    variant: str
    own: OwnCode | None = None

    @property
    def family(self) -> str:
        return VARIANTS[self.variant].family

    @property
    def about(self) -> str:
        return f"{self.own.name}, judged from outside." if self.own else VARIANTS[self.variant].change

    @property
    def has_map_tree(self) -> bool:
        return self.family == "smb" and not self.own

    def setting(self, state: State, name: str) -> Any:
        if name == "tree" and not self.has_map_tree:
            return LAB_FIELDS[name].default
        default = OWN_DEFAULTS.get(name, LAB_FIELDS[name].default) if self.own else LAB_FIELDS[name].default
        value = state.chosen.get(f"lab_{name}") or default
        return min(value, MOST_GAMES) if name == "games" and self.family != "smb" else value

    def report(self, state: State) -> Report:
        given = {name: self.setting(state, name) for name in LAB_FIELDS} | {"variant": self.variant}
        given |= {"method": "sampled", "own": self.own} if self.own else {}
        with progress_bar("Playing games") as progress, st.spinner("Checking…"):
            return cached(("lab", *given.items()), lambda: run_checks(progress=progress, **given))  # type: ignore[arg-type]


def _own_subjects() -> dict[str, OwnCode]:
    return {name: code for name, code in own_learners()[0].items() if not code.only_sells}


def subject_in(state: State) -> Subject:
    own = _own_subjects().get(state["lab_own"])
    return Subject("smb", own) if own else Subject(state["lab_variant"])


def heading(state: State, subject: Subject) -> None:
    if state["lab_own"] and not subject.own:
        missing = quoted(state["lab_own"])
        st.error(as_text(f"The learner {missing} is missing. Start the app with --own FILE.py:NAME to check it."))
    st.title(_TITLES[subject.family])
    if not subject.own:
        kin = [name for name, variant in VARIANTS.items() if variant.family == subject.family]
        controls.one_of(state, "lab_variant", kin, buttons=True, width="content", label_visibility="collapsed")


def lab_toolbar(state: State, subject: Subject) -> None:
    def view_choice(name: str, buttons: bool = False, shorten: bool = False) -> ChoiceData:
        field = LAB_FIELDS[name]
        assert isinstance(field, Choice)
        options = {option: label.split(",")[0] if shorten else label for option, label in field.options.items()}
        return choice(f"lab_{name}", field.label, options, state[f"lab_{name}"], buttons)

    subjects = _FAMILIES | {name: f"Your {name}" for name in _own_subjects()}
    choices = [choice("subject", "Check", subjects, subject.own.name if subject.own else subject.family, buttons=True)]
    if not subject.own:
        choices.append(view_choice("method", buttons=True))
    if subject.has_map_tree:
        choices.append(view_choice("tree"))
    if state["lab_method"] == "exact" and not subject.own:
        if subject.setting(state, "tree") == "binary":
            choices.append(view_choice("tiny_game", shorten=subject.family != "smb"))
        stops = {}
    else:
        stops = _STOPS[subject.family]
        if subject.family == "smb":
            choices.append(view_choice("profile"))
    sliders = [slider(VIEW_FIELDS[f"lab_{name}"], stops[name], subject.setting(state, name)) for name in stops]
    toolbar({"choices": choices, "sliders": sliders, "pin": None, "presenting": state["present"]}, _changed)


def _changed(state: State, changes: Mapping[str, Any], tab: Tab) -> State:
    views = dict(changes)
    if name := views.pop("subject", None):
        is_own = name in _own_subjects()
        chosen = {"lab_own": name if is_own else None, "lab_variant": None if is_own else name}
        views = chosen | {"lab_games": None, "lab_rounds": None} | views
    return changed(state, views, tab)


def lab_menu(state: State) -> None:
    with more_box() as is_open:
        if is_open:
            controls.view(state, "lab_seed", typed=True)


def symbols(subject: Subject, report: Report) -> None:
    with st.expander("What the symbols mean", type="compact"):
        st.markdown(_SYMBOLS[subject.family] + (_MAP_SYMBOLS if report.on_a_map else ""))


def takeaways(state: State, subject: Subject, report: Report) -> None:
    download("Numbers as CSV", lambda: as_csv(pd.DataFrame(report.rows())), "checks.csv")
    if rival := VARIANTS[subject.variant].roster_name:
        game = "map" if report.on_a_map else "bandit"
        settings = Settings(game, k=16) if subject.family == "smb" else Settings(adversary="bell", patience=10)
        watched = State(
            settings.replace(learners=[subject.family, rival]), {"rival": rival, "present": state["present"] or None}
        )
        close_up = {"zoom": "rounds"} if subject.family == "smb" else {"span": "1000"}
        link = watched.link() | {"at": "2001"} | close_up
        st.page_link(
            PAGES["Explorer"], label="Watch it on the stage", icon=":material/arrow_forward:", query_params=link
        )

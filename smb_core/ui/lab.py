"""Who is checked in the Lab, and in which games."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from smb_core.checks.lab import LAB_FIELDS, OWN_DEFAULTS
from smb_core.checks.laps import MOST_GAMES
from smb_core.checks.variants import VARIANT, VARIANTS
from smb_core.fields import Choice
from smb_core.own.code import OwnCode
from smb_core.support.errors import quoted
from smb_core.support.formatting import compact, multiple
from smb_core.ui import controls
from smb_core.ui.own_learners import own_learners
from smb_core.ui.state import State, change_view
from smb_core.ui.text import as_text

_FAMILY = Choice(
    "lab_family",
    "Whose claims",
    "Staircase and Tracker are our own learners, and their arguments have had no outside review.",
    "smb",
    {"smb": "SMB", "staircase": "Staircase", "tracker": "Tracker"},
)
_TITLES = {"smb": "The lemmas behind the bounds", "staircase": "Staircase's claims", "tracker": "Tracker's claims"}
_OWN = "own:"  # among the variants, before the name of a user's learner
_LAP_STOPS: dict[str, tuple[float, ...]] = {"k": (2, 4, 8, 16, 32, 64), "games": (30, 100, 300, 1000, MOST_GAMES)}
_SMB_STOPS: dict[str, tuple[float, ...]] = {
    "k": (2, 4, 8, 16, 32, 64),
    "eta_scale": (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0),
    "rounds": (10, 50, 200, 500, 2000, 5000),
    "games": (30, 100, 300, 1000, 3000, 10_000, 30_000),
}
_YOUR_OWN = """
The diagram's top row is the whole algorithm: press its three boxes. Write them as a class like this one.

```python
class MySMB:
    def __init__(self, k, eta, seed):  # k is a power of two
        self.probabilities = [1 / k] * k  # p, one number for each arm
        self.level = k.bit_length() - 1  # of the last update; at first D

    def select(self): ...  # return an arm from 0 to k - 1

    def update(self, loss): ...  # toss the coins for level, and update probabilities
```

Make all random numbers from `seed`. The subtree at level `d` over arm `i` holds the arms `j` with
`j >> d == i >> d`.

To check your class, run `smb-explorer check --own mine.py:MySMB`. It shows the first round that departs from the
paper's algorithm. If you start the app with `smb-explorer --own mine.py:MySMB`, the class gets a button here.
"""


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

    def settings(self, state: State) -> dict[str, Any]:
        """For `run_checks`. What a link names but does not apply to this subject is left out."""
        defaults = {name: field.default for name, field in LAB_FIELDS.items()} | (OWN_DEFAULTS if self.own else {})
        given = {name: state.chosen.get(f"lab_{name}") or default for name, default in defaults.items()}
        if not self.has_map_tree:
            given["tree"] = defaults["tree"]
        if self.family != "smb":
            given["games"] = min(given["games"], MOST_GAMES)
        if self.own:
            given |= {"method": "sampled", "own": self.own}
        return given | {"variant": self.variant}


def _own_subjects() -> dict[str, OwnCode]:
    return {name: code for name, code in own_learners()[0].items() if not code.only_sells}


def subject_in(state: State) -> Subject:
    own = _own_subjects().get(state["lab_own"])
    return Subject("smb", own) if own else Subject(state["lab_variant"])


def lab_controls(state: State) -> None:
    subject = subject_in(state)
    options = {name: variant.label for name, variant in VARIANTS.items() if variant.family == subject.family}
    if subject.family == "smb":
        options |= {_OWN + name: f"Your {name}" for name in _own_subjects()}
    with st.container(horizontal=True, vertical_alignment="center", key="lab_controls"):
        st.header(_TITLES[subject.family], anchor=False, width="stretch")
        st.markdown("Break it:", width="content")
        controls.control(
            Choice("lab_variant", VARIANT.label, "", subject.variant, options),
            _OWN + subject.own.name if subject.own else subject.variant,
            lambda name: _choose(name, subject),
            buttons=True,
            width="content",
            wrap=True,
            label_visibility="collapsed",
        )
        box = st.popover("The checks' games", type="tertiary", key="lab_settings", on_change="rerun")
        with box:
            if box.open:
                _settings(state, subject)
    if state["lab_own"] and not subject.own:
        missing = quoted(state["lab_own"])
        st.error(as_text(f"The learner {missing} is missing. Start the app with --own FILE.py:NAME to check it."))


def _choose(name: str, last: Subject) -> None:
    is_own = name.startswith(_OWN)
    changes = {"lab_own": name.removeprefix(_OWN) if is_own else None, "lab_variant": None if is_own else name}
    if is_own or last.own or VARIANTS[name].family != last.family:  # their games are of other sizes
        changes |= {"lab_games": None, "lab_rounds": None}
    change_view(**changes)


def _settings(state: State, subject: Subject) -> None:
    given = subject.settings(state)
    with st.container(horizontal=True, gap="medium", width=560, key="lab_settings_box"):
        with st.container():
            controls.control(_FAMILY, subject.family, lambda name: _choose(name, subject))
            if not subject.own:
                controls.view(state, "lab_method")
            if subject.has_map_tree:
                controls.view(state, "lab_tree")
            controls.view(state, "lab_seed", typed=True)
        with st.container():
            if given["method"] == "sampled":
                _sampled_games(state, subject)
            elif given["tree"] == "binary":
                _tiny_game(state, subject)


def _sampled_games(state: State, subject: Subject) -> None:
    given = subject.settings(state)
    if subject.family == "smb":
        controls.view(state, "lab_profile")
    for name, stops in (_SMB_STOPS if subject.family == "smb" else _LAP_STOPS).items():
        show = multiple if name == "eta_scale" else compact
        controls.view(state, f"lab_{name}", value=given[name], stops=stops, show=show)


def _tiny_game(state: State, subject: Subject) -> None:
    """Our own learners take only its number of arms."""
    field = LAB_FIELDS["tiny_game"]
    assert isinstance(field, Choice)
    arms_only = {name: label.split(",")[0] for name, label in field.options.items()}
    controls.view(state, "lab_tiny_game", limits=None if subject.family == "smb" else {"options": arms_only})


def your_own_smb() -> None:
    with st.expander("Write your own SMB, and check it", type="compact"):
        st.markdown(_YOUR_OWN)

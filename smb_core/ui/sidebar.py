"""The experiment's controls."""

from collections.abc import Callable, Collection
from dataclasses import replace

import streamlit as st

from smb_core.experiments.presets import PRESETS
from smb_core.fields import AUTO, Flag
from smb_core.formatting import multiple
from smb_core.games.data import LossTable
from smb_core.games.options import K
from smb_core.ui import controls
from smb_core.ui.page import as_text
from smb_core.ui.state import State, change_settings, current, store

ARM_STOPS = (2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 1024)
ROUND_STOPS = (*(n * 10**e for e in range(2, 7) for n in (1, 2, 5)), 10**7)
SCALE_STOPS = tuple(2.0**n for n in range(-4, 9))
_STOPS = {
    "rounds": ROUND_STOPS,
    "move_cost": (0.0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0),
    "patience": (0, 1, 2, 3, 5, 10, 20, 50, 100, 200),
    "lipschitz": (1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0),
    "seeds": (1, 2, 3, 5, 10, 20, 40, 100),
}
_OWN_DATA = "own-data"


def experiment_controls(
    state: State, *, without: Collection[str] = (), presets: Callable[[], None] | None = None
) -> None:
    """`without` names the settings that this page varies itself or does not use."""
    settings = state.settings
    shown = settings.fields.keys() - set(without) - ({"k"} if isinstance(settings.data, LossTable) else set())
    with st.sidebar:
        if presets:
            presets()
        else:
            matching = next((label for label, preset in PRESETS.items() if preset == settings), None)
            controls.presets(list(PRESETS), matching, lambda label: store(current().with_settings(PRESETS[label])))
        if not state["present"]:
            controls.setting(state, "game", label_visibility="collapsed")
            _adversary(state)
        if "k" in shown:
            controls.setting(state, "k", value=settings.arms, stops=ARM_STOPS)
        if "eta_scale" in shown:
            _learning_rate(state, varies=bool({"k", "rounds", "patience", "lipschitz"} & set(without)))
        for name in ("patience", "lipschitz") if state["present"] else _STOPS:
            if name in shown:
                controls.setting(state, name, stops=_STOPS[name])
        if state["present"]:
            return
        if "learners" in shown:
            summaries = (f"**{e.label}.** {e.summary}" for e in settings.roster.values())
            controls.setting(state, "learners", help="\n\n".join(summaries))
        for name in ("waiting", "metric"):
            if name in shown:
                controls.setting(state, name)
        _more(state, shown)


def _adversary(state: State) -> None:
    settings, field = state.settings, state.settings.rules.adversary_field()
    if settings.data is not None:
        field = replace(field, options={_OWN_DATA: "Your data", **field.options})

    def choose(name: str) -> None:
        if name != _OWN_DATA:
            change_settings(adversary=name)

    controls.control(field, settings.adversary or _OWN_DATA, choose)
    if settings.data is not None:
        st.caption(
            as_text(f"{settings.data.name}: {settings.data.rows:,} {'row' if settings.data.rows == 1 else 'rows'}.")
        )
        return
    st.caption(settings.rules.catalogue[str(settings.adversary)].lesson)
    with st.expander("Its parameters", type="compact"):
        for name in (*settings.parameters, *settings.rules.shape):
            controls.setting(state, name, key=f"{settings.adversary}_{name}")


def _learning_rate(state: State, varies: bool) -> None:
    settings = state.settings
    scale = settings.eta_scale if settings.eta is None else settings.eta / settings.paper_eta
    controls.setting(state, "eta_scale", value=scale, stops=SCALE_STOPS, show=multiple)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Set at each point" if varies else f"η = {settings.smb_eta:.3g}")
        st.button(
            "Paper's rate",
            icon=":material/undo:",
            type="tertiary",
            key="paper_rate",
            disabled=scale == 1,
            on_click=lambda: change_settings(eta_scale=1),
        )


def _more(state: State, shown: set[str]) -> None:
    settings = state.settings
    with st.expander("More settings"):
        controls.setting(state, "stretch")
        if "k" in shown:
            follow = Flag("auto_k", "The paper's k", "Let k follow the horizon, as in the theorems.", False)
            controls.control(follow, settings.k == AUTO, lambda on: change_settings(k=AUTO if on else settings.arms))
            controls.setting(
                state, "k", key="exact_k", value=settings.arms, typed=True, label="Exact k", help=K.expects
            )
        if "rival_eta_scale" in shown:
            controls.setting(state, "rival_eta_scale", stops=SCALE_STOPS, show=multiple)
        if "epoch_prices" in shown & {settings.roster[name].grid for name in settings.learners}:
            controls.setting(state, "epoch_prices", value=settings.epoch_arms, stops=ARM_STOPS)
        controls.setting(state, "seed", typed=True)

"""The settings that have no place in the toolbar, behind the menu's More."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import streamlit as st

from smb_core.experiments.presets import PRESETS
from smb_core.fields import AUTO, Flag
from smb_core.stage.stops import position_of, reading, stops_of
from smb_core.stage.toolbar_data import has_one_eta
from smb_core.ui import controls
from smb_core.ui.own_learners import with_own_learners
from smb_core.ui.state import State, change_settings, current, store
from smb_core.ui.text import as_text


@contextmanager
def more_box() -> Iterator[bool]:
    """Gives whether it is open, so that a closed one costs nothing."""
    box = st.popover("More", icon=":material/tune:", type="tertiary", key="more", on_change="rerun")
    with box:
        yield bool(box.open)


def preset_picker(state: State, game: str | None = None) -> None:
    presets = {label: with_own_learners(preset) for label, preset in PRESETS.items() if game in (None, preset.game)}
    matching = next((label for label, preset in presets.items() if preset == state.settings), None)
    controls.presets(list(presets), matching, lambda label: store(current().with_settings(presets[label])))


def more(state: State, without: Collection[str] = (), presets: Callable[[State], None] = preset_picker) -> None:
    """`without` names the settings that a page varies itself or has no use for."""
    settings, shown = state.settings, {*state.settings.fields, "bound"} - set(without)
    if settings.fixed_arms:
        shown.discard("k")
    with more_box() as is_open:
        if not is_open:
            return
        with st.container(horizontal=True, gap="medium", width=700, key="more_settings"):
            if "adversary" not in without:
                with st.container():
                    presets(state)
                    st.markdown(f"**{as_text(settings.source_label)}**")
                    _parameters(state)
            with st.container():
                _players(state, shown)
                if "bound" in shown:
                    controls.view(state, "bound")
            with st.container():
                _fine_print(state, shown)
                if "eta_scale" in shown and has_one_eta(without):
                    st.caption(f"SMB plays with η = {settings.smb_eta:.3g}.")


def _slider(state: State, name: str) -> None:
    controls.setting(
        state,
        name,
        value=position_of(state.settings, name),
        stops=stops_of(state.settings.fields[name]),
        show=partial(reading, name),
    )


def _parameters(state: State) -> None:
    settings = state.settings
    for name in (*settings.parameters, *settings.rules.sequence_settings):
        controls.setting(state, name, key=f"{settings.adversary}_{name}")


def _players(state: State, shown: set[str]) -> None:
    if "seeds" in shown:
        _slider(state, "seeds")
    if "learners" in shown:
        settings = state.settings
        offered = {name: e for name, e in settings.roster.items() if not e.wrong or name in settings.learners}
        field = replace(settings.fields["learners"], options={name: e.label for name, e in offered.items()})  # type: ignore[call-arg]
        summaries = "\n\n".join(f"**{as_text(e.label)}.** {as_text(e.summary)}" for e in offered.values())
        controls.control(field, settings.learners, lambda names: change_settings(learners=names), help=summaries)
    for name in ("waiting", "metric", "feedback"):
        if name in shown:
            controls.setting(state, name)


def _fine_print(state: State, shown: set[str]) -> None:
    settings = state.settings
    if "stretch" in settings.fields:
        controls.setting(state, "stretch")
    if "k" in shown:
        follow = Flag("auto_k", "The paper's k", "Let k follow the horizon, as in the theorems.", False)
        controls.control(follow, settings.k == AUTO, lambda on: change_settings(k=AUTO if on else settings.arms))
        expects = settings.fields["k"].expects
        controls.setting(state, "k", key="exact_k", value=settings.arms, typed=True, label="Exact k", help=expects)
    if "rival_eta_scale" in shown:
        _slider(state, "rival_eta_scale")
    if "epoch_prices" in shown & {settings.roster[name].grid for name in settings.learners}:
        _slider(state, "epoch_prices")
    controls.setting(state, "seed", typed=True)

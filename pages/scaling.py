"""How regret grows."""

import streamlit as st

from smb_core.charts.sweeps import scaling_chart
from smb_core.experiments.presets import SCALING_PRESETS
from smb_core.experiments.verdict import NO_GUARANTEE
from smb_core.sweeps.cells import measures_of
from smb_core.sweeps.plans import EXPONENTS, Scaling, axis_field, horizons
from smb_core.sweeps.result import SweepResult
from smb_core.ui import controls
from smb_core.ui.compare.sweeping import choose_benchmark, live_sweep, sweep_footer
from smb_core.ui.more import more
from smb_core.ui.own_learners import with_own_learners
from smb_core.ui.page import chart, comparisons, page, table, verdict
from smb_core.ui.state import State, current, store
from smb_core.ui.text import as_text
from smb_core.ui.toolbar import changed, toolbar, toolbar_data
from smb_core.ui.views import VIEW_FIELDS

SWEEP_VIEWS = {name: VIEW_FIELDS[name].default for name in ("over", "longest", "hold_k")}
LONGEST_STOPS = (2**15, 2**18, 2**21, 10**7)
THEORY = {
    "rounds": r"With $k = T^{1/3}$ arms, SMB's guarantee is $T^{2/3}\log T$. The logarithm adds about $1/\ln T$ to "
    "the slope, 0.1 at T = 30,000, so expect more than ⅔, falling slowly.",
    "held": r"With $k$ fixed, SMB's guarantee is $\sqrt{kT} + T/k$: slope ½ while learning dominates, and 1 once "
    "movement does.",
    "stretched": r"With few arms on a stretched tree, SMB's guarantee is $T^{2/3}$, up to a logarithm.",
    "k": r"More arms take longer to learn, $\sqrt{kT}$, but make SMB's moves shorter, $T/k$. "
    r"The two balance near $k = T^{1/3}$, so no single exponent describes the curve.",
    "patience": r"The guarantee grows like $\bar\tau^{1/3}$: more patience leaves fewer blocks to learn from.",
    "lipschitz": r"The guarantee grows like $L^{1/3}$: steeper losses need a finer grid.",
}
FLOOR = (
    r"**Why ⅔ cannot be beaten** in the worst case: an adversary can hide a gap $\varepsilon$ that shows only when you "
    r"move. Finding it takes about $1/\varepsilon^2$ moves, and missing it costs $\varepsilon T$. At "
    r"$\varepsilon = T^{-1/3}$ both are $T^{2/3}$ (Dekel, Ding, Koren and Peres, 2014). Easy games grow slower."
)


def choose(label: str) -> None:
    settings, views = SCALING_PRESETS[label]
    store(current().with_settings(with_own_learners(settings)).with_view(**SWEEP_VIEWS | views))


def presets(state: State) -> None:
    now = state.settings, {name: state[name] for name in SWEEP_VIEWS}
    matching = (
        label
        for label, (settings, views) in SCALING_PRESETS.items()
        if (with_own_learners(settings), SWEEP_VIEWS | views) == now
    )
    controls.presets(list(SCALING_PRESETS), next(matching, None), choose)


def varied(state: State) -> list[str]:
    axes = list(axis_field(state.settings).options)
    names = [state["over"] if state["over"] in axes else axes[0], "bound", "pin"]
    return names if state["hold_k"] else [*names, "k"]


def menu(state: State) -> None:
    more(state, varied(state), presets)


with page("Scaling", opening=SCALING_PRESETS["Two valleys: against T"][0], menu=menu) as state:
    settings = state.settings
    toolbar(toolbar_data(state, varied(state)), changed)
    comparisons(state, "How regret grows")
    longest = state["longest"]
    if settings.own_adversary is not None:  # the usual horizons would pass the limit on work
        longest = state.chosen.get("longest") or LONGEST_STOPS[0]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        over = controls.one_of(state, "over", list(axis_field(settings).options), buttons=True, width="content")
        measure = controls.one_of(state, "measure", measures_of(settings.game), buttons=True, width="content")
        if over == "rounds" and not state["present"]:
            controls.view(state, "longest", value=longest, stops=LONGEST_STOPS, width=150)
        if over != "k" and not settings.fixed_arms and not state["present"]:
            controls.view(state, "hold_k")
        against = choose_benchmark(state)
    if settings.eta is not None:
        settings = settings.replace(eta_scale=settings.eta / settings.paper_eta)
    values = horizons(longest) if over == "rounds" else None
    plan = Scaling(settings, over, values, hold_k=state["hold_k"], against=against)

    def draw(result: SweepResult, tag: str) -> None:
        finding = result.verdict(measure) if result.complete else "The sweep is not finished yet."
        verdict(finding)
        if left_out := plan.left_out(result.finished, measure):
            st.info(as_text(" ".join(left_out)))
        left, right = st.columns([3, 2], gap="medium")
        with left:
            chart(scaling_chart(result, measure=measure), f"scaling{tag}", finding)
        with right:
            table(plan.summary_rows(result.finished, measure))
            crossings = result.overtaking(measure) or ["No learner overtakes another in this range."]
            st.markdown("  \n".join(map(as_text, plan.changes_of_k() + crossings)))
            if settings.reacts:
                st.caption(NO_GUARANTEE)
                return
            held = over == "rounds" and not plan.retunes_k
            case = ("stretched" if settings.stretch else "held") if held else over
            st.caption(settings.rules.words.guarantee or THEORY[case])
            st.caption(FLOOR if over == "rounds" else "A guarantee is a ceiling, for the worst case only.")

    result = live_sweep(plan, draw)
    st.caption(f"η is retuned at each point. {EXPONENTS} Values of zero or less are left out. {plan.noise_note}")
    sweep_footer(result)

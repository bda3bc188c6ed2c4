"""The lazy-sampling lab: each claim of the analysis, measured."""

import streamlit as st

from smb_core.charts.checks import check_chart
from smb_core.charts.style import ALARM, GREY
from smb_core.checks.claims import CLAIMS
from smb_core.checks.judging import FALSE_ALARM, HOLDS, TOO_FEW, VIOLATED
from smb_core.checks.lab import LAB_FIELDS, run_checks
from smb_core.checks.variants import VARIANTS
from smb_core.formatting import measurement, multiple, significant
from smb_core.games.roster import ROSTER
from smb_core.ui import controls
from smb_core.ui.cache import cached
from smb_core.ui.page import as_text, chart, page, progress_bar, verdict

BADGES = {
    HOLDS: ":blue-badge[:material/check: holds]",
    VIOLATED: ":red-badge[:material/close: violated]",
    TOO_FEW: ":orange-badge[:material/question_mark: too few samples]",
}
SYMBOLS = (
    r"In round $t$ of $T$, the learner holds a distribution $p_t$ over $k$ arms, plays arm $i_t$, loses $\ell_t(i_t)$ "
    r"and picks a level $d_t$. $A_d(i)$ is the subtree at level $d$ over arm $i$; $\bar\ell$ are the balancing "
    r"vectors, $\tilde\ell$ the loss estimate and $\eta$ the learning rate."
)

with page("Lab", plays=False) as state:
    with st.sidebar:
        controls.view(state, "lab_method")
        if state["lab_method"] == "exact":
            controls.view(state, "lab_tiny_game")
        else:
            controls.view(state, "lab_games", stops=(30, 100, 300, 1000, 3000, 10_000, 30_000))
            if not state["present"]:
                controls.view(state, "lab_profile")
                controls.view(state, "lab_k", stops=(2, 4, 8, 16, 32, 64))
                controls.view(state, "lab_rounds", stops=(10, 50, 200, 500, 2000, 5000))
                controls.view(state, "lab_eta_scale", stops=(0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0), show=multiple)
                controls.view(state, "lab_seed", typed=True)
        st.caption(SYMBOLS)

    st.title("Does lazy sampling do what the paper says?")
    controls.view(state, "lab_variant", buttons=True, width="content")
    given = {name: state[f"lab_{name}"] for name in LAB_FIELDS}
    with progress_bar("Playing games") as progress, st.spinner("Checking…"):
        report = cached(("lab", *given.items()), lambda: run_checks(progress=progress, **given))

    colour = {HOLDS: ROSTER["smb"].colour, VIOLATED: ALARM}.get(report.verdict, GREY)
    verdict(report.headline, colour)
    intervals = f" Intervals hold all together with {1 - FALSE_ALARM:.1%} confidence." if report.evidence.games else ""
    subject = VARIANTS[given["variant"]].change
    if given["variant"] == "smb" and not report.evidence.games:
        subject = "Algorithm 1 as printed, shown at its worst round."
    st.caption(f"{subject} From {report.basis}.{intervals} Differences under 10⁻⁹ count as rounding.")

    checks = sorted(report.checks.values(), key=lambda check: check.verdict != VIOLATED)
    for pair in zip(checks[::2], checks[1::2], strict=True):
        for column, check in zip(st.columns(2, border=True), pair, strict=True):
            with column:
                _, formula, words = CLAIMS[check.name]
                empty = [found.label for found in check.comparisons if found.vacuous]
                aside = " :gray-badge[the bound says nothing here]" if check.vacuous else ""
                st.markdown(f"**{check.title}** {BADGES[check.verdict]}{aside}  \n${formula}$")
                chart(check_chart(report, check.name), check.name)
                found = check.closest
                where = f" ({found.label})" if len(check.comparisons) > 1 else ""
                case = f"Measured{where}: {measurement(found.measured, found.low, found.high)}"
                claim = f"claimed {found.relation} {significant(found.claimed)}."
                partly = f" The bound on the {empty[0]} says nothing here." if empty and not check.vacuous else ""
                st.caption(f"{words} {as_text(case)}, {claim}{partly}")

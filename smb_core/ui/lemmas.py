"""The Lab's diagram of the lemmas, and the claim that is open beside it. The checks run between the page's runs."""

import time
from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from smb_core.charts.checks import check_chart
from smb_core.charts.style import ALARM, GREY
from smb_core.checks.catalogue import CLAIMS, MAP_CLAIMS
from smb_core.checks.diagram import CHANGED, CHECKING, UNCHANGED, DiagramData, DiagramNode, diagram, summary
from smb_core.checks.judging import FALSE_ALARM, HOLDS, VIOLATED
from smb_core.checks.lab import MAP_TREE, PROFILES, run_checks
from smb_core.checks.report import Report
from smb_core.checks.variants import VARIANTS
from smb_core.experiments.settings import Settings
from smb_core.files.exports import as_csv
from smb_core.games.roster import ROSTER
from smb_core.stage.packing import as_json
from smb_core.support.compiling import activity
from smb_core.support.errors import InputError
from smb_core.support.parallel import Progress
from smb_core.ui.cache import SHARED
from smb_core.ui.component import download, mount
from smb_core.ui.jobs import Job, Jobs
from smb_core.ui.lab import Subject, subject_in, your_own_smb
from smb_core.ui.page import PAGES, chart, table, verdict
from smb_core.ui.state import State, change_view, current, this_tab
from smb_core.ui.tab import Tab
from smb_core.ui.text import as_text

_PAUSE_SECONDS = 0.5  # since the stage last asked for a picture; while it waits for one, it asks more often
_WAIT_SECONDS = 0.1
_KEY = "lemmas"
_CHECKS = Jobs()  # apart from the stage's, so that a picture never queues behind them

_SYMBOLS = {
    "smb": r"In round $t$ of $T$, the learner holds a distribution $p_t$ over $k$ arms, plays arm $i_t$, loses "
    r"$\ell_t(i_t)$ and picks a level $d_t$, from 0 at the leaves to $D$ at the root. $A_d(i)$ is the subtree at level "
    r"$d$ over arm $i$; $\bar\ell$ are the balancing vectors, $\tilde\ell$ the loss estimate and $\eta$ the learning "
    "rate.",
    "staircase": r"A lap has $L$ lessons among $M$ days, and buyers wait $P$ days. Day $s$ has price $\rho_s$ and "
    r"losses $\ell_s$. Arm $i$ of $k$ has chance $p(i)$, gets $n(i)$ lessons, and has a guessed loss $m(i)$ and an "
    r"estimated one $\hat c(i)$, with total $C(i)$. $w$ is $p$ before exploration, and $\Delta$ is AdaHedge's gap.",
    "tracker": r"A lap that starts in round $t$ has $L$ lessons among $M$ days, where Staircase's would have $L_0$. "
    r"Day $s$ has losses $\ell_s$, and $\hat c(i)$ is the lap's estimate for arm $i$ of $k$. $z$ is the last lap's "
    r"surprise, and $\Delta$ is AdaHedge's gap. $V$ sums the estimates' variances under its weights, and $S$ is their "
    r"widest range. $F$ is the most that the floor under the probabilities can cost.",
}
_MAP_SYMBOLS = (
    r" The arms are places in four towns, numbered along the tree. It has depth $H=D$ and $n_h$ groups at level $h$, "
    r"and $V=\sum_{h<H}2^hn_h$. Arms that meet at level $h$ are $2^{h-H}$ apart in it."
)
_BADGES = {HOLDS: "blue", VIOLATED: "red", CHANGED: "red"}


@st.fragment  # the diagram runs it again and again while the checks are at work
def lemmas() -> None:
    state = current()
    subject = subject_in(state)
    given = subject.settings(state)
    report, job, fault = None, None, None
    try:
        report, job = _report_so_far(given)
    except InputError as error:
        fault = str(error)
    on_a_map = given["tree"] == MAP_TREE
    nodes = diagram(subject.variant, report, finished=job is None, pricing=not (on_a_map or subject.own))
    opened = _opened(state, subject, nodes)
    st.caption(_basis(subject, given, report, finished=job is None))
    left, right = st.columns((4, 3), gap="medium")
    with left:
        data: DiagramData = {
            "nodes": nodes,
            "opened": opened["name"] if opened else None,
            "summary": summary(nodes),
            "busy": job is not None,
        }
        mount("lemmas-live.js", _KEY, as_json(data), on_wanted_change=_open_claim)
        if report and (departure := report.departure_rows()):
            st.markdown("**The probabilities in the first round that departs**")
            table(departure)
        if subject.family == "smb":
            your_own_smb()
    with right, st.container(key="findings"):
        if fault:
            st.error(as_text(fault), title="The checks could not run")
        elif job:
            st.progress(job.share, f"{activity('Checking')}…")
        elif report:
            verdict(report.headline, {HOLDS: ROSTER["smb"].colour, VIOLATED: ALARM}.get(report.verdict, GREY))
        with st.container(border=True, key="claim"):
            if opened:
                _claim(opened, subject, report, on_a_map)
            else:
                st.markdown("**Press a box** to read its claim, and to see it measured.")
            st.caption(_SYMBOLS[subject.family] + (_MAP_SYMBOLS if on_a_map else ""))
        if report and not job:
            _takeaways(state, subject, report)


def _report_so_far(given: Mapping[str, Any]) -> tuple[Report | None, Job | None]:
    """With the job, if the report is not yet the whole one."""
    key, tab = ("lab", *given.items()), this_tab()
    found = SHARED.get(key) or _CHECKS.collect(
        tab.secret, key, lambda progress: _check(key, given, tab, progress), True, _WAIT_SECONDS
    )
    return (SHARED.get(("so far", key)), found) if isinstance(found, Job) else (found, None)


def _check(key: Hashable, given: Mapping[str, Any], tab: Tab, progress: Progress) -> Report:
    def give_way(share: float) -> None:
        progress(share)
        while time.monotonic() - tab.last_asked < _PAUSE_SECONDS:
            time.sleep(0.05)
            progress(share)

    give_way(0)
    report = run_checks(progress=give_way, watch=lambda so_far: SHARED.put(("so far", key), so_far), **given)
    SHARED.put(key, report)
    return report


def _open_claim() -> None:
    """The diagram sends the claim that was pressed, or something else if it only wants the latest verdicts."""
    if (wanted := st.session_state[_KEY].get("wanted")) in CLAIMS:
        change_view(lab_claim=wanted)


def _opened(state: State, subject: Subject, nodes: list[DiagramNode]) -> DiagramNode | None:
    """The claim that the link names, or else the one that best shows a fault."""
    claims = {node["name"]: node for node in nodes if node["verdict"]}
    violated = [name for name, node in claims.items() if node["verdict"] == VIOLATED]
    wanted = (state["lab_claim"], *VARIANTS[subject.variant].caught_by, *violated)
    return next((claims[name] for name in wanted if name in claims), None)


def _basis(subject: Subject, given: Mapping[str, Any], report: Report | None, finished: bool) -> str:
    about = "" if subject == Subject("smb") else as_text(subject.about)
    text = f"{about} **The checks play their own games, not the toolbar's**".lstrip()
    if report is None:
        return f"{text}."
    text += f": {'' if finished else 'so far '}{report.basis}."
    if subject.family == "smb" and report.evidence.games:
        text += f" The losses: {PROFILES[given['profile']][0].lower()}."
    return text


def _claim(node: DiagramNode, subject: Subject, report: Report | None, on_a_map: bool) -> None:
    name = node["name"]
    claim = (MAP_CLAIMS if on_a_map else CLAIMS)[name]
    badges = f":{_BADGES.get(node['verdict'] or '', 'gray')}-badge[{node['verdict']}]"
    if node["loose"]:
        badges += " :orange-badge[but its proof uses a violated claim]"
    st.markdown(f"**{claim.title}** · {claim.source} {badges}  \n{claim.words} {claim.why}")
    st.latex(claim.formula)
    if node["verdict"] == CHANGED:
        st.markdown(f"**Changed here:** {subject.about}")
    if report is None or node["verdict"] in (UNCHANGED, CHANGED, CHECKING):
        return
    check = report.checks[name]
    if check.lacking:
        st.markdown(f"To be checked, it needs {' and '.join(f'`{member}`' for member in check.lacking)}.")
        return
    found = check.closest
    where = "" if found.label == claim.title.lower() else f" ({found.label})"
    case = f"Measured{where}: {found.measured_text}, claimed {found.claimed_text}: {found.verdict_text}."
    chart(check_chart(report, name), name, f"{claim.title}. {case}")
    if not found.vacuous and (empty := [other.label for other in check.comparisons if other.vacuous]):
        case += f" The bound on the {empty[0]} says nothing here."
    if found.low < found.high:
        case += f" The intervals hold all together with {1 - FALSE_ALARM:.1%} confidence."
    st.markdown(as_text(case))


def _takeaways(state: State, subject: Subject, report: Report) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        download("Numbers as CSV", lambda: as_csv(pd.DataFrame(report.rows())), "checks.csv")
        if rival := VARIANTS[subject.variant].roster_name:
            link = _on_the_stage(rival, subject.family, report.on_a_map, state["present"])
            st.page_link(
                PAGES["Explorer"], label="Watch it on the stage", icon=":material/arrow_forward:", query_params=link
            )


def _on_the_stage(rival: str, family: str, on_a_map: bool, present: bool) -> dict[str, str]:
    if family == "smb":
        settings, close_up = Settings("map" if on_a_map else "bandit", k=16), {"zoom": "rounds"}
    else:
        settings, close_up = Settings(adversary="bell", patience=10), {"span": "1000"}
    watched = State(settings.replace(learners=[family, rival]), {"rival": rival, "present": present or None})
    return watched.link() | {"at": "2001"} | close_up

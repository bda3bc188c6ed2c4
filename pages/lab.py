"""The lab: each claim of the analysis, measured."""

import streamlit as st

from smb_core.charts.checks import check_chart
from smb_core.charts.style import ALARM, GREY
from smb_core.checks.claims import Check
from smb_core.checks.judging import FALSE_ALARM, HOLDS, TOO_FEW, UNCHECKED, VIOLATED
from smb_core.checks.report import Report
from smb_core.games.roster import ROSTER
from smb_core.ui.lab import heading, lab_menu, lab_toolbar, subject_in, symbols, takeaways
from smb_core.ui.page import chart, page, table, verdict
from smb_core.ui.text import as_text

BADGES = {
    HOLDS: ":blue-badge[:material/check: holds]",
    VIOLATED: ":red-badge[:material/close: violated]",
    TOO_FEW: ":orange-badge[:material/question_mark: too few samples]",
    UNCHECKED: ":gray-badge[not checked]",
}


def cards(report: Report) -> None:
    checks = sorted(report.checks.values(), key=lambda check: (check.verdict != VIOLATED, check.verdict == UNCHECKED))
    for first in range(0, len(checks), 2):
        pair = checks[first : first + 2]
        for column, check in zip(st.columns(len(pair), border=True), pair, strict=True):
            with column:
                card(report, check)


def card(report: Report, check: Check) -> None:
    claim = report.claim(check.name)
    aside = " :gray-badge[the bound says nothing here]" if check.vacuous else ""
    st.markdown(f"**{claim.title}** · {claim.source} {BADGES[check.verdict]}{aside}  \n${claim.formula}$")
    if check.lacking:
        st.caption(f"{claim.words} To be checked, it needs {' and '.join(f'`{name}`' for name in check.lacking)}.")
        return
    found, empty = check.closest, [found.label for found in check.comparisons if found.vacuous]
    where = f" ({found.label})" if len(check.comparisons) > 1 else ""
    case = f"Measured{where}: {found.measured_text}"
    case += f", claimed {found.claimed_text}."
    chart(check_chart(report, check.name), check.name, f"{claim.title}: {check.verdict}. {case}")
    partly = f" The bound on the {empty[0]} says nothing here." if empty and not check.vacuous else ""
    st.caption(f"{claim.words} {as_text(case)}{partly}")


with page("Lab", plays=False, menu=lab_menu) as state:
    subject = subject_in(state)
    lab_toolbar(state, subject)
    heading(state, subject)
    report = subject.report(state)
    verdict(report.headline, {HOLDS: ROSTER["smb"].colour, VIOLATED: ALARM}.get(report.verdict, GREY))
    table(report.departure_rows())
    intervals = f" Intervals hold all together with {1 - FALSE_ALARM:.1%} confidence." if report.evidence.games else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"{as_text(subject.about)} From {report.basis}.{intervals} Differences under 10⁻⁹ count as rounding."
        )
        takeaways(state, subject, report)
    symbols(subject, report)
    cards(report)

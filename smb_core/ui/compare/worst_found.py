"""The search behind the last column of Who wins where. It runs in the background, so that the table need not wait."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from smb_core.experiments.links import MAX_PROFILE_ARMS
from smb_core.experiments.settings import Settings
from smb_core.support.errors import InputError
from smb_core.support.parallel import Progress
from smb_core.ui.cache import SHARED
from smb_core.ui.compare.sweeping import MAX_APP_SWEEP_WORK
from smb_core.ui.jobs import Job, Jobs
from smb_core.ui.state import this_tab
from smb_core.worst.finding import find_worst_case, work_of_search
from smb_core.worst.result import WorstCases

EFFORTS = (0.1, 1.0)  # a quick search fills the column, and the usual one then replaces its figures

_POLL_SECONDS = 1
# Apart from the stage's jobs, which must not queue behind a search. It ends soon after the user leaves for a cell.
_SEARCHES = Jobs(forgotten_seconds=3 * _POLL_SECONDS)


@dataclass(frozen=True)
class WorstFound:
    """What is known so far. `next_effort` is that of the search still to come, if there is one."""

    cases: WorstCases | None = None
    next_effort: float | None = None
    failure: str = ""

    @property
    def caption(self) -> str:
        if self.failure:
            return f"The search for a worst case failed: {self.failure}"
        if self.cases is not None:
            return (
                f"The worst found comes from a search at effort {self.cases.effort:g}, and is measured on new seeds. "
                "The true worst can be higher, and another seed can turn a close ranking round."
            )
        if self.next_effort is None:
            return "This game is too large for the app to search for a worst case. Use smb-explorer worst-case."
        return ""


def worst_found(settings: Settings) -> WorstFound:
    cases = None
    for effort in EFFORTS:
        # The phases of more arms would not fit in a cell's link.
        if work_of_search(settings, effort) > MAX_APP_SWEEP_WORK or settings.arms > MAX_PROFILE_ARMS:
            break
        known = SHARED.get(("worst found", settings, effort))
        if known is None:
            return WorstFound(cases, next_effort=effort)
        if isinstance(known, str):
            return WorstFound(cases, failure=known)
        cases = known
    return WorstFound(cases)


def search(settings: Settings, effort: float, progress: Progress) -> None:
    """Leaves its result in the cache. If it is called off it leaves its runs there, so that Back loses nothing."""
    finished = dict(SHARED.get(("searched", settings)) or {})
    found: WorstCases | str
    try:
        found = find_worst_case(settings, effort=effort, finished=finished, progress=progress)
    except InputError as error:  # from a user's own learner
        found = str(error)
    finally:
        SHARED.put(("searched", settings), finished)
    SHARED.put(("worst found", settings, effort), found)


def keep_searching(settings: Settings, effort: float) -> None:
    """Show the search's progress, and draw the page again when it ends."""
    label = "Searching for each learner's worst case…" if effort == EFFORTS[0] else "Searching further…"
    has_waited = False

    @st.fragment(run_every=_POLL_SECONDS)
    def poll() -> None:
        nonlocal has_waited
        if not has_waited:  # settings that the user only passes through are not worth a search
            has_waited = True
            st.progress(0.0, label)
            return
        job = _SEARCHES.collect(this_tab().secret, (settings, effort), partial(search, settings, effort), True, 0)
        if not isinstance(job, Job):
            st.rerun()
        st.progress(job.share, label)

    poll()

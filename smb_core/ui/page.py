"""What every page shares: the menu, messages, progress, and the way charts and text are shown."""

import html
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import streamlit as st

from smb_core.experiments.settings import Settings
from smb_core.support.compiling import activity
from smb_core.support.errors import InputError
from smb_core.support.parallel import Progress
from smb_core.ui import controls
from smb_core.ui.state import State, current, load
from smb_core.ui.text import as_text

if TYPE_CHECKING:
    import plotly.graph_objects as go

PAGES = {
    "Explorer": "app.py",
    "Tour": "pages/tour.py",
    "One round": "pages/round.py",
    "Lab": "pages/lab.py",
    "Market": "pages/market.py",
    "Who wins where": "pages/compare.py",
    "Scaling": "pages/scaling.py",
    "Tuning": "pages/tuning.py",
    "Your data": "pages/data.py",
}

_COMPARING = ("Who wins where", "Scaling", "Tuning")  # one entry of the menu

_STYLE = (Path(__file__).parent / "page.css").read_text(encoding="utf-8")
_LARGE_TYPE = "html { font-size: 20px !important; }"
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="M3 21l4-9 5-8 5 8 4 9M7 12l3 9M17 12l-3 9" '
    'fill="none" stroke="#0072B2" stroke-width="2.5" stroke-linecap="round" stroke-linejoin="round"/></svg>'
)


@contextmanager
def page(
    title: str,
    *,
    opening: Settings | None = None,
    plays: bool = True,
    game: str | None = None,
    menu: Callable[[State], None] | None = None,
) -> Iterator[State]:
    """Open a page. `read_address` explains `opening`, `plays` and `game`; `menu` adds the page's own entries."""
    st.set_page_config(f"{title} · SMB Explorer", _ICON, "wide")
    state, problems = load(opening, plays, game)
    with st.container(key="style"):  # as Markdown, since a style in `st.html` can take effect seconds late
        st.markdown(f"<style>{_STYLE}{_LARGE_TYPE if state['present'] else ''}</style>", unsafe_allow_html=True)
    with st.container(horizontal=True, gap="xxsmall", vertical_alignment="center", key="menu"):
        if not state["present"]:
            st.html('<div class="brand">SMB Explorer</div>', width="content")
        for label in PAGES:
            if label not in _COMPARING:
                _link(state, label, label)
            elif label == (title if title in _COMPARING else _COMPARING[0]):
                _link(state, label, "Compare")
        st.space("stretch")
        if menu:
            menu(state)
        controls.view(state, "present", label="Present", help=None)
    with st.container(key="problems"):  # always there, so that the elements below keep their places and their state
        if problems:
            st.error(as_text(" ".join(problems[:3])), title="Some settings could not be used")
    with messages():
        yield state


def _link(state: State, title: str, label: str) -> None:
    st.page_link(PAGES[title], label=label, query_params=state.onward_link())


def comparisons(state: State, heading: str) -> None:
    """The heading of one of the pages that compare learners, and the way to the others."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="comparisons"):
        st.title(heading, width="stretch")
        for title in _COMPARING:
            _link(state, title, title)


@contextmanager
def messages() -> Iterator[None]:
    """An `InputError` raised inside becomes a message, and ends the block there."""
    try:
        yield
    except InputError as error:
        st.error(as_text(str(error)))


def verdict(text: str, colour: str = "#858b94") -> None:
    unbroken = html.escape(text).replace(" ± ", "&nbsp;±&nbsp;")
    st.html(f'<p class="verdict" role="status" style="--mark: {colour}">{unbroken}</p>')


def table(rows: list[dict[str, str]]) -> None:
    if rows:
        st.table(
            [{name: as_text(cell).replace(" ± ", "\u00a0±\u00a0") for name, cell in row.items()} for row in rows],
            border="horizontal",
            hide_index=True,
        )


def chart(figure: "go.Figure", name: str, finding: str, **options: Any) -> Any:
    """`finding` is the chart's text alternative."""
    state = current()
    figure.layout.dragmode = False  # so that a finger on a chart scrolls the page
    # A saved image cannot use the page's own font, and would clip a legend that was measured in it.
    figure.update_layout(font_family="Arial, Helvetica, sans-serif")
    if state["present"]:
        figure.update_layout(font={"size": 17}, legend={"font": {"size": 17}})
        for update in (figure.update_xaxes, figure.update_yaxes):
            update(tickfont={"size": 16}, title={"font": {"size": 17}})
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"format": state["images"], "filename": name, "scale": 2},
    }
    return st.plotly_chart(figure, key=f"chart_{name}", config=config, alt=finding, **options)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Appears only if the work reports, which quick work does not."""
    slot = st.empty()

    def report(share: float) -> None:
        slot.progress(share, f"{activity(label)}…")

    yield report
    slot.empty()

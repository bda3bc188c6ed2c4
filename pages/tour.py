"""A guided tour that the reader plays."""

from smb_core.tour.export import tour_page
from smb_core.ui.component import download
from smb_core.ui.page import page
from smb_core.ui.state import State
from smb_core.ui.tour import hosted_tour


def menu(state: State) -> None:
    if not state["present"]:
        about = "It works with no Python and no network."
        download("The tour as one file", tour_page, "smb-tour.html", about, "tertiary")


with page("Tour", plays=False, menu=menu) as state:
    hosted_tour(state)

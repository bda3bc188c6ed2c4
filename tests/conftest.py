import gc

import pytest

from tests.tour.computed import share_tour_in


def pytest_collection_modifyitems(items):
    """A free worker takes tests from the end of another's list. So one worker plays the browser's from the start, and
    a second Chromium is opened only when nothing else is left."""
    items.sort(key=lambda item: item.path.parent.name != "browser")


def pytest_collection_finish():
    gc.freeze()  # or every full collection walks through numba, Plotly and pandas again
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True, scope="session")
def no_search_for_packaged_components():
    """Each AppTest would read every installed package's metadata, which takes longer than a page. We use none."""
    with pytest.MonkeyPatch.context() as patch:
        manager = "streamlit.components.v2.component_manager.BidiComponentManager"
        patch.setattr(f"{manager}.discover_and_register_components", lambda *args, **keywords: None)
        yield


@pytest.fixture(autouse=True, scope="session")
def tour_folder(tmp_path_factory, pytestconfig):
    """Where the processes of this run keep the steps of the Tour that they have computed."""
    own = tmp_path_factory.getbasetemp()
    folder = own.parent if hasattr(pytestconfig, "workerinput") else own
    share_tour_in(folder)
    return folder

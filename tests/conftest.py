import gc

import pytest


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

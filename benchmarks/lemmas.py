"""The Lab's picture must follow a slider while the checks below it are still at work."""

import statistics
from collections.abc import Iterator

from benchmarks.app import DRAGS, PROBES
from benchmarks.timing import Rows, at_least, at_most
from tests.browser.driver import LAPTOP, chromium, server


def measure() -> Iterator[Rows]:
    drags = []
    with chromium() as browser, server() as (address, _):
        page = browser.new_page(viewport=LAPTOP)
        page.add_init_script(path=PROBES)
        for seed in range(3):
            page.goto(f"{address}/lab?game=bandit&k=32&seed={seed}&lab_games=100000&lab_seed={seed}")
            page.get_by_role("button", name="Frozen marginals: holds").wait_for(timeout=120_000)
            page.get_by_role("slider", name="Learning rate").focus()
            drags.append(page.evaluate("([slider, stops]) => probes.drag(slider, stops)", ["η", DRAGS["η"]]))
            assert page.get_by_role("button", name="all blocks: checking").count(), "The checks ended too soon."
    rate, release = map(statistics.median, zip(*drags, strict=True))
    yield [
        at_least("Lab, η: dragging while the checks run", rate, 8, " updates/s"),
        at_most("Lab, η: release to the full result while the checks run", release, 0.25, " s"),
    ]

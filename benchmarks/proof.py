"""The split of SMB's regret, and the Lab's picture of it."""

import statistics
from collections.abc import Iterator
from urllib.parse import urlencode

from benchmarks.app import DRAGS, PROBES
from benchmarks.timing import Rows, at_least, at_most, interleaved, ratio
from smb_core import Settings, run_experiment, split_regret
from smb_core.experiments.links import to_link
from smb_core.experiments.presets import opening_of
from tests.browser.driver import LAPTOP, chromium, server, settle

GAMES = {"k = 16": Settings("bandit", k=16), "k = 65,536": Settings("bandit", k=65_536), "a map": Settings("map")}


def measure() -> Iterator[Rows]:
    yield [_against_a_plain_run(name, settings) for name, settings in GAMES.items()]
    yield _drags()


def _against_a_plain_run(name: str, settings: Settings) -> dict[str, str]:
    settings = settings.replace(learners="smb", rounds=1_000_000, seeds=4)
    timings = interleaved(
        {"split": lambda: split_regret(settings, threads=1), "plain": lambda: run_experiment(settings, threads=1)}
    )
    return at_most(f"The split against a plain run of SMB, {name}", ratio(timings, "split", "plain"), 2)


def _drags() -> Rows:
    rows = []
    with chromium() as browser, server() as (address, _):
        page = browser.new_page(viewport=LAPTOP)
        page.add_init_script(path=PROBES)
        for number, slider in enumerate(("η", "k")):
            drags = []
            for seed in range(3 * number, 3 * number + 3):
                page.goto(f"{address}/lab?{urlencode(to_link(opening_of('bandit').replace(seed=seed)))}")
                settle(page)
                drags.append(page.evaluate("([slider, stops]) => probes.drag(slider, stops)", [slider, DRAGS[slider]]))
            rate, release = map(statistics.median, zip(*drags, strict=True))
            rows.append(at_least(f"Lab, {slider}: dragging", rate, 8, " updates/s"))
            rows.append(at_most(f"Lab, {slider}: release to the full result", release, 0.25, " s"))
    return rows

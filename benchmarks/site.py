"""The default static site and the page for a class, in headless Chromium."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import Browser, Response

from benchmarks.timing import Rows, at_least, at_most
from smb_core import Settings, run_experiment
from smb_core.experiments.links import to_link
from smb_core.experiments.presets import opening_of
from smb_core.games import GAMES
from smb_core.site.class_page import class_page
from tests.browser.driver import LAPTOP, chromium, static_server

_PROBES = """
const frame = () => new Promise(requestAnimationFrame);
async function drawn() {
  while (!document.querySelector('.stage:not(.empty) .board[aria-busy="false"]')) await frame();
  await frame();
  return performance.now();
}
window.firstSight = drawn();
window.step = async (slider, index) => {
  const start = performance.now();
  slider.value = index;
  for (const type of ["input", "change"]) slider.dispatchEvent(new Event(type));
  return (await drawn()) - start;
};
"""


def measure() -> Iterator[Rows]:
    with tempfile.TemporaryDirectory() as folder:
        rows = _build(Path(folder)) + in_browser(Path(folder))
    yield rows + _class_pages()


def _build(folder: Path) -> Rows:
    start = time.monotonic()
    command = [sys.executable, "-m", "smb_core.cli", "site", str(folder)]
    said = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    minutes, size = (time.monotonic() - start) / 60, sum(path.stat().st_size for path in folder.rglob("*.*"))
    return [
        at_least("Default site: scenes, in thousands", int(said.split()[1].replace(",", "")) / 1000, 1, ""),
        at_most("Default site: size", size / 1e6, 100, " MB"),
        at_most("Default site: time to build", minutes, 10, " min"),
    ]


def in_browser(folder: Path) -> Rows:
    with static_server(folder) as address, chromium() as browser:
        sizes, seconds = zip(*(_first_screen(browser, address) for _ in range(5)), strict=True)
        pointed, cold = _steps(browser, address, pointing=True), _steps(browser, address, pointing=False)
    return [
        at_most("First screen: bytes, with no compression by the server", max(sizes) / 1000, 400, " kB"),
        at_most("First screen: time, with nothing cached", statistics.median(seconds), 1, " s"),
        at_most("A step of a slider under the pointer, median", statistics.median(pointed), 0.1, " s"),
        at_most("The same with nothing fetched ahead", statistics.median(cold), 0.1, " s"),
    ]


def _first_screen(browser: Browser, address: str) -> tuple[int, float]:
    responses: list[Response] = []
    with browser.new_page(viewport=LAPTOP) as page:
        page.add_init_script(_PROBES)
        page.on("response", lambda response: responses.append(response))
        page.goto(address, wait_until="commit")
        page.wait_for_function("window.firstSight")
        seconds = page.evaluate("firstSight") / 1000
        return sum(len(response.body()) for response in responses), seconds


def _steps(browser: Browser, address: str, pointing: bool) -> list[float]:
    """Along every slider of every game. A site fetches the next stops of a slider that is pointed at."""
    seconds = []
    for opening in map(opening_of, GAMES):
        with browser.new_page(viewport=LAPTOP) as page:
            page.add_init_script(_PROBES)
            page.goto(f"{address}/?{urlencode(to_link(opening))}")
            page.evaluate("firstSight")
            for slider in page.locator(".toolbar .slider input").all():
                start, last = int(slider.input_value()), int(slider.get_attribute("max") or 0)
                if pointing:
                    slider.hover()
                for index in range(start - 1, -1, -1) if 2 * start > last else range(start + 1, last + 1):
                    page.wait_for_timeout(500)
                    seconds.append(slider.evaluate("(slider, i) => step(slider, i)", index) / 1000)
    return seconds


def _class_pages() -> Rows:
    """The largest of any game's, each with its usual learners and its first three sliders."""
    results = [run_experiment(Settings(game, k=32)) for game in GAMES]
    fixed = max(len(class_page(result).encode()) for result in results)
    live = max(len(class_page(result, sliders=result.settings.rules.sliders[:3]).encode()) for result in results)
    return [
        at_most("Page for a class at k = 32, fixed settings", fixed / 1e6, 1, " MB"),
        at_most("Page for a class at k = 32, three sliders", live / 1e6, 15, " MB"),
    ]

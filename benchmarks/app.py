"""The app in headless Chromium, which shares the machine with the server."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page, expect

from benchmarks.engine import peak_megabytes_in
from benchmarks.timing import Rows, at_least, at_most
from smb_core import Settings, run_experiment
from tests.browser.driver import LAPTOP, chromium, server, settle

TABS = 10

# Noted inside the page, since a driver that polls from outside can be held up for seconds by the page's own work.
_NOTE_FIRST_SIGHTS = """(async () => {
    const when = async (seen) => {
        while (!seen()) await new Promise((wake) => setTimeout(wake, 20));
        await new Promise(requestAnimationFrame);
        return Date.now();
    };
    const trees = await when(() => globalThis.smbPlayers?.player.frames);
    window.firstSights = [trees, await when(() => document.querySelector('.st-key-chart_paths .cartesianlayer'))];
})()"""
_REPAINT = """async () => {
    const picture = () => document.querySelector('.st-key-chart_paths .cartesianlayer')?.innerHTML;
    const [before, start] = [picture(), performance.now()];
    document.querySelectorAll('.st-key-set_waiting button[aria-checked="false"]')[0].click();
    while (!picture() || picture() === before) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""
# Counts the screen's frames in which the player drew another round.
_FRAME_RATE = """async () => {
    const drawn = () => smbPlayers.player.panels[0].frame.round;
    let [frames, shown, start] = [0, drawn(), performance.now()];
    while (performance.now() - start < 3000) {
        await new Promise(requestAnimationFrame);
        frames += drawn() !== shown;
        shown = drawn();
    }
    return frames / 3;
}"""


def measure() -> Iterator[Rows]:
    with chromium() as browser, tempfile.TemporaryDirectory() as compiled:
        page = browser.new_page(viewport=LAPTOP)
        environment = {"NUMBA_CACHE_DIR": compiled}
        page.add_init_script(_NOTE_FIRST_SIGHTS)
        fresh, _ = _first_page(page, environment)
        starts = [_first_page(page, environment) for _ in range(3)]
        later, whole = (statistics.median(times) for times in zip(*starts, strict=True))
        with server(environment=environment) as (address, pid):
            repaint = statistics.median(_repaint(page, f"{address}/?seed={seed}") for seed in range(5))
            scenes = {k: f"{address}/?game=bandit&k={k}" for k in (64, 256)}
            rates = {k: statistics.median(_frame_rate(page, scene) for _ in range(3)) for k, scene in scenes.items()}
            page.close()
            correct = _tabs_at_once(browser, address)
            memory = peak_megabytes_in(Path(f"/proc/{pid}/status").read_text())
    yield [
        at_most("Command to first screen, nothing compiled", fresh, 15, " s"),
        at_most("Command to first screen, afterwards", later, 4, " s"),
        at_most("Command to the charts below it, afterwards", whole, 4, " s"),
        at_most("Click to the last chart repainted", repaint, 1, " s"),
        *(at_least(f"Playback, k = {k}", rate, 50, " frames/s") for k, rate in rates.items()),
        at_least("Tabs at once with the right result", correct, TABS, ""),
        at_most("The server's peak memory meanwhile", memory, 1000, " MB"),
    ]


def _first_page(page: Page, environment: dict[str, str]) -> tuple[float, float]:
    """Seconds until the trees are drawn, and until the last chart is."""
    page.goto("about:blank")
    start = time.time()
    with server(environment=environment) as (address, _):
        page.goto(address, wait_until="commit")
        trees, charts = page.wait_for_function("window.firstSights", timeout=120_000).json_value()
        return trees / 1000 - start, charts / 1000 - start


def _repaint(page: Page, address: str) -> float:
    page.goto(address)
    settle(page)
    return float(page.evaluate(_REPAINT))


def _frame_rate(page: Page, address: str) -> float:
    page.goto(address)
    settle(page)
    page.get_by_role("combobox", name="Speed").select_option("60")
    page.get_by_role("button", name="Play").click()
    return float(page.evaluate(_FRAME_RATE))


def _tabs_at_once(browser: Browser, address: str) -> int:
    """Each tab gets an experiment of its own, long enough that they all overlap."""
    context = browser.new_context()
    tabs = [context.new_page() for _ in range(TABS)]
    for seed, tab in enumerate(tabs):
        tab.goto(f"{address}/?rounds=2000000&seed={seed}", wait_until="commit")
    for tab in tabs:
        expect(tab.locator(".verdict")).to_be_visible(timeout=300_000)
    shown = [tab.locator(".verdict").inner_text().replace("\u00a0", " ") for tab in tabs]
    context.close()
    return sum(text == run_experiment(Settings(rounds=2_000_000, seed=seed)).verdict for seed, text in enumerate(shown))

"""The app in headless Chromium, which shares the machine with the server."""

import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.timing import Rows, at_least, at_most
from smb_core.experiments.links import to_link
from smb_core.experiments.presets import opening_of
from smb_core.experiments.settings import Settings
from smb_core.games import GAMES
from tests.browser.driver import LAPTOP, chromium, server, settle

# By the stops' numbers.
DRAGS = {
    "η": [12, 11, 10, 9, 8, 7, 6, 3, 2, 1, 0, 5],
    "k": [15, 14, 13, 12, 0, 1, 2, 3, 4, 5, 6, 8],
    "τ̄": [9, 8, 7, 0, 1, 2, 3, 4, 5],
}
PAGES = {"Explorer": "", "Market": "market", "One round": "round"}
DRAGGED = (
    *(("Explorer", game, slider) for game in GAMES for slider in ("η", "k")),
    *(("Market", "pricing", slider) for slider in DRAGS),
    ("One round", "bandit", "η"),
    ("One round", "bandit", "k"),
    ("One round", "pricing", "τ̄"),
)
# A handle's selector, and each step across and down, in pixels.
HANDLES = {"losses": (".all-arms", (0, 2.5)), "buyers": (".buyers.handle", (-12, 0)), "start": (".boundary", (-20, 0))}
PLAYED = (("Explorer", "bandit", 64), ("Explorer", "bandit", 256), ("Explorer", "map", 256), ("Market", "pricing", 8))
MOVING_VIEWS = {
    "Explorer": [".tree", ".panel + .panel .tree", ".paths", ".regret", ".switches"],
    "Market": [".buyers", ".panel + .panel .buyers", ".regret"],
}
_ONE_LINE_APP = """
import pathlib, sys
from streamlit.web import cli
pathlib.Path("one.py").write_text("import streamlit; streamlit.title('One line')")
options = "--server.address 127.0.0.1 --server.headless true --browser.gatherUsageStats false"
cli.main(["run", "one.py", "--server.port", sys.argv[-1], *options.split()])
"""
PROBES = Path(__file__).with_name("probes.js")


def link(address: str, settings: Settings, name: str = "Explorer") -> str:
    return f"{address}/{PAGES[name]}?{urlencode(to_link(settings))}"


def measure() -> Iterator[Rows]:
    with chromium() as browser, tempfile.TemporaryDirectory() as compiled:
        environment = {"NUMBA_CACHE_DIR": compiled}
        fresh = _first_screen(browser, environment)
        laters, floors = zip(*((_first_screen(browser, environment), _floor(browser)) for _ in range(3)), strict=True)
        later = statistics.median(laters)
        rows = [
            at_most("Command to the whole first screen, nothing compiled", fresh, 15, " s"),
            at_most("Command to the whole first screen, afterwards", later, 4, " s"),
            at_most("The same for a Streamlit app of one line", statistics.median(floors), 4, " s"),
        ]
        page = browser.new_page(viewport=LAPTOP)
        page.add_init_script(path=PROBES)
        with server(environment=environment) as (address, _):
            rows += _drags(page, address) + _place_drags(page, address) + _playback(page, address)
            rows += phase_drags(page, address) + attacks(page, address)
            page.goto(link(address, opening_of("bandit").replace(rounds=10**7)))
            settle(page)
            jumps = [page.evaluate("round => probes.jump(round)", 9_999_123 - 1_100_000 * i) for i in range(9)]
            rows.append(at_most("Slowest of nine jumps in T = 10⁷", max(jumps), 0.3, " s"))
    yield rows


def _first_screen(browser: Browser, environment: dict[str, str]) -> float:
    """In a browser with nothing cached."""
    with browser.new_page(viewport=LAPTOP) as page:
        page.add_init_script(f"{PROBES.read_text()}\nwindow.firstSight = probes.firstSight();")
        start = time.time()
        with server(environment=environment) as (address, _):
            page.goto(address, wait_until="commit")
            page.wait_for_function("window.probes")
            return float(page.evaluate("firstSight")) / 1000 - start


def _floor(browser: Browser) -> float:
    with browser.new_page(viewport=LAPTOP) as page:
        start = time.time()
        with server([sys.executable, "-c", _ONE_LINE_APP]) as (address, _):
            page.goto(address, wait_until="commit")
            page.wait_for_function("document.querySelector('h1')")
            return time.time() - start


def _drags(page: Page, address: str) -> Rows:
    rows, seeds = [], count(1)
    for name, game, slider in DRAGGED:
        drags = []
        for _ in range(3):
            page.goto(link(address, opening_of(game).replace(seed=next(seeds)), name))
            settle(page)
            drags.append(page.evaluate("([slider, stops]) => probes.drag(slider, stops)", [slider, DRAGS[slider]]))
        rate, release = map(statistics.median, zip(*drags, strict=True))
        rows.append(at_least(f"{name}, {game}, {slider}: dragging", rate, 8, " updates/s"))
        rows.append(at_most(f"{name}, {game}, {slider}: release to the full result", release, 0.25, " s"))
    return rows


def _place_drags(page: Page, address: str) -> Rows:
    rates = []
    for seed in range(3):
        page.goto(link(address, opening_of("map").replace(seed=seed)))
        settle(page)
        rates.append(page.evaluate("probes.dragPlace()"))
    return [at_least("Explorer, map: dragging one of 32 places", statistics.median(rates), 8, " updates/s")]


def _in_two_phases(game: str) -> Settings:
    settings = opening_of(game)
    ramp = np.linspace(0.3, 1, settings.arms).round(2)
    # Updates are counted by the regret, so the dragged buyers must set the best price, or most steps would not show.
    rows = [[0.1, 1, 0.05, 0, 0.5], [0.9, 1, 0.1, 0, 0.9]] if settings.rules.sells else [ramp[::-1], ramp]
    return settings.replace(data=settings.rules.phased(rows, [0, 0.7]))


def phase_drags(page: Page, address: str) -> Rows:
    """Each beside a drag of η on the same phases. One update in the twelve is within the count's noise."""
    rows, seeds = [], count(100)

    def rate(settings: Settings, script: str, given: Any) -> float:
        rates = []
        for _ in range(3):
            page.goto(link(address, settings.replace(seed=next(seeds))))
            settle(page)
            rates.append(page.evaluate(f"given => probes.{script}(...given)", given)[0])
        return float(statistics.median(rates))

    for game in (name for name, rules in GAMES.items() if rules.has_phases):
        settings = _in_two_phases(game)
        eta = rate(settings, "drag", ["η", DRAGS["η"]])
        for what in ("buyers" if settings.rules.sells else "losses", "start"):
            ratio = rate(settings, "dragHandle", HANDLES[what]) / eta
            rows.append(at_least(f"Explorer, {game}: dragging a phase's {what}", ratio, 0.9, "× as fast as η"))
    return rows


def attacks(page: Page, address: str) -> Rows:
    def first_result(game: str, k: int, seed: int) -> float:
        page.goto(link(address, Settings(game, k=k, learners="smb,tracker", seed=seed)))
        settle(page)
        return float(page.evaluate("label => probes.attack(label)", ("SMB", "Tracker")[seed % 2]))

    rows = [
        at_most("The very first Attack, which compiles, to its first result", first_result("bandit", 64, 4), 1, " s")
    ]
    for game, k in (("bandit", 64), ("map", 64), ("pricing", 16)):
        slowest = max(first_result(game, k, seed) for seed in range(3))
        rows.append(at_most(f"Explorer, {game}, k = {k}: Attack to its first result", slowest, 1, " s"))
    return rows


def _playback(page: Page, address: str) -> Rows:
    rows = []
    for name, game, k in PLAYED:
        views = MOVING_VIEWS[name] + ([".map", ".panel + .panel .map"] if GAMES[game].has_places else [])
        rates = []
        for _ in range(3):
            page.goto(link(address, opening_of(game).replace(k=k), name))
            settle(page)
            page.get_by_role("combobox", name="Speed").select_option("60")
            page.get_by_role("button", name="Play").click()
            rates.append(page.evaluate("views => probes.frameRate(views)", views))
        rows.append(_frames(f"{name}, {game}, k = {k}: playback with all views moving", rates))
    page.goto(link(address, opening_of("bandit"), "One round"))
    settle(page)
    rates = [page.evaluate("step => probes.paintRate(step)", step) for step in (3, 4, 5)]
    return [*rows, _frames("One round: the three steps of the update", rates)]


def _frames(name: str, rates: list[float]) -> dict[str, str]:
    """The screen gives no more than 60 a second, and the count may miss one at either end."""
    return at_least(name, statistics.median(rates), 58, " frames/s")

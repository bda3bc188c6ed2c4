"""A class of thirty on one server, each in a real tab. Linux only, since it reads /proc."""

import os
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, expect

from benchmarks.app import PROBES, link
from benchmarks.engine import peak_megabytes_in
from benchmarks.timing import Rows, at_least, at_most
from smb_core import run_experiment
from smb_core.experiments.presets import opening_of
from tests.browser.driver import chromium, server
from tests.helpers import without_intervals

TABS = 30
_WAIT = 600_000


def measure() -> Iterator[Rows]:
    opening = opening_of("bandit")
    with chromium() as browser:
        context = browser.new_context(viewport={"width": 900, "height": 600})
        context.set_default_timeout(_WAIT)
        context.add_init_script(path=PROBES)
        tabs = [context.new_page() for _ in range(TABS)]
        with server() as (address, pid):

            def cost(some: list[Page], rounds: int, seed: int) -> float:
                before = _processor_seconds(pid)
                _open(some, [link(address, opening.replace(rounds=rounds, seed=seed))] * len(some))
                return _processor_seconds(pid) - before

            cost(tabs[:1], 1000, 0)
            # Less what serving the page costs anyway, which a tiny experiment shows.
            one, all_ = (cost(some, 10**7, len(some)) - cost(some, 1000, len(some)) for some in (tabs[:1], tabs))
        with server() as (address, pid):
            _open(tabs, [link(address, opening.replace(seed=seed)) for seed in range(TABS)])
            for tab in tabs:
                tab.evaluate("() => { addEventListener('storage', () => probes.sweep('η', [3, 2, 1, 0, 7, 6, 5])) }")
            tabs[0].evaluate("() => { localStorage.go = Date.now(); dispatchEvent(new Event('storage')) }")
            right = sum(
                _final_sentence(tab)
                == without_intervals(run_experiment(opening.replace(seed=seed, eta_scale=2)).verdict)
                for seed, tab in enumerate(tabs)
            )
            memory = peak_megabytes_in(Path(f"/proc/{pid}/status").read_text())
    yield [
        at_most("Thirty tabs on one link, in computations", all_ / one, 1.5),
        at_least("Tabs dragging at once that get the right result", right, TABS, ""),
        at_most("The server's peak memory meanwhile", memory, 1500, " MB"),
    ]


def _open(tabs: list[Page], addresses: list[str]) -> None:
    for tab, address in zip(tabs, addresses, strict=True):
        tab.goto(address, wait_until="commit")
    for tab in tabs:
        expect(tab.locator(".sentence")).to_contain_text("regret", timeout=_WAIT)


def _final_sentence(tab: Page) -> str:
    tab.wait_for_url("**/*eta_scale=2&rival*")
    tab.locator('.stage:not(.preview, .outdated) .board[aria-busy="false"]').wait_for(state="attached")
    return tab.locator(".sentence").inner_text()


def _processor_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

"""What a user does, and what a user sees."""

import re
from urllib.parse import urlencode

from playwright.sync_api import expect

from smb_core.experiments.links import to_link
from smb_core.ui.page import PAGES
from tests.browser.driver import settle
from tests.helpers import ROOT, missing

_FINISH_FADES = """() => [document, ...[...document.querySelectorAll("*")].flatMap(host => host.shadowRoot ?? [])]
    .flatMap(root => root.getAnimations())
    .filter(animation => animation.effect.getComputedTiming().endTime < Infinity)
    .forEach(animation => animation.finish())"""


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def pick(page, control, label):
    """One of a row of buttons, or a switch."""
    page.locator(f".st-key-set_{control}").get_by_text(label, exact=True).click()
    settle(page)


def slide(page, control, key="ArrowRight"):
    page.locator(f".st-key-set_{control}").get_by_role("slider").press(key)
    settle(page)


def turn(page, slider, key="ArrowRight"):
    """One of the toolbar's sliders."""
    page.get_by_role("slider", name=slider).press(key)
    settle(page)


def scrub(page, to):
    page.get_by_role("slider", name="Position").fill(str(to))


def select(page, key, label):
    box = page.locator(f".st-key-{key}").get_by_role("combobox")
    box.scroll_into_view_if_needed()
    settle(page)  # a list that opens while its box scrolls closes again
    box.click()
    page.get_by_role("option", name=label, exact=True).click()
    settle(page)


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).first.click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def expect_time(page, number):
    """Every view that follows the clock says so."""
    expect(page.locator(".clock input")).to_have_value(f"{number:,}")
    for view in page.locator(".stage :not([hidden], .takings, .round > *) > canvas").all():
        expect(view).to_have_attribute("aria-label", re.compile(rf"(round|day) {number:,}\b"))


def every_page(page):
    """From Tuning, follow the menu to each other page. Gives a page's title once it is drawn, with no complaint."""
    comparisons = ["Tuning", "Scaling", "Who wins where"]  # which have a menu of their own
    for title in (*comparisons, *(title for title in reversed(PAGES) if title not in comparisons)):
        if title != "Tuning":
            page.get_by_role("link", name=title, exact=True).first.click()
        expect(page).to_have_title(f"{title} · SMB Explorer")
        settle(page)
        expect(page.get_by_test_id("stAlert")).to_have_count(0)
        yield title


def path_of(title):
    return PAGES[title].removesuffix(".py").removeprefix("pages/").replace("app", "")


def quickly(title):
    """That page's address, with little to compute."""
    return f"{path_of(title)}?rounds=3000&lab_games=100&longest=4096"


def link(settings, **views):
    return "?" + urlencode(to_link(settings) | views)


def verdict(page):
    return page.locator(".verdict, .sentence").first.inner_text().replace("\u00a0", " ")


def expect_verdict(page, text):
    expect(page.locator(".verdict, .sentence").first).to_contain_text(text)


def drawn(page, chart):
    return page.locator(f".st-key-chart_{chart} .cartesianlayer").inner_html()


def serious_faults(page):
    """What axe-core finds, with the elements at fault."""
    script = ROOT / "node_modules" / "axe-core" / "axe.min.js"
    if not script.exists():
        missing("axe-core is missing: run npm ci")
    settle(page)
    page.evaluate(_FINISH_FADES)
    page.evaluate(script.read_text(encoding="utf-8"))
    found = page.evaluate("async () => (await axe.run({ resultTypes: ['violations'] })).violations")
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    return [(fault["id"], node["html"][:200], node["failureSummary"]) for fault in serious for node in fault["nodes"]]

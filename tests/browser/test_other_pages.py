import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from smb_core import Scaling, Settings, Standings, run_sweep
from smb_core.ui.page import PAGES
from tests.browser.actions import download, expect_verdict, quickly, serious_faults, slide
from tests.browser.driver import LAPTOP, settle


def test_the_toolbar_changes_a_page_that_streamlit_draws(visit):
    page = visit("compare?game=bandit&k=4&rounds=1000&seeds=2")
    for name in ("Arms", "Arms", "Rounds"):  # with no pause for an answer
        page.get_by_role("slider", name=name).press("ArrowRight")
    settle(page)
    assert "&k=6&rounds=2000&" in page.url
    said = run_sweep(Standings(Settings("bandit", k=6, rounds=2000, seeds=2))).verdict()
    expect_verdict(page, said.partition(" Negative")[0])  # the worst found may arrive before that sentence


def test_scaling_stops_resumes_and_exports(page, address, tmp_path):
    page.goto(f"{address}/scaling?game=bandit&seeds=100&seed=1")
    expect(page.locator("[class*=st-key-chart_scaling] .point").first).to_be_attached()
    expect(page.get_by_role("button", name="Stop")).to_have_count(1)  # Streamlit's own is hidden
    page.locator(".st-key-stop").get_by_role("button").click()
    expect(page.get_by_text(re.compile(r"Stopped with \d+ of 15 points"))).to_be_visible()
    page.get_by_role("button", name="Resume").click()
    expect(page.get_by_text(re.compile(r": \d+ of 15 points…"))).to_be_visible()

    slide(page, "longest", "Home")  # which keeps the points so far, and leaves out the slow ones
    expected = run_sweep(Scaling(Settings("bandit", seeds=100, seed=1), values=[2**9, 2**12, 2**15]))
    expect_verdict(page, expected.verdict())
    expect(page.get_by_role("row").nth(1)).to_contain_text(f"{expected.fits()['smb'].exponent:.2f}")
    pd.testing.assert_frame_equal(pd.read_csv(download(page, "Tidy CSV", tmp_path)), expected.runs())


def test_a_cell_of_the_tuning_map_opens_in_the_explorer(visit):
    page = visit("tuning?game=bandit&rounds=3000&learners=smb")
    cell = page.locator(".st-key-chart_tuning .textpoint").nth(2 * 7 + 4)
    regret, box = float(cell.text_content()), cell.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator(".tree canvas").first).to_be_visible()
    assert "k=8&" in page.url
    assert "&eta_scale=4&" in page.url
    expect_verdict(page, f"regret {regret:.0f},")
    page.go_back()
    settle(page)
    expect(page).to_have_title("Tuning · SMB Explorer")
    assert "/tuning?" in page.url


def test_a_cell_of_who_wins_where_opens_in_the_explorer(visit):
    page = visit("compare?game=bandit&rounds=3000")
    cell = page.get_by_role("row", name="Staircase").get_by_role("link").nth(1)
    regret = cell.inner_text().split()[-1]
    cell.click()
    expect(page.get_by_role("img", name="Staircase's tree")).to_be_visible()
    expect_verdict(page, regret)
    assert "adversary=needle" in page.url
    page.go_back()
    expect(page).to_have_title("Who wins where · SMB Explorer")


@pytest.mark.parametrize("title", PAGES)
def test_a_page_fits_a_phone_and_axe_finds_nothing_serious_in_either_theme(page, visit, title):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(quickly(title))
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    expect(page.get_by_test_id("stSidebar")).to_have_count(0)

    page.set_viewport_size(LAPTOP)
    expect(page.get_by_role("heading", level=1)).to_have_count(1)
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        assert serious_faults(page) == []

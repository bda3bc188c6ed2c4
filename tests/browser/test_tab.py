"""What a tab keeps: through other games, other pages, Back, a reload and a restart of the app."""

import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from smb_core.experiments.presets import PRESETS
from smb_core.files.saved import read_experiment
from tests.browser import driver
from tests.browser.actions import download, expect_time, link, press, scrub, select, turn
from tests.browser.driver import settle
from tests.browser.test_explorer import SHORT, expect_result
from tests.helpers import ROOT
from tests.site.reading import Stored


def in_address(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def expect_arms_and_pin(page, arms, pin):
    expect(page.get_by_role("slider", name="Arms")).to_have_attribute("aria-valuetext", str(arms))
    expect(page.locator(".pin")).to_have_text(pin)


def test_each_game_keeps_its_settings_and_pin(visit):
    page = visit(link(SHORT))
    turn(page, "Arms")
    press(page, "Pin")
    page.go_back()
    expect_arms_and_pin(page, 12, "Pin to compare")
    page.go_forward()
    expect_arms_and_pin(page, 12, "Pinned")
    turn(page, "Arms")
    press(page, "Pricing")
    page.reload()
    press(page, "Bandit")
    expect_arms_and_pin(page, 16, "Pinned: k 12")

    press(page, "Pricing")
    press(page, "More")
    select(page, "preset", "Two equal arms")
    expect_result(page, PRESETS["Two equal arms"])
    expect_arms_and_pin(page, 2, "Pinned")
    assert "k=12" in in_address(page)["pin"]


def test_nothing_is_lost_by_looking_elsewhere(visit):
    page = visit(link(SHORT))
    press(page, "Pin")
    scrub(page, 700)
    for name in ("Lab", "Tour", "Your data", "One round", "Market"):
        press(page, name, "link")
        if name in ("One round", "Market"):
            expect_time(page, 700)
    assert in_address(page)["game"] == "pricing"
    press(page, "Explorer", "link")
    expect_time(page, 700)
    expect_arms_and_pin(page, 8, "Pinned")
    press(page, "Market", "link")
    press(page, "Step forward")
    turn(page, "Patience", "Home")
    press(page, "Explorer", "link")
    expect_time(page, 701)
    expect(page.get_by_role("slider", name="Patience")).to_have_attribute("aria-valuetext", "0")
    page.go_back()
    page.go_back()
    expect(page.get_by_role("slider", name="Patience")).to_have_attribute("aria-valuetext", "20")
    page.go_back()
    expect_arms_and_pin(page, 8, "Pinned")
    press(page, "Market", "link")
    press(page, "Bandit")
    expect(page).to_have_title("Explorer · SMB Explorer")
    expect_arms_and_pin(page, 8, "Pinned")


def test_the_address_names_the_round_on_screen(visit):
    def expect_round(number):
        expect_time(page, number)
        assert in_address(page)["at"] == str(number)

    page = visit(link(SHORT.replace(rounds=100_000, seeds=2), at=3210))
    expect_round(3210)
    turn(page, "Arms")
    expect_round(3000)
    page.locator(".clock input").fill("3210")
    page.keyboard.press("Enter")
    settle(page)
    expect_round(3210)
    press(page, "Whole run")
    expect_round(3000)


def test_an_upload_stays_in_the_menu_through_a_reload_until_it_is_removed(visit):
    page = visit("data")
    table = {"name": "mine.csv", "mimeType": "text/csv", "buffer": b"a,b\n" + b"0.2,0.7\n0.3,0.6\n" * 20}
    page.locator("input[type=file]").set_input_files(table)
    press(page, "Open in the Explorer")
    menu = page.get_by_role("combobox", name="Adversary")
    menu.select_option("needle")
    settle(page)
    page.reload()
    menu.select_option(label="mine.csv")
    expect(page.get_by_text("mine.csv: 40 rows")).to_be_visible()
    press(page, "Remove mine.csv")
    expect(menu).to_have_value("two-valleys")
    expect(menu).not_to_contain_text("mine.csv")


def test_downloads_hold_what_is_on_screen_however_soon_they_are_pressed(visit, tmp_path):
    settings = SHORT.replace(adversary="switch", rounds=300, seeds=2, learners="smb,exp3,ucb2")
    page = visit(link(settings, against="moving", rival="ucb2"))
    press(page, "Take it away")
    page.get_by_role("combobox", name="Sliders in the page").click()
    page.get_by_role("option", name="Cost of moving").click()
    stored = Stored(download(page, "Page for a class", tmp_path).read_text(encoding="utf-8"))
    assert sorted(scene["move_cost"] for scene in stored.links) == ["0", "1", "5"]
    assert read_experiment(download(page, "Saved experiment", tmp_path)) == (settings, "moving", "ucb2")
    settle(page)


@contextmanager
def running(command, port):
    with subprocess.Popen([sys.executable, "-m", *command.split(), str(port)], cwd=ROOT) as app:
        try:
            driver.wait_for_port(port, app)
            yield
        finally:
            app.kill()


@pytest.mark.parametrize(
    "command", ["smb_core.cli --no-browser --port", "streamlit run app.py --server.headless true --server.port"]
)
def test_an_open_tab_goes_on_after_a_restart(page, command):
    port = driver.free_port()
    with running(command, port):
        page.goto(f"http://127.0.0.1:{port}/{link(SHORT)}")
        turn(page, "Arms")
        expect_result(page, SHORT.replace(k=12))
    expect(page.get_by_test_id("stConnectionStatus")).to_be_visible()
    with running(command, port):
        expect(page.get_by_test_id("stConnectionStatus")).to_have_count(0, timeout=90_000)
        page.get_by_role("combobox", name="Adversary").select_option("needle")
        expect_result(page, SHORT.replace(k=12, adversary="needle"))
        expect(page.locator(".alert")).to_be_hidden()
        press(page, "More")
        expect(page.get_by_test_id("stPopoverBody")).to_contain_text(SHORT.replace(adversary="needle").source_label)

"""The static site under a sub-path, and the page for a class with sliders."""

import pytest
from playwright.sync_api import expect

from smb_core import run_experiment
from smb_core.experiments.presets import opening_of
from smb_core.site.class_page import class_page
from tests.browser.actions import expect_time, expect_verdict, link, press, serious_faults, turn
from tests.browser.driver import settle, static_server
from tests.browser.test_benchmark import assert_plots
from tests.browser.test_proof import assert_shows
from tests.helpers import without_intervals
from tests.site.built import BANDIT, PATH, WITH_UCB2, web_space  # noqa: F401

LONGER = opening_of("bandit").replace(rounds=20_000, seeds=2)


@pytest.fixture(scope="module")
def site(browser, web_space):  # noqa: F811
    with static_server(web_space) as address:
        yield f"{address}/{PATH}/"


def expect_result(page, settings):
    expect_verdict(page, without_intervals(run_experiment(settings).verdict))


def test_controls_pin_links_and_back(page, site):
    requests = []
    page.on("request", lambda request: request.url.startswith(("data:", "blob:")) or requests.append(request.url))
    page.goto(site + link(BANDIT))
    expect_result(page, BANDIT)
    expect(page.locator(".notice")).to_be_hidden()
    press(page, "Pin to compare")
    turn(page, "Learning rate")
    press(page, "Moving benchmark")
    press(page, "Map")
    expect_verdict(page, "against the moving benchmark")
    assert_plots(page, opening_of("map").replace(adversary="switch", k=8, rounds=600, seeds=2), "moving")
    page.reload()
    press(page, "Bandit")
    expect(page.get_by_role("button", name="Pinned: η 1×")).to_be_visible()
    expect(page.get_by_role("slider", name="Learning rate")).to_have_attribute("aria-valuetext", "4×")
    assert_plots(page, BANDIT.replace(eta_scale=4), "moving")
    assert_plots(page, BANDIT, "moving", dashed=True)
    expect(page.get_by_role("button", name="Round by round")).to_be_hidden()
    assert serious_faults(page) == []
    for _ in range(4):
        page.go_back()
        settle(page)
    expect_result(page, BANDIT)
    expect(page.get_by_role("button", name="Pinned")).to_be_visible()
    assert all(url.startswith(site) for url in requests)


def test_a_link_outside_the_grid_and_a_failed_fetch_say_so(page, site):
    page.goto(site + link(BANDIT.replace(k=10), rival="ucb2", bound="true"))
    expect(page.locator(".notice")).to_contain_text("nearest scene: Arms k is 8, not 10.")
    expect(page.locator(".notice")).to_contain_text("does not hold: SMB's bound, the rival ucb2.")
    expect_result(page, BANDIT)
    settle(page)
    page.route("**/scenes/*", lambda route: route.fulfill(status=503))
    page.get_by_role("slider", name="Arms k").press("ArrowRight")
    expect(page.locator(".alert")).to_contain_text("could not be loaded: the server answered 503")
    expect(page.get_by_role("slider", name="Arms k")).to_have_attribute("aria-valuetext", "8")
    page.unroute("**/scenes/*")
    press(page, "Try again")
    expect_result(page, BANDIT.replace(k=16))
    expect(page.locator(".notice:visible, .alert:visible")).to_have_count(0)


def test_a_linked_scene_with_other_players_has_the_grids_sliders(page, site):
    page.goto(site + link(WITH_UCB2, rival="ucb2"))
    expect_result(page, WITH_UCB2)
    turn(page, "Learning rate")
    expect_result(page, BANDIT.replace(k=16, eta_scale=4))
    expect(page.locator(".notice")).to_have_text("This site leaves out what it does not hold: the rival ucb2.")


def test_the_tour_and_the_close_views(page, site):
    page.goto(f"{site}tour.html#topic=hopping")
    press(page, "Open this in the Explorer", "link")
    expect(page.locator(".rule")).to_contain_text("32 arms")
    expect(page.locator(".notice")).to_be_hidden()
    press(page, "Tour", "link")
    assert "topic=hopping" in page.url
    page.go_back()
    press(page, "Explorer", "link")
    press(page, "Round by round")
    press(page, "Step back")
    expect_time(page, 599)
    press(page, "Explain this round")
    expect(page.locator(".notes")).to_contain_text("SMB's draw 599 of 600")
    press(page, "Market", "link")
    expect_verdict(page, "a buyer would pay")
    press(page, "Lab", "link")
    assert_shows(page, BANDIT)
    turn(page, "Learning rate")
    page.reload()
    assert_shows(page, BANDIT.replace(eta_scale=4))
    expect(page.locator(".notice")).to_be_hidden()


def test_a_page_for_a_class_has_its_sliders_and_says_what_it_can_show(page, tmp_path):
    path = tmp_path / "class.html"
    path.write_text(class_page(run_experiment(LONGER), sliders=["move_cost"]), encoding="utf-8")
    page.goto(path.as_uri())
    expect_result(page, LONGER)
    page.locator(".clock input").fill("4321")
    page.keyboard.press("Enter")
    expect(page.locator(".notice")).to_have_text(
        "This page cannot show round 4,321. It holds one round in 100, "
        "and all of rounds 1–200, 9,801–10,000 and 19,801–20,000."
    )
    expect_time(page, 4300)
    page.get_by_role("slider", name="Cost of moving").press("ArrowLeft")
    expect(page.get_by_text("Moves are free here")).to_be_visible()
    assert_plots(page, LONGER.replace(move_cost=0), "fixed")


def test_in_a_notebooks_frame_which_has_no_address(page):
    page.set_content(run_experiment(BANDIT.replace(learners="smb,exp3,ucb2")).show("ucb2")._repr_html_())
    frame = page.frame_locator("iframe")
    expect(frame.get_by_role("img", name="UCB2's tree")).to_be_visible()
    frame.get_by_role("combobox", name="Rival").select_option("exp3")
    expect(frame.get_by_role("img", name="Exp3's tree")).to_be_visible()
    frame.get_by_role("link", name="One round").click()
    expect(frame.locator(".notes")).to_contain_text("SMB's draw")

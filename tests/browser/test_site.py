"""The static site under a sub-path, and the page for a class with sliders."""

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core import run_experiment
from smb_core.cli import main
from smb_core.experiments.presets import opening_of
from smb_core.games.roster import ROSTER
from smb_core.site import build
from smb_core.site.class_page import class_page
from tests.browser.actions import expect_time, expect_verdict, link, serious_faults
from tests.browser.driver import static_server
from tests.browser.reading import Drawing
from tests.helpers import without_intervals

GRID = (
    "--games bandit,pricing,map --adversary two-valleys,switch,one-value --layout towns --k 8,32 --eta-scale 1,4 "
    "--move-cost 1 --patience 20 --rounds 20000 --seeds 2"
)
BANDIT = opening_of("bandit").replace(rounds=20_000, seeds=2)


@pytest.fixture(scope="module")
def site(tmp_path_factory, browser):
    """Of the Tour's scenes it has only those of the first step, since others take long."""
    root, scenes = tmp_path_factory.mktemp("host"), build.tour_scenes
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(build, "tour_scenes", lambda: [scene for scene in scenes() if scene.rounds == 20_000])
        assert main(["site", str(root / "course" / "smb"), *GRID.split()]) == 0
    with static_server(root) as address:
        yield f"{address}/course/smb/"


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def expect_result(page, settings):
    expect_verdict(page, without_intervals(run_experiment(settings).verdict))


def assert_curve(page, settings, against="fixed", dashed=False):
    drawing = Drawing(page, ".regret")
    line = drawing.shapes("stroke", ROSTER["smb"].colour, dashed=dashed)[0]
    expected = run_experiment(settings).against(against).learners["smb"].curves["regret"].mean(axis=0)
    np.testing.assert_allclose(drawing.axis("y")(line[1:, 1]), expected, atol=1e-3)


def test_controls_pin_links_and_back(page, site):
    requests = []
    page.on("request", lambda request: request.url.startswith(("data:", "blob:")) or requests.append(request.url))
    page.goto(site + link(BANDIT))
    expect_result(page, BANDIT)
    expect(page.locator(".notice")).to_be_hidden()
    press(page, "Pin to compare")
    page.get_by_role("slider", name="Learning rate").press("ArrowRight")
    expect(page.get_by_role("button", name="Pinned: η 1×")).to_be_visible()
    page.get_by_role("combobox", name="Adversary").select_option("switch")
    press(page, "Moving benchmark")
    page.wait_for_url("**/*against=moving*")
    page.reload()
    expect_verdict(page, "against the moving benchmark")
    assert_curve(page, BANDIT.replace(adversary="switch", eta_scale=4), "moving")
    assert_curve(page, BANDIT, dashed=True)
    expect(page.get_by_role("button", name="Round by round")).to_be_hidden()
    assert serious_faults(page) == []
    page.go_back()
    page.go_back()
    expect_result(page, BANDIT.replace(eta_scale=4))
    press(page, "Map")
    expect_result(page, opening_of("map").replace(rounds=20_000, seeds=2))
    assert all(url.startswith(site) for url in requests)


def test_a_link_outside_the_grid_and_a_failed_fetch_say_so(page, site):
    page.goto(site + link(BANDIT.replace(k=10), rival="ucb2", bound="true"))
    expect(page.locator(".notice")).to_contain_text("nearest scene: Arms k is 8, not 10.")
    expect(page.locator(".notice")).to_contain_text("does not hold: SMB's bound, the rival ucb2.")
    expect_result(page, BANDIT.replace(k=8))
    page.route("**/scenes/*", lambda route: route.fulfill(status=503))
    page.get_by_role("slider", name="Arms k").press("ArrowRight")
    expect(page.locator(".alert")).to_contain_text("could not be loaded: the server answered 503")
    expect(page.get_by_role("slider", name="Arms k")).to_have_attribute("aria-valuetext", "8")
    page.unroute("**/scenes/*")
    press(page, "Try again")
    expect_result(page, BANDIT)
    expect(page.locator(".notice:visible, .alert:visible")).to_have_count(0)


def test_the_tour_and_the_close_views(page, site):
    page.goto(f"{site}tour.html#topic=hopping")
    press(page, "Open this in the Explorer", "link")
    expect(page.locator(".rule")).to_contain_text("32 arms")
    expect(page.locator(".notice")).to_be_hidden()
    press(page, "Explorer", "link")
    press(page, "Round by round")
    press(page, "Step back")
    expect_time(page, 19_999)
    press(page, "Explain this round")
    expect(page.locator(".notes")).to_contain_text("SMB's draw 19,999 of 20,000")
    press(page, "Market", "link")
    expect_verdict(page, "a buyer would pay 0.9")


def test_a_page_for_a_class_has_its_sliders_and_says_what_it_can_show(page, tmp_path):
    path = tmp_path / "class.html"
    path.write_text(class_page(run_experiment(BANDIT), sliders=["move_cost"]), encoding="utf-8")
    page.goto(path.as_uri())
    expect_result(page, BANDIT)
    page.locator(".clock input").fill("4321")
    page.keyboard.press("Enter")
    expect(page.locator(".notice")).to_have_text(
        "This page cannot show round 4,321. It holds one round in 100, "
        "and all of rounds 1–200, 9,801–10,000 and 19,801–20,000."
    )
    expect_time(page, 4300)
    page.get_by_role("slider", name="Cost of moving").press("ArrowLeft")
    expect(page.get_by_text("Moves are free here")).to_be_visible()
    assert_curve(page, BANDIT.replace(move_cost=0))


def test_in_a_notebooks_frame_which_has_no_address(page):
    page.set_content(run_experiment(BANDIT.replace(learners="smb,exp3,ucb2")).show("ucb2")._repr_html_())
    frame = page.frame_locator("iframe")
    expect(frame.get_by_role("img", name="UCB2's tree")).to_be_visible()
    frame.get_by_role("combobox", name="Rival").select_option("exp3")
    expect(frame.get_by_role("img", name="Exp3's tree")).to_be_visible()
    frame.get_by_role("link", name="One round").click()
    expect(frame.locator(".notes")).to_contain_text("SMB's draw")

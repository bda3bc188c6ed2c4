"""Being the adversary, with a mouse, a finger and the keyboard."""

import re
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core import LossTable, Settings, run_experiment
from smb_core.experiments.links import from_link
from smb_core.ui.views import VIEW_FIELDS
from tests.browser.actions import expect_verdict, link, press, scrub, serious_faults, turn, verdict
from tests.browser.driver import ACTIVITY, settle
from tests.browser.reading import Drawing
from tests.stage.sentences import assert_says

START = Settings("bandit", k=8, rounds=2000, seeds=3, learners="smb,exp3")
COLLAPSE = LossTable([[0] * 8, [1, 1, 1, 1, 1, 0, 1, 1]], starts=[0, 0.85])
ALL = re.compile("Every (arm|place)'s loss")
STOP_AT_THE_FIRST_RESULT = """async stage => {
    while (!/Worst so far|new seeds/.test(stage.querySelector(".sentence").textContent))
        await new Promise(requestAnimationFrame);
    stage.querySelector('[aria-label="Stop the attack on SMB"]')?.click();
}"""


def shown(page):
    query = {name: value for name, value in parse_qsl(urlsplit(page.url).query) if name not in VIEW_FIELDS}
    return from_link(query, {})[0]


def middle(page, slider):
    box = page.get_by_role("slider", name=slider).bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def drag(page, slider, by):
    start = middle(page, slider)
    landscape = page.locator(".tree canvas").first
    before = landscape.bounding_box()
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*(start + by), steps=3)
    expect(page.get_by_text("Preview from one run")).to_be_visible()
    assert landscape.bounding_box() == before
    page.mouse.up()
    settle(page)


def check_late_collapse_with_the_keyboard(page):
    turn(page, ALL, "Home")
    scrub(page, 1700)
    page.get_by_role("button", name="Split").press("Enter")
    turn(page, ALL, "End")
    turn(page, "One arm", "Shift+ArrowRight")
    turn(page, "One arm", "Home")
    assert shown(page) == START.replace(data=COLLAPSE)
    image = Drawing(page, ".paths").find("image")[0]
    greys = np.reshape(image.alphas, (-1, image.columns))[::-1].T
    np.testing.assert_array_equal(greys > greys.min(), np.repeat(COLLAPSE.losses, [170, 30], axis=0))


def check_a_start_is_dragged_and_removed(page):
    time = Drawing(page, ".paths").axis("x")
    drag(page, "Start of phase 2", (-500 / time[1], 0))
    turn(page, "Start of phase 2", "ArrowRight")
    assert shown(page).data.starts == (0, 0.61)
    press(page, "Remove phase 2")
    assert shown(page).data.losses.tolist() == [[0] * 8]
    page.go_back()
    expect(page.get_by_role("slider", name="Start of phase 2")).to_have_text("61%")


def check_an_attack_can_be_stopped(page):
    before = shown(page)
    page.get_by_role("button", name="Attack SMB").click()
    page.locator(".stage").evaluate(STOP_AT_THE_FIRST_RESULT)
    expect_verdict(page, "on new seeds")
    settle(page)
    regrets = [run_experiment(one).finals()["smb"].mean for one in (shown(page), before)]
    assert_says(verdict(page), "for SMB: regret {} on new seeds, … {} on your drawing", *regrets)


def check_each_kind_of_buyer_has_a_knob(page):
    page.set_viewport_size({"width": 1210, "height": 1000})  # where the verdict has a line more than a preview
    press(page, "Pricing")
    turn(page, "Days T", "Home")
    price = Drawing(page, ".tree").axis("x")
    drag(page, "Second kind of buyer", (0.2 / price[1], -300))
    turn(page, "Second kind of buyer", "ArrowDown")
    page.get_by_title("Second kind of buyer: press").click()
    settle(page)
    assert shown(page).data.phase_rows.tolist() == [pytest.approx([0.9, 1, 0.65, 0, 0.05], abs=0.006)]


def check_a_maps_losses_are_those_of_the_places_above_them(page):
    press(page, "Map")
    turn(page, "Rounds T", "Home")
    turn(page, ALL, "Home")
    turn(page, "One place", "Shift+ArrowRight")
    turn(page, "One place", "End")
    settings = shown(page)
    assert settings.tree.order.tolist() != list(range(settings.arms))
    assert settings.data.losses[0, settings.tree.order].tolist() == [leaf == 10 for leaf in range(settings.arms)]


def check_chase_gives_each_learner_its_own_landscape(page):
    press(page, "Bandit")
    page.get_by_role("combobox", name="Adversary").select_option("chase")
    press(page, "Policy regret")
    expect(page.get_by_role("img", name="as policy regret")).to_be_visible()
    expect(page.get_by_role("button", name="Split").or_(page.get_by_role("button", name="Attack"))).to_have_count(0)
    press(page, "Round by round")
    halves = set()
    for _ in range(6):
        press(page, "Step back")
        now = []
        for side in range(2):
            drawing = Drawing(page, ".tree", side)
            (outline,), trail = drawing.shapes("stroke", corners=16), drawing.shapes("stroke", corners=40)[0]
            now.append(outline[0, 1] < outline[-1, 1])
            assert now[-1] == (trail[1, 0] < outline[8, 0])
        halves.add(tuple(now))
    assert any(left != right for left, right in halves)


def test_with_a_mouse_and_the_keyboard(visit):
    page = visit(link(START))
    check_late_collapse_with_the_keyboard(page)
    assert not serious_faults(page)
    check_a_start_is_dragged_and_removed(page)
    check_an_attack_can_be_stopped(page)
    check_each_kind_of_buyer_has_a_knob(page)
    check_a_maps_losses_are_those_of_the_places_above_them(page)
    check_chase_gives_each_learner_its_own_landscape(page)


def test_late_collapse_with_a_finger(browser, address):
    with browser.new_context(viewport={"width": 390, "height": 900}, has_touch=True) as phone:
        phone.add_init_script(ACTIVITY)
        page = phone.new_page()
        page.goto(f"{address}/{link(START, at=1700)}")
        settle(page)
        screen = phone.new_cdp_session(page)

        def swipe(slider, by):
            page.get_by_role("slider", name=slider).scroll_into_view_if_needed()
            start = middle(page, slider)
            for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
                x, y = start + share * np.array(by)
                screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
            screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
            settle(page)

        swipe(ALL, (0, 90))
        tree = page.locator(".tree canvas").first
        box = tree.bounding_box()
        floor = {"x": 0.7 * box["width"], "y": middle(page, ALL)[1] - box["y"]}
        page.get_by_role("button", name="Split").tap()
        swipe(ALL, (0, -120))
        tree.tap(position=floor)
        settle(page)
        assert shown(page).data == COLLAPSE

"""The tour, in the app and as one file."""

import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core import run_experiment
from smb_core.cli import main
from smb_core.tour import hands_on
from smb_core.tour.outline import STEPS, TOPICS, content_of
from tests.browser.actions import download, pick, press, serious_faults
from tests.browser.reading import Drawing


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("tour") / "tour.html"
    assert main(["tour", "--html", str(path)]) == 0
    assert path.stat().st_size < 15e6
    return path.as_uri()


def expect_topic(page, topic):
    expect(page.get_by_role("heading", level=1)).to_have_text(TOPICS[topic].question)


def answer(page):
    return page.locator(".answer")


def test_every_stop_of_every_control_works_from_the_file_and_its_bars_are_to_scale(page, file):
    requests = []
    page.on("request", lambda request: request.url.startswith(("data:", file)) or requests.append(request.url))
    page.goto(file)
    for step in STEPS:
        expect_topic(page, step.topic)
        content = json.loads(content_of(step.topic))
        for index, stop in enumerate(content.get("stops", ())):
            if content["slider"]:
                page.get_by_role("slider").fill(str(index))
            elif content["label"]:
                page.locator(".controls button").nth(index).click()
            expect(answer(page)).to_have_text(stop["answer"])
            for panel in (panel for panel in stop["panels"] if panel["kind"] == "bars"):
                values = np.array([row["parts"][0] for row in panel["rows"]])
                widths = np.array([bar.wide for bar in Drawing(page, ".picture", wait=0).find("rect")[-len(values) :]])
                np.testing.assert_allclose(widths * np.abs(values).max(), values * np.abs(widths).max(), atol=1e-6)
        assert page.locator(".words").evaluate("words => words.scrollHeight <= words.clientHeight"), step.topic
        page.keyboard.press("PageDown")
    assert not requests


def test_the_arms_game_charges_what_the_core_would(page, file):
    arms = [0, 7, 3, 3, 1] + [6] * 25

    class Same:
        def __init__(self):
            self.select = iter(arms).__next__

        def update(self, loss):
            pass

    result = run_experiment(hands_on.arms_settings().replace(seeds=1), own={"same": Same})
    lost, moved = (result.learners["same"].final(part).mean for part in ("loss_regret", "movement"))
    page.goto(file)
    for round_, arm in enumerate(arms):
        page.get_by_role("button", name=f"Arm {arm}").press("Enter")
        if round_ == 1:  # only what was pulled is shown
            assert len(Drawing(page, ".picture").find("text", text="?")) == 6
    expect(answer(page)).to_contain_text(f"{lost + result.benchmark.total:.2f} in losses and {moved:.2f} for moving")
    page.get_by_role("button", name="Start again").click()
    expect(answer(page)).to_have_text("Pull an arm to begin.")


def test_the_shop_earns_what_the_core_would_pay(page, file):
    chosen = [10, 4, 8, 8, 6, 2, 10] * 3

    class Same:
        def __init__(self):
            self.all = [8, 8, 8, *chosen]

        @property
        def prices(self):
            return self.all[:4]

        def observe(self, revenue):
            self.all.pop(0)

    found = run_experiment(hands_on.shop_settings().replace(seeds=1), own={"same": Same}).learners["same"]
    page.goto(f"{file}#topic=sell")
    for price in chosen:
        page.get_by_role("button", name=f"Announce ${price}", exact=True).click()
    expect(answer(page)).to_contain_text(
        f"You earned ${found.final('revenue').mean:.0f}, and gave ${found.final('discounts').mean:.0f} away"
    )


def test_the_coins_tally_approaches_the_law(page, file):
    page.add_init_script("{ let seed = 1; Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647; }")
    page.goto(f"{file}#topic=lazy")
    for _ in range(20):
        page.get_by_role("button", name="100 rounds").click()
    widths = np.array([bar.wide for bar in Drawing(page, ".picture").find("rect")])
    np.testing.assert_allclose(widths / widths.sum(), [1 / 2, 1 / 4, 1 / 8, 1 / 8], atol=4 * np.sqrt(0.25 / 2000))


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_file_is_accessible_on_a_phone(page, file, scheme):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(file)
    for step in STEPS:
        expect_topic(page, step.topic)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert step.topic not in ("play", "hopping", "trap") or serious_faults(page) == []
        page.keyboard.press("ArrowRight")


def test_old_links_reach_their_topics(visit):
    for number, topic in ((3, "tree"), (6, "patience")):
        page = visit(f"tour?step={number}&tour_patience=0&tour_k=16")
        expect_topic(page, topic)
        expect(page.get_by_test_id("stAlert")).to_have_count(0)
    expect(answer(page)).to_contain_text("Nobody waits")
    press(page, "Open this in the Explorer", "link")
    assert "&patience=0&" in page.url
    page.go_back()
    expect_topic(page, "patience")


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080)])
def test_a_class_predicts_before_each_answer(page, visit, size):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    visit("tour")
    pick(page, "present", "Present")
    page.keyboard.press("PageDown")
    expect_topic(page, "hopping")
    expect(answer(page)).to_have_text("What do you expect?")
    assert not Drawing(page, ".picture").shapes("stroke", corners=400)
    page.keyboard.press("ArrowRight")
    expect(answer(page)).to_contain_text("crosses the middle")
    assert len(Drawing(page, ".picture").shapes("stroke", corners=400)) == 2
    box = page.locator(".picture canvas").bounding_box()
    assert size[1] - 30 < box["y"] + box["height"] <= size[1] and box["x"] + box["width"] > size[0] - 50
    page.keyboard.press("PageDown")
    expect_topic(page, "tree")
    page.go_back()
    expect_topic(page, "hopping")


def test_the_app_hands_out_the_file(visit, tmp_path):
    page = visit("tour")
    page.set_default_timeout(180_000)
    page.goto(download(page, "The tour as one file", tmp_path).as_uri() + "#topic=trap")
    expect(answer(page)).to_contain_text(re.compile(r"UCB2 has regret \d"))


def test_a_remote_reaches_the_second_half_of_a_contrast(visit):
    page = visit("tour?topic=rebalancing&present=true")
    for words, halves in (("stays at exactly 50%", 2), ("What do you expect?", 2), ("falls from 50% to 48%", 0)):
        page.keyboard.press("PageDown")
        expect(answer(page)).to_contain_text(words)
        assert len(Drawing(page, ".picture").find("text", text="50%")) == halves
    assert Drawing(page, ".picture").find("text", text="48%")
    page.keyboard.press("PageDown")
    expect_topic(page, "sell")

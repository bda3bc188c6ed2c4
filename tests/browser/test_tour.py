"""The tour, in the app and as one file. What needs no browser is in tests/tour."""

import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core.cli import main
from smb_core.games.roster import ROSTER
from smb_core.tour.export import tour_page
from smb_core.tour.outline import STEPS, TOPICS, content_of
from tests.browser.actions import download, pick, press, serious_faults
from tests.browser.driver import settle
from tests.browser.reading import Drawing

PHONE = {"width": 390, "height": 800}
# Each press of a key, until Back or Next is greyed out, and what the class then sees.
_PRESS_THROUGH = """async ([key, withPictures]) => {
    const words = document.querySelector(".words");
    const button = document.querySelectorAll(".paging button")[key === "PageUp" ? 0 : 1];
    const screens = [];
    while (screens.length < 200) {
        const canvas = document.querySelector(".picture > :not([hidden]) canvas");
        const table = document.querySelector(".table");
        const drawn = withPictures && (canvas ? await stillMarks(canvas) : table.innerText);
        const marks = JSON.stringify(drawn, ["kind", "colour", "text", "points", "x", "y", "wide", "high"]);
        const fit = [words, table, table.parentNode].every((one) => one.scrollHeight <= one.clientHeight);
        screens.push({ words: words.innerText, fit, marks });
        if (button.ariaDisabled === "true") break;
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    }
    return screens;
}"""
# Sets the controls, and gives the answer, the widths of the rectangles drawn, and whether the words fit.
_CHOOSE = """stops => stops.map((indices) => {
    indices.forEach((index, i) => {
        const controls = document.querySelectorAll(".control:not([hidden]) :is(input, .segments)");
        if (controls[i].matches(".segments")) return controls[i].children[index].click();
        controls[i].value = index;
        controls[i].dispatchEvent(new Event("input"));
    });
    const rectangles = document.querySelector(".picture canvas").marks.filter(({ kind }) => kind === "rect");
    const boxes = [...document.querySelectorAll(".words, .table, .picture")];
    const fit = boxes.every((one) => one.scrollHeight <= one.clientHeight);
    return [document.querySelector(".answer").textContent, rectangles.slice(-20).map(({ wide }) => wide), fit];
})"""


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
        settle(page)
        content = json.loads(content_of(step.topic))
        if content["kind"] == "stops":
            offered = {control["parameter"]: control["values"] for control in content["controls"]}
            chosen = [[offered[name].index(value) for name, value in values.items()] for values in content["values"]]
            for (said, widths, fit), stop in zip(page.evaluate(_CHOOSE, chosen), content["stops"], strict=True):
                assert said == re.sub(r"\*\*|_\{|\}", "", stop["answer"]) and fit, said
                for panel in (panel for panel in stop["panels"] if panel["kind"] == "bars"):
                    values = np.array([part for row in panel["rows"] for part in row["parts"]])
                    bars = np.array(widths[-len(values) :])
                    np.testing.assert_allclose(bars * np.abs(values).max(), values * np.abs(bars).max(), atol=1e-5)
        assert page.locator(".words").evaluate("words => words.scrollHeight <= words.clientHeight"), step.topic
        page.keyboard.press("PageDown")
    assert not requests


def test_the_games_are_played_by_their_buttons(page, file):
    page.emulate_media(reduced_motion="reduce")
    page.goto(file)
    for arm in (0, 7):
        page.get_by_role("button", name=f"Arm {arm}").press("Enter")
    expect(answer(page)).to_contain_text("Round 2 of 30: arm 7")
    assert len(Drawing(page, ".picture").find("text", text="?")) == 6  # only what was pulled is shown
    page.get_by_role("button", name="Start again").click()
    expect(answer(page)).to_have_text("Pull an arm to begin.")

    page.get_by_role("button", name="Coins").click()
    for name in ("Toss the coins", "100 rounds"):
        page.get_by_role("button", name=name).click()
    expect(answer(page)).to_contain_text("After 101 rounds")
    drawing = Drawing(page, ".picture")
    shares = [int(mark.text.split("%")[0]) for mark in drawing.find("text") if "→" in mark.text]
    widths = np.array([bar.wide for bar in drawing.find("rect")])
    np.testing.assert_allclose(100 * widths / widths.sum(), shares, atol=0.5)


def test_a_line_of_the_algorithm_leads_to_its_step_and_a_class_sees_no_answer_early(page, file):
    page.goto(f"{file}#topic=recap")
    page.get_by_role("row", name="Truncate").get_by_role("button").press("Enter")
    expect_topic(page, "proof")
    expect(page.get_by_role("img")).to_have_count(2)
    press(page, "Present")
    expect(page.get_by_role("img")).to_have_count(0)
    page.locator("nav").get_by_role("button", name="Balance").click()
    expect(page.get_by_role("row", name="Tails")).to_have_count(0)
    page.keyboard.press("PageDown")
    expect(page.get_by_role("row", name="Tails")).to_contain_text("0.500")


def test_a_steps_control_is_a_tab_or_two_away(page, file):
    page.goto(f"{file}#topic=hold")
    for _ in range(3):  # the row of steps, and Present
        page.keyboard.press("Tab")
    expect(page.get_by_role("slider", name="Hold each draw")).to_be_focused()
    page.keyboard.press("ArrowRight")
    expect(answer(page)).to_contain_text("Holding for 2 rounds")
    page.keyboard.press("PageDown")
    for _ in range(3):
        page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Toss the coins")).to_be_focused()


def test_on_a_phone_next_is_beside_the_answer_and_the_file_is_accessible(page, file):
    page.set_viewport_size(PHONE)
    page.goto(file)
    checked = {"play": "light", "proof": "dark", "rebalancing": "light", "recap": "dark"}
    for step in STEPS:
        expect_topic(page, step.topic)
        expect(page.get_by_role("heading", level=1)).to_be_in_viewport(ratio=1)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        if step.topic in checked:
            page.emulate_media(color_scheme=checked[step.topic])
            assert serious_faults(page) == []
        button = page.get_by_role("button", name="Next")
        expect(button).to_be_in_viewport(ratio=1)
        expect(answer(page)).to_be_in_viewport(ratio=1)
        box = answer(page).bounding_box()
        assert box["y"] + box["height"] <= button.bounding_box()["y"]
        button.dispatch_event("click")

    for topic, name, second in (("play", "Arm 1", "Round 2"), ("sell", "Announce $2", "Day 2")):
        page.goto(f"{file}#topic={topic}")
        box = page.get_by_role("button", name=name, exact=True).bounding_box()
        for _ in range(2):  # no button may move from under a finger
            page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        expect(answer(page)).to_contain_text(second)


def test_a_remote_goes_back_through_the_same_pictures_and_the_words_fit(page, file):
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{file}#present=true")
    settle(page)
    forwards = page.evaluate(_PRESS_THROUGH, ["PageDown", True])
    expect_topic(page, STEPS[-1].topic)
    backwards = page.evaluate(_PRESS_THROUGH, ["PageUp", True])
    assert [there["words"] for there, back in zip(forwards, backwards[::-1], strict=True) if there != back] == []
    page.set_viewport_size({"width": 1024, "height": 768})
    narrow = page.evaluate(_PRESS_THROUGH, ["PageDown", False])
    assert [screen["words"] for screen in narrow] == [screen["words"] for screen in forwards]
    assert [screen["words"] for screen in forwards + narrow if not screen["fit"]] == []


def test_a_sites_menu_returns_to_the_step_that_was_left(page, tmp_path):
    (tmp_path / "index.html").write_text('<a href="tour.html">Tour</a>')
    (tmp_path / "tour.html").write_text(tour_page(in_site=True), encoding="utf-8")
    page.goto(f"{(tmp_path / 'tour.html').as_uri()}#topic=patience&tour_patience=0")
    press(page, "Explorer", "link")
    press(page, "Tour", "link")
    expect(answer(page)).to_contain_text("Nobody waits")


def test_a_class_predicts_before_each_answer_in_the_app(page, visit):
    page.set_viewport_size({"width": 1920, "height": 1080})
    visit("tour")
    pick(page, "present", "Present")
    for _ in range(4):  # three to play the first game
        page.keyboard.press("PageDown")
    expect_topic(page, "hopping")
    expect(answer(page)).to_have_text("What do you expect?")
    assert not Drawing(page, ".picture").shapes("stroke", ROSTER["exp3"].colour)
    page.keyboard.press("ArrowRight")
    expect(answer(page)).to_contain_text("crosses the middle")
    (path,) = Drawing(page, ".picture").shapes("stroke", ROSTER["exp3"].colour)
    assert len(path) == 2 * len(json.loads(content_of("hopping"))["stops"][0]["panels"][0]["rows"][0]["steps"]["arms"])
    box = page.locator(".picture canvas").first.bounding_box()
    assert 1050 < box["y"] + box["height"] <= 1080 and box["x"] + box["width"] > 1870
    for _ in range(2):
        page.keyboard.press("PageDown")
    expect_topic(page, "hold")
    settle(page)
    page.go_back()
    expect(answer(page)).to_contain_text("far less often")
    page.reload()
    expect(answer(page)).to_contain_text("far less often")
    for said in ("In a tie", "What do you expect?", "You paid", "Round 14 of 30"):
        page.keyboard.press("PageUp")
        expect(answer(page)).to_contain_text(said)
    settle(page)
    expect(page.get_by_test_id("stAlert")).to_have_count(0)


def test_a_reader_follows_an_old_link_visits_the_explorer_and_takes_the_file(visit, tmp_path):
    page = visit("tour?step=6&tour_patience=0&tour_k=16")
    expect(page.get_by_test_id("stAlert")).to_have_count(0)
    expect(answer(page)).to_contain_text("Nobody waits")
    press(page, "Open this in the Explorer", "link")
    assert "&patience=0&" in page.url
    page.go_back()
    expect_topic(page, "patience")

    for name in ("Play", "Arm 2", "Arm 6"):
        page.locator(".tour").get_by_role("button", name=name).click()
    before = answer(page).inner_text()
    assert before.startswith("Round 2 of 30")
    settle(page)
    press(page, "Explorer", "link")
    expect(page.get_by_role("img", name="SMB's tree")).to_be_visible()
    press(page, "Tour", "link")
    expect(answer(page)).to_have_text(before)

    page.set_default_timeout(180_000)
    page.goto(download(page, "The tour as one file", tmp_path).as_uri() + "#topic=trap")
    expect(answer(page)).to_contain_text("This is what SMB is for")

"""Using the Explorer: its clock, its controls and its address."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core import Settings, run_experiment
from smb_core.experiments.one_round import round_of
from smb_core.experiments.presets import PRESETS, opening_of
from smb_core.games import new_game
from tests.browser.actions import expect_time, expect_verdict, link, pick, press, scrub, select, slide, turn
from tests.browser.driver import settle
from tests.browser.reading import Drawing
from tests.helpers import laps_of, without_intervals

SHORT = Settings("bandit", k=8, rounds=2000, learners="smb,exp3")
SHORT_LINK = "?game=bandit&k=8&rounds=2000&learners=smb,exp3"


def expect_result(page, settings):
    expect_verdict(page, without_intervals(run_experiment(settings.replace(learners="smb,exp3")).verdict))


@pytest.mark.parametrize(("scheme", "size"), [("dark", (1366, 768)), ("light", (1920, 1080))])
def test_the_opening_plays_and_fills_one_screen(page, visit, scheme, size):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    visit()
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page.get_by_text("Slowly Moving Bandit (SMB)", exact=True)).to_be_visible()
    for word, count in (("tree", 2), ("path", 1), ("regret", 1), ("switch", 1)):
        expect(page.get_by_role("img", name=word)).to_have_count(count)
    for part in (*page.locator("canvas:visible").all(), *page.get_by_role("slider").all(), page.locator(".sentence")):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")
    paths = page.locator(".paths").bounding_box()
    assert paths["y"] + paths["height"] > size[1] - 20
    corner = page.locator("canvas:visible").last.evaluate("c => c.getContext('2d').getImageData(0, 0, 1, 1).data[0]")
    assert (corner > 128) == (scheme == "light")
    page.keyboard.press("End")
    expect_result(page, opening_of("bandit"))
    press(page, "Take the tour", "link")
    expect(page).to_have_title("Tour · SMB Explorer")


def test_reduced_motion_and_links_open_paused_at_the_end(page, visit):
    visit("?rounds=3000")
    expect_result(page, Settings(rounds=3000))
    page.emulate_media(reduced_motion="reduce")
    visit()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    expect_time(page, 100_000)


def test_a_drag_shows_previews_and_is_one_step_in_the_history(visit):
    page = visit(SHORT_LINK)
    entries, box = page.evaluate("history.length"), page.get_by_role("slider", name="Cost of moving").bounding_box()
    page.mouse.move(box["x"] + 0.7 * box["width"], box["y"] + 8)
    page.mouse.down()
    for share, cost in ((1, 10), (0, 0)):
        page.mouse.move(box["x"] + share * box["width"], box["y"] + 8, steps=5)
        paid = run_experiment(SHORT.replace(seeds=1, move_cost=cost)).learners["exp3"].final("movement").mean
        expect_verdict(page, f"for moving, and Exp3 has paid {paid:,.0f}.")
        expect(page.get_by_text("Preview from one run")).to_be_visible()
    page.mouse.up()
    expect_result(page, SHORT.replace(move_cost=0))
    expect_verdict(page, "Exp3 is ahead")
    for name in ("Round by round", "Step back", "Loss"):
        press(page, name)
    assert page.evaluate("history.length") == entries + 1
    page.reload()
    expect_time(page, 1999)
    for name in ("Round by round", "Loss"):
        expect(page.get_by_role("button", name=name, pressed=True)).to_be_visible()
    page.go_back()
    expect_result(page, SHORT)


def test_each_control_reaches_the_result(visit):
    page, settings = visit(SHORT_LINK), SHORT
    for label, change in (("Arms", {"k": 12}), ("Learning rate", {"eta_scale": 2}), ("Rounds", {"rounds": 5000})):
        turn(page, label)
        expect_result(page, settings := settings.replace(**change))
    press(page, "Paper's rate")
    page.get_by_role("combobox", name="Adversary").select_option("needle")
    expect_result(page, settings := settings.replace(eta_scale=1, adversary="needle"))
    settle(page)
    press(page, "More")
    pick(page, "metric", "Unit")
    slide(page, "seeds")
    expect_result(page, settings.replace(metric="unit", seeds=20))
    select(page, "preset", "Two equal arms, stretched")
    page.keyboard.press("Escape")
    expect_result(page, PRESETS["Two equal arms, stretched"])
    page.get_by_role("combobox", name="Rival").select_option(label="Batched Exp3")
    expect(page.get_by_role("img", name="Batched Exp3's tree")).to_be_visible()
    press(page, "Pricing")
    turn(page, "Patience")
    expect_result(page, opening_of("pricing").replace(patience=50))
    press(page, "Market", "link")
    assert "patience=50" in page.url


def test_play_pause_step_scrub_and_keys(visit):
    page = visit(SHORT_LINK)
    page.keyboard.press(" ")
    expect(page.locator(".clock input")).not_to_have_value(re.compile("^(1|2,000)$"))
    page.get_by_role("button", name="Pause").press(" ")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    scrub(page, 1000)
    for key, number in (("ArrowRight", 1010), ("Shift+ArrowLeft", 910), ("Home", 1), ("End", 2000)):
        page.keyboard.press(key)
        expect_time(page, number)
    page.keyboard.press("+")
    expect(page.get_by_role("combobox", name="Speed")).to_have_value("60")
    page.get_by_role("button", name="Step back").press(" ")
    expect_time(page, 1990)
    expect(page.get_by_role("button", name="Play")).to_be_visible()


def test_round_by_round_goes_on_across_spans_and_explains_a_round(visit):
    page, game = visit(SHORT_LINK + "&at=1200"), new_game(SHORT)
    press(page, "Explain this round")
    assert round_of(game, int(re.search(r"[&?]at=(\d+)", page.url)[1])).level > 0
    expect(page.locator(".caption")).to_contain_text("You were at round 1,200; this is a nearby one")
    press(page, "Give back")
    expect_verdict(page, re.compile("flows back (inside|to all)"))
    page.go_back()
    expect_time(page, 1200)
    press(page, "Round by round")
    press(page, "Step forward")
    expect_time(page, 1201)
    page.locator(".clock input").fill("77")
    page.keyboard.press("Enter")
    expect_time(page, 77)
    shown = round_of(game, 77)
    expect(page.locator(".readout").first).to_contain_text(f"arm {shown.leaf} · loss {shown.loss:.3g}")
    expect(page.locator(".state").first).to_contain_text(f"level {shown.level}:")
    press(page, "Explain this round")
    expect(page.locator(".caption")).to_have_text(re.compile("^Bandit: .* draw 77 of"))
    page.go_back()
    expect_time(page, 77)


def test_a_slow_experiment_shows_progress_and_gives_way_to_a_quick_one(page, address):
    page.goto(f"{address}/?game=bandit&k=8&rounds=10000000&seeds=40&learners=smb,exp3")
    expect(page.get_by_role("progressbar", name="Progress")).to_be_visible()
    page.get_by_role("slider", name="Rounds").press("Home")
    expect_result(page, SHORT.replace(rounds=100, seeds=40))
    expect(page.get_by_role("progressbar", name="Progress")).to_be_hidden()


def test_a_wide_tree_folds_and_truncation_shows(visit):
    page = visit("?game=bandit&k=1024&rounds=2000&eta_scale=4")
    expect(page.locator(".truncated")).to_contain_text("Truncated")
    expect(page.locator(".warning")).to_contain_text("never learns")
    page.get_by_text("Key", exact=True).click()
    expect(page.get_by_text("Folded below level 2")).to_be_visible()


def test_presentation_mode_has_larger_type_names_the_game_and_follows_a_remote(page, visit):
    visit("?game=bandit&k=32&rounds=20000")
    type_size = "e => parseFloat(getComputedStyle(e).fontSize)"
    before = page.locator(".sentence").evaluate(type_size)
    pick(page, "present", "Present")
    assert page.locator(".sentence").evaluate(type_size) > before
    expect(page.get_by_text("Bandit: Two distant valleys")).to_be_visible()
    for width in (1366, 1024):
        page.set_viewport_size({"width": width, "height": 768})
        settle(page)
        for view in page.locator("canvas:visible").all():
            expect(view).to_be_in_viewport(ratio=1)
        assert Drawing(page, ".tree").find("text", text="100%")
        pin, sliders = (page.locator(part).bounding_box() for part in (".pin", ".sliders"))
        assert sliders["y"] <= pin["y"] < sliders["y"] + sliders["height"]
        assert page.locator(".printed:visible").evaluate_all(
            "all => all.every(one => one.scrollWidth <= one.clientWidth)"
        )
    page.keyboard.press("PageDown")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.keyboard.press("PageUp")
    expect_time(page, 1)


def test_no_label_of_the_toolbar_is_cut(visit):
    page = visit(link(SHORT.replace(seeds=1)))
    for game in ("Interval", "Map"):  # with the most sliders, and the most menus
        press(page, game)
        for width in (390, 1024, 1280, 1366):
            page.set_viewport_size({"width": width, "height": 768})
            cut = "labels => labels.filter(one => one.scrollWidth > one.clientWidth).map(one => one.textContent)"
            assert page.locator(".slider .label").evaluate_all(cut) == [], (game, width)


def test_a_phone_has_the_sliders_and_both_trees_in_view(browser, address):
    with browser.new_context(viewport={"width": 390, "height": 800}, has_touch=True) as phone:
        page = phone.new_page()
        page.goto(f"{address}/{SHORT_LINK}")
        settle(page)
        for part in (*page.get_by_role("img", name="tree").all(), *page.locator(".toolbar input").all()):
            expect(part).to_be_in_viewport(ratio=1)
        assert page.locator(".toolbar").bounding_box()["y"] < 60
        page.get_by_role("img", name="tree").first.tap(position={"x": 90, "y": 12})
        expect(page.locator(".tip:visible")).to_have_count(1)
        expect(page.locator(".tip:visible")).to_have_count(0)
        page.get_by_text("Key", exact=True).tap()
        expect(page.locator(".key dl")).to_be_in_viewport(ratio=1)


def test_the_whole_run_shows_each_of_trackers_laps_and_surprises(visit):
    settings = PRESETS["Tracker beats SMB: abrupt switch"]
    page, laps = visit(link(settings)), laps_of(settings)
    expect_verdict(page, "Tracker is ahead of SMB")
    drawing, surprises = Drawing(page, ".paths"), [lap.start for lap in laps if lap.surprised]
    time, (arches,) = drawing.axis("x"), drawing.shapes("stroke", corners=len(laps))
    np.testing.assert_allclose(time(arches[:, 0]), [(lap.start + lap.stop) / 2 for lap in laps])
    assert [time(mark[0, 0]) for mark in drawing.shapes("fill", corners=3)] == pytest.approx(surprises)
    assert surprises and drawing.find("text", text="surprise")
    label = re.compile(rf"Tracker has {len(laps)} laps .* surprises?: round {surprises[0] + 1:,}")
    expect(page.get_by_role("img", name=label)).to_be_visible()
    page.get_by_text("Key", exact=True).click()
    expect(page.get_by_text("▼ marks a surprise")).to_be_visible()

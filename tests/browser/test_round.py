"""One round: what it draws, against the printed algorithm, and using it."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core import Settings
from smb_core.experiments.one_round import round_of
from smb_core.games import new_game
from tests.browser.actions import expect_verdict, link, press, turn, verdict
from tests.browser.reading import Drawing

VALLEY = Settings("bandit", adversary="valley", k=8, rounds=2000)
VIOLET = "#8a6fe8"


@pytest.fixture(autouse=True)
def at_once(page):
    page.emulate_media(reduced_motion="reduce")


def test_what_flows_back_is_drawn_at_the_stated_magnification(visit):
    by_hand = {"by_hand": 1, "hand_leaf": 5, "hand_loss": 1, "hand_signs": 4}
    page = visit("round" + link(VALLEY, round=500, **by_hand))
    shown = round_of(new_game(VALLEY), 500).by_hand(5, 1, 4)
    for _ in range(4):
        page.keyboard.press("PageDown")
    for rebalancing, parts in ((True, [[4], [5], [6, 7]]), (False, [[0, 1, 2, 3], [4], [5], [6, 7]])):
        page.get_by_role("switch", name="Rebalancing").set_checked(rebalancing)
        expect_verdict(page, "flows back inside arms 4 to 7" if rebalancing else "It leaks")
        drawing, update = Drawing(page, ".tree"), shown.update(rebalancing)
        (factor,) = (
            found[1] for mark in drawing.find("text") if (found := re.search(r"magnified ([\d,]+)×", mark.text))
        )
        unit = drawing.find("rect", alpha=0.78)[0].high / shown.p[0] * float(factor.replace(",", ""))
        given = [(update.after - shown.p + update.taken)[part].sum() for part in parts]
        np.testing.assert_allclose([bar.high / unit for bar in drawing.find("rect", VIOLET)], given, rtol=1e-6)
        assert bool(drawing.find("text", text="same")) == rebalancing
    page.wait_for_url(re.compile("round-rebalance=false"))
    page.reload()
    expect_verdict(page, "It leaks")


def test_steps_go_forwards_and_back_across_rounds_and_terms_light_up(visit):
    page, game = visit("round" + link(VALLEY, round=77)), new_game(VALLEY)
    assert_that_pointing_at_a_term_lights_its_arm(page)
    said = []
    for _ in range(5):
        said.append(verdict(page))
        press(page, re.compile("^Next$"))
    assert len(set(said)) == 5
    expect_verdict(page, f"arm {round_of(game, 78).leaf}.")
    for sentence in reversed(said[1:]):
        press(page, re.compile("^Back$"))
        assert verdict(page) == sentence
    level = round_of(game, 77).level
    faces = [mark.text for mark in Drawing(page, ".tree").find("text") if mark.text in "HT"]
    assert faces == ["H"] * level + (["T"] if level < 3 else [])


def test_jumps_and_a_round_by_hand(visit):
    settings = VALLEY.replace(eta_scale=4)
    page = visit("round" + link(settings))
    press(page, "Next far move")
    shown = round_of(new_game(settings), int(re.search(r"[&?]at=(\d+)", page.url)[1]))
    assert (shown.previous_leaf < 4) != (shown.leaf < 4)
    press(page, "Next truncated round")
    expect_verdict(page, "truncated")
    press(page, "Set it by hand")
    press(page, "Toss")
    for level, face in enumerate(("heads", "heads", "tails")):
        if not page.get_by_role("button", name=f"Coin of level {level}: {face}").count():
            press(page, f"Coin of level {level}")
    turn(page, "Arm played", "Home")
    expect_verdict(page, "Heads, heads, tails: level 2. The next draw will be among arms 0 to 3.")


def assert_that_pointing_at_a_term_lights_its_arm(page):
    page.locator('.formula [data-term="arm"]').hover()
    expect(page.locator("tr.lit")).to_contain_text("the arm played")
    drawing = Drawing(page, ".tree")
    (ring,) = drawing.shapes("stroke", "#e0443e")
    (bar,) = (bar for bar in drawing.find("rect", alpha=0.78)[:8] if bar.colour != "#1683c9")
    assert ring[:, 0].mean() == pytest.approx(bar.x + bar.wide / 2)

"""The Market: what it draws, against the first run, and using it."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core import Settings, run_experiment
from smb_core.games import new_game
from smb_core.games.roster import ROSTER
from smb_core.pricing.calendar import calendar, price_drops
from tests.browser.actions import expect_time, expect_verdict, link, press, scrub, turn
from tests.browser.reading import Drawing, number
from tests.helpers import laps_of

SHOP = Settings(k=8, patience=5, rounds=20_011, learners="smb,exp3")
GOLD, VIOLET = "#c9930a", "#8a6fe8"


def day_at(drawing):
    """From a place to a day, by the days printed along the bottom."""
    labels = [mark for mark in drawing.find("text", align="center") if number(mark.text)]
    return np.poly1d(np.polyfit([mark.x for mark in labels], [number(mark.text) for mark in labels], 1))


def test_gold_is_a_discount_violet_a_sale_won_and_the_price_falls_at_tails_then_heads(visit):
    page, game = visit("market" + link(SHOP, day=900)), new_game(SHOP)
    expect_time(page, 900)
    drawing, visits = Drawing(page, ".buyers", 1), calendar(game.start("exp3"), 900, 18).visits
    day, price = day_at(drawing), drawing.axis("y")
    for colour, kind in ((GOLD, "discount"), (VIOLET, "won")):
        bars = [
            (day(bar.x + bar.wide / 2), price(bar.y), price(bar.y + bar.high)) for bar in drawing.find("rect", colour)
        ]
        waited = [visit for visit in visits if visit.kind == kind]
        expected = [(v.day, v.asked, v.paid) if kind == "discount" else (v.day, v.paid, 0) for v in waited]
        assert expected
        np.testing.assert_allclose(bars, expected, atol=1e-6)
    found = run_experiment(SHOP).learners.values()
    totals = np.array([one.final(part).mean for one in found for part in ("discounts", "waiting_sales")])
    widths = np.array([bar.wide for bar in Drawing(page, ".takings").find("rect")])
    np.testing.assert_allclose(widths / widths.max(), totals / totals.max())

    drop = int(price_drops(game.start("smb"))[3])
    scrub(page, drop + 2)
    drawing = Drawing(page, ".buyers")
    day, line = day_at(drawing), drawing.shapes("stroke", ROSTER["smb"].colour)[0]
    assert [day(x) for x, _ in line[1:][np.diff(line[:, 1]) > 0]] == pytest.approx([drop - 0.5])
    coins = {round(day(mark.x)): mark.text for mark in drawing.find("text") if mark.text in "HT"}
    before, after = ([face for at, face in coins.items() if start <= at < start + 5] for start in (drop - 5, drop))
    assert (before, after) == (["T"], ["H"])


def test_trackers_laps_are_drawn_for_the_whole_run(visit):
    settings = Settings(adversary="shift", learners="smb,tracker", seeds=2)
    page = visit("market" + link(settings, at=25_000))
    expect_time(page, 25_000)
    drawing, laps = Drawing(page, ".buyers", 1), laps_of(settings)
    (arches,) = drawing.shapes("stroke", corners=len(laps))
    middles = [(lap.start + lap.stop) / 2 for lap in laps]
    day = np.poly1d(np.polyfit(arches[:, 0], middles, 1))
    np.testing.assert_allclose(day(arches[:, 0]), middles)
    marks = [day(mark[0, 0]) for mark in drawing.shapes("fill", corners=3) if mark[0, 1] > arches[0, 1] - 40]
    assert marks and marks == pytest.approx([lap.start for lap in laps if lap.surprised])
    assert day(drawing.shapes("stroke", ROSTER["tracker"].colour)[-1][0, 0]) == pytest.approx(25_000, abs=2)
    expect(page.get_by_role("img", name=f"The whole run has {len(laps)} laps")).to_be_visible()


def test_it_plays_past_the_days_in_hand_and_follows_the_patience(visit):
    page = visit("market" + link(SHOP, day=200))
    page.get_by_role("combobox", name="Speed").select_option("60")
    page.get_by_role("button", name="Play").click()
    expect_verdict(page, re.compile(r"^Day [4-9]\d\d:"))
    press(page, "Pause")
    assert "day=" not in page.url and int(re.search(r"[&?]at=(\d+)", page.url)[1]) >= 400
    scrub(page, 15_000)
    expect_time(page, 15_000)
    press(page, "Next price drop")
    drops = price_drops(new_game(SHOP).start("smb"))
    expect_time(page, int(drops[drops > 15_003][0]) - 3)
    turn(page, "Patience", "Home")
    assert not Drawing(page, ".buyers", 1).find("rect", GOLD)
    page.get_by_role("combobox", name="Rival").select_option(label="Staircase")
    expect(page.get_by_role("img", name="Staircase's buyers")).to_be_visible()
    press(page, "Interval")
    expect(page).to_have_title("Explorer · SMB Explorer")
    expect(page.get_by_role("slider", name="Cost of moving")).to_be_visible()

"""What the stage draws, against the result. Loading the app is slow, so each test makes several checks."""

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core import Settings, run_experiment
from smb_core.experiments.fairness import fairness_of
from smb_core.experiments.one_round import round_of
from smb_core.games import new_game
from smb_core.games.roster import ROSTER
from tests.browser.actions import expect_verdict, link, press, scrub, turn, verdict
from tests.browser.reading import Drawing
from tests.helpers import all_marginals
from tests.stage.sentences import assert_says
from tests.stage.test_stage import straight_through

LOPSIDED = Settings("bandit", adversary="valley", position=0.2, k=16, rounds=20_000, learners="smb,exp3")
MARKET = Settings(adversary="bell", k=8, patience=3, rounds=20_000, learners="smb,exp3")
COLOURS = {name: ROSTER[name].colour for name in ("smb", "exp3")}


def curves_of(settings, name, measure):
    curves = run_experiment(settings).curves()
    return curves[(curves.learner == name) & (curves.measure == measure)]


def check_regret(page, settings, part, measure):
    scrub(page, 12_000)
    press(page, part)
    drawing = Drawing(page, ".regret")
    x, y = drawing.axis("x"), drawing.axis("y")
    for name, colour in COLOURS.items():
        expected = curves_of(settings, name, measure)
        whole, past = drawing.shapes("stroke", colour)
        band, dot = drawing.shapes("fill", colour)
        np.testing.assert_allclose(x(whole[1:, 0]), expected[settings.time_unit])
        np.testing.assert_allclose(y(whole[1:, 1]), expected["mean"], atol=1e-3)
        np.testing.assert_allclose(y(band[1:201, 1]), expected["high"], atol=1e-3)
        np.testing.assert_allclose(y(band[:200:-1, 1])[1:], expected["low"], atol=1e-3)
        for at in (past[-1], dot.mean(axis=0)):
            assert (x(at[0]), y(at[1])) == pytest.approx((12_000, expected["mean"].iloc[119]))
    assert x(drawing.shapes("stroke")[-1][:, 0]) == pytest.approx([12_000, 12_000])


def check_a_pinned_result_stays_where_it_was(page):
    press(page, "Pin")
    turn(page, "Learning rate")
    drawing = Drawing(page, ".regret")
    for settings, dashed in ((LOPSIDED, True), (LOPSIDED.replace(eta_scale=2), False)):
        line = drawing.shapes("stroke", COLOURS["smb"], dashed=dashed)[0]
        np.testing.assert_allclose(drawing.axis("y")(line[1:, 1]), curves_of(settings, "smb", "regret")["mean"])
    press(page, "Pinned: η 1×")
    assert not Drawing(page, ".regret").shapes("stroke", dashed=True)


def check_switch_frequencies_so_far(page):
    scrub(page, 5000)
    drawing, game = Drawing(page, ".switches"), new_game(LOPSIDED)
    x, log_y = drawing.axis("x"), drawing.axis("y", np.log10)
    (bound,) = drawing.shapes("stroke", dashed=True)
    np.testing.assert_allclose(10 ** log_y(bound[:, 1]), [1 / 2, 1 / 4, 1 / 8, 1 / 16])
    for name, colour in COLOURS.items():
        arms = np.array([game.start(name, index).advance(5000).arms for index in range(10)])
        line = drawing.shapes("stroke", colour)[0]
        np.testing.assert_allclose(x(line[:, 0]), range(4), atol=1e-9)
        np.testing.assert_allclose(10 ** log_y(line[:, 1]), [np.mean(np.diff(arms >> d) != 0) for d in range(4)])


def check_a_zoomed_path_is_the_true_step_line(page, number):
    drawing = Drawing(page, ".paths")
    x, strips = drawing.axis("x"), drawing.find("image")
    for (name, colour), strip in zip(COLOURS.items(), strips, strict=True):
        (line,) = drawing.shapes("stroke", colour)
        times, arms = np.rint(x(line[:, 0])).astype(int), 16 * (1 - (line[:, 1] - strip.y) / strip.high) - 0.5
        played = straight_through(new_game(LOPSIDED), name)[0][2000:2200]
        assert times[0] == 2000
        np.testing.assert_allclose(np.repeat(arms[::2], times[1::2] - times[::2]), played, atol=1e-9)
    assert x(drawing.shapes("stroke")[-1][0, 0]) == pytest.approx(number - 0.5)


def check_a_whole_path_is_strongest_where_the_learner_dwelt(page):
    drawing = Drawing(page, ".paths")
    for name, image in zip(COLOURS, drawing.find("image")[1::2], strict=True):
        played = straight_through(new_game(LOPSIDED), name)[0].reshape(200, 100)
        counts = np.array([np.bincount(row, minlength=16) for row in played]).T
        alphas = np.reshape(image.alphas, (-1, image.columns))[::-1]
        assert np.array_equal(alphas > 0, counts > 0)
        assert (np.diff(alphas.ravel()[counts.argsort(axis=None)]) >= 0).all()


def check_the_tree_its_landscape_stars_trail_and_changes(page, game, number):
    shown, drawing = round_of(game, number), Drawing(page, ".tree")
    arm = drawing.axis("x")

    bars = [mark for mark in drawing.find("rect") if mark.alpha < 1]
    np.testing.assert_allclose([arm(bar.x + bar.wide / 2) for bar in bars], range(16), atol=1e-9)
    np.testing.assert_allclose(np.array([bar.high for bar in bars]) / sum(bar.high for bar in bars), shown.p)
    assert [i for i, bar in enumerate(bars) if bar.colour != COLOURS["smb"].lower()] == [shown.leaf]

    (ground,) = drawing.shapes("stroke", corners=32)
    heights = bars[0].y + bars[0].high - ground[::2, 1]
    np.testing.assert_allclose(heights / heights.max(), game.losses.means[0] / game.losses.means.max(), rtol=1e-6)
    assert [arm(star[0, 0]) for star in drawing.shapes("fill", corners=10)] == pytest.approx([3])

    (trail,) = drawing.shapes("stroke", COLOURS["smb"], corners=40)
    np.testing.assert_allclose(arm(trail[::-1, 0]), straight_through(game, "smb")[0][number - 40 : number], atol=1e-9)

    percentages = [mark.text for mark in drawing.find("text") if mark.text.endswith("%")]
    assert percentages[-3:] == [f"{p:.0%}" for row in all_marginals(shown.p)[3:] for p in row]

    def marked(drawing):
        rises = [corners[0, 1] < corners[1, 1] for corners in drawing.shapes("fill", corners=3)]
        return rises.count(True), rises.count(False)

    pairs = zip(all_marginals(shown.p), all_marginals(shown.step.p_next), strict=True)
    changes = np.concatenate([after / before - 1 for before, after in pairs])
    assert marked(drawing) == ((changes > 1e-9).sum(), (changes < -1e-9).sum())
    assert sum(marked(drawing)) == 6  # the nodes under one at level 2
    assert marked(Drawing(page, ".tree", 1)) == (26, 4)  # Exp3's path falls, and every other node rises

    drawing.point_at(page, bars[5].x + 2, bars[5].y + bars[5].high - 2)
    expect(page.locator(".tip").first).to_contain_text(f"arm 5\nprobability {shown.p[5]:#.12g}")


def check_the_revenue_curve_peaks_under_the_best_price(page):
    drawing = Drawing(page, ".tree")
    price, (star,) = drawing.axis("x"), drawing.shapes("fill", corners=10)
    assert price(star[0, 0]) == pytest.approx(run_experiment(MARKET).benchmark.action)
    ground = max(drawing.shapes("stroke"), key=len)
    assert price(ground[ground[:, 1].argmin(), 0]) == pytest.approx(price(star[0, 0]), abs=0.03)


def check_dragging_the_landscape_reshapes_the_losses(page):
    drawing = Drawing(page, ".tree")
    bars = [mark for mark in drawing.find("rect") if mark.alpha < 1]
    floor = bars[0].y + bars[0].high
    drawing.point_at(page, bars[12].x + 2, floor - 20)
    page.mouse.down()
    drawing.point_at(page, bars[12].x + 2, floor + 2)
    expect(page.get_by_text("Preview from one run")).to_be_visible()
    page.mouse.up()
    page.wait_for_url("**/*row=*")
    row = page.evaluate("new URLSearchParams(location.search).get('row')").split(",")
    np.testing.assert_allclose(
        np.array(row, float), np.where(np.arange(16) == 12, 0, new_game(LOPSIDED).losses.means[0]), atol=1e-4
    )
    drawing = Drawing(page, ".tree")
    assert [drawing.axis("x")(star[0, 0]) for star in drawing.shapes("fill", corners=10)] == pytest.approx([12])


def check_one_press_sets_a_fair_smb_beside_a_broken_one(page):
    scrub(page, 15_000)
    press(page, "Break SMB")
    expect(page.get_by_role("img", name="No rebalancing's tree")).to_be_visible()
    expect_verdict(page, "over 1,000 times")
    drawing, game = Drawing(page, ".fairness"), new_game(LOPSIDED)
    y = drawing.axis("y")
    for name in ("smb", "smb-no-rebalancing"):
        runs = np.array([fairness_of(game, name, index, lambda share: None)[149] for index in range(10)])
        line, *intervals = drawing.shapes("stroke", ROSTER[name].colour)
        np.testing.assert_allclose(y(line[:, 1]), np.minimum(runs.mean(axis=0), 3))
        if name == "smb":
            assert_says(verdict(page), "By round {}: SMB {} to {} times", 15_000, *np.sort(runs.mean(axis=0))[[0, -1]])
    fair = drawing.shapes("stroke", COLOURS["smb"], corners=2)
    assert len(fair) == 16 > len(intervals) and all(bar[0, 1] > bar[1, 1] for bar in fair)


def test_the_whole_run(visit):
    page = visit(link(LOPSIDED))
    check_a_whole_path_is_strongest_where_the_learner_dwelt(page)
    check_switch_frequencies_so_far(page)
    check_regret(page, LOPSIDED, "Moves", "movement")
    check_one_press_sets_a_fair_smb_beside_a_broken_one(page)


def test_round_by_round(visit):
    game = new_game(LOPSIDED)
    number = next(n for n in range(2001, 2100) if round_of(game, n).level == 2)
    page = visit(link(LOPSIDED, zoom="rounds", at=number))
    check_a_zoomed_path_is_the_true_step_line(page, number)
    check_the_tree_its_landscape_stars_trail_and_changes(page, game, number)


def test_pinning_and_dragging(visit):
    page = visit(link(LOPSIDED))
    check_a_pinned_result_stays_where_it_was(page)
    check_dragging_the_landscape_reshapes_the_losses(page)


def test_pricing(visit):
    page = visit(link(MARKET))
    check_the_revenue_curve_peaks_under_the_best_price(page)
    check_regret(page, MARKET, "Total", "regret")

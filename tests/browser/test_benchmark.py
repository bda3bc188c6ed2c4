"""The switch to the moving benchmark, wherever regret is shown."""

import numpy as np
from playwright.sync_api import expect

from smb_core import Settings, Standings, run_experiment, run_sweep
from smb_core.games.roster import ROSTER
from smb_core.support.formatting import amount
from tests.browser.actions import expect_verdict, link, pick, press
from tests.browser.driver import settle
from tests.browser.reading import Drawing

SWITCH = Settings("bandit", adversary="switch", k=8, rounds=20_000, seeds=3, learners="smb,ucb2")
STEADY = SWITCH.replace(adversary="valley")


def assert_plots(page, settings, against, dashed=False):
    drawing = Drawing(page, ".regret")
    line = drawing.shapes("stroke", ROSTER["smb"].colour, dashed=dashed)[0]
    expected = run_experiment(settings).against(against).learners["smb"].curves["regret"].mean(axis=0)
    np.testing.assert_allclose(drawing.axis("y")(line[1:, 1]), expected, atol=1e-3)
    return [mark.text for mark in drawing.find("text")]


def test_the_explorer_switches_its_chart_sentence_bound_and_link(visit):
    page = visit(link(SWITCH, bound="true"))
    expect_verdict(page, "try the moving benchmark")
    assert "does not apply" not in assert_plots(page, SWITCH, "fixed")
    assert Drawing(page, ".regret").shapes("stroke", dashed=True)
    press(page, "Moving benchmark")
    page.reload()
    settle(page)
    expect_verdict(page, amount(run_experiment(SWITCH).against("moving").finals()["smb"].mean))
    assert "SMB's bound does not apply" in " ".join(assert_plots(page, SWITCH, "moving"))
    assert not Drawing(page, ".regret").shapes("stroke", dashed=True)
    press(page, "Moving benchmark")
    assert "against" not in page.url
    assert_plots(page, SWITCH, "fixed")


def test_a_steady_game_has_the_switch_only_while_a_pinned_result_needs_it(visit):
    page = visit(link(STEADY, against="moving", pin=link(SWITCH)[1:]))
    assert_plots(page, SWITCH, "moving", dashed=True)
    expect(page.get_by_role("button", name="Moving benchmark")).to_have_attribute("aria-pressed", "true")
    press(page, "Pinned")
    expect(page.get_by_role("button", name="Moving benchmark")).to_have_count(0)


def test_the_market_points_to_it_and_switches(visit):
    shift = Settings(adversary="shift", before=0.9, after=0.5, patience=1, rounds=20_000, seeds=2, learners="smb,ucb2")
    page = visit("market" + link(shift, day=10_000))
    expect(page.get_by_text("Below 0? Try the moving benchmark.")).to_be_visible()
    press(page, "Moving benchmark")
    expect(page.get_by_text("against each phase's best price")).to_be_visible()
    assert_plots(page, shift, "moving")


def test_the_exported_page_opens_as_it_was_made_and_switches(page, tmp_path):
    (path := tmp_path / "class.html").write_text(run_experiment(SWITCH).against("moving").show().html, encoding="utf-8")
    page.goto(path.as_uri())
    expect_verdict(page, "Regret is against the moving benchmark")
    assert_plots(page, SWITCH, "moving")
    page.get_by_role("button", name="Moving benchmark").click()
    expect_verdict(page, "try the moving benchmark")
    assert_plots(page, SWITCH, "fixed")


def test_who_wins_where_switches_and_opens_a_cell_against_the_same_benchmark(visit):
    settings = Settings("bandit", k=4, rounds=2000, seeds=2)
    page, moving = visit("compare" + link(settings)), run_sweep(Standings(settings, against="moving"))
    pick(page, "against", "Moving benchmark")
    expect_verdict(page, moving.verdict())
    regret = amount(moving.standings()["switch"]["smb"].regret.mean)
    page.get_by_title(f"SMB on Abrupt switch: {regret} ").first.click()
    expect(page.locator(".sentence")).to_contain_text(regret)

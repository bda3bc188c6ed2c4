"""The proof's picture, with which the Lab opens."""

import numpy as np
from playwright.sync_api import expect

from smb_core import LossTable, Settings, split_regret
from smb_core.experiments.proof_parts import PARTS
from smb_core.support.formatting import amount, with_error
from tests.browser.actions import expect_verdict, link, press, scrub, serious_faults
from tests.browser.driver import settle
from tests.browser.reading import Drawing

# The best arm is shunned at first, so that two parts are negative.
LATE = Settings(data=LossTable([[0.3, 0, 0, 0], [0, 1, 1, 1]], starts=[0, 0.7]), rounds=4000, seeds=2)


def assert_shows(page, settings):
    """Each band's thickness is its part, the line is the regret, and the table and the sentence agree."""
    split, drawing = split_regret(settings), Drawing(page, ".pile")
    value = drawing.axis("y")
    for name, part in PARTS.items():
        edges = [np.split(value(band[:, 1]), 2) for band in drawing.shapes("fill", part.colour)[:2]]
        thickness = sum(far[::-1] - near for near, far in edges)
        np.testing.assert_allclose(thickness[1:], split.curves[name].mean(axis=0), atol=1e-3)
    line = drawing.shapes("stroke", width=2)[0]
    np.testing.assert_allclose(value(line[1:, 1]), split.curves["regret"].mean(axis=0), atol=1e-3)
    expect(page.locator(".measured")).to_have_text([with_error(one) for one in (*split.parts.values(), split.regret)])
    expect_verdict(page, split.verdict)
    return split


def test_it_follows_its_chart_of_eta_the_clock_and_back(visit):
    page = visit("lab" + link(LATE, lab_games="30"))
    split = assert_shows(page, LATE)
    expect(page.get_by_role("img", name="parts of the proof by round 4,000")).to_be_visible()
    assert serious_faults(page) == []

    rates = Drawing(page, ".rates")
    places = {mark.text: mark.x for mark in rates.find("text")}
    (least_bound, _), _ = (dot[0] for dot in rates.shapes("fill", corners=1))
    octave = (places["4×"] - places["1×"]) / 2
    assert abs(2 ** ((least_bound - places["1×"]) / octave) - np.sqrt(np.log(4) / 6)) < 1e-6
    rates.canvas.scroll_into_view_if_needed()  # a link with a lab_ parameter opens on the lemmas
    rates.point_at(page, places["1×"], 40)
    page.mouse.down()
    rates.point_at(page, places["4×"], 40)
    expect(page.get_by_text("Preview from one run")).to_be_visible()
    page.mouse.up()
    expect(page.get_by_role("slider", name="Learning rate").first).to_have_attribute("aria-valuetext", "4×")
    assert_shows(page, LATE.replace(eta_scale=4))
    assert "eta_scale=4" in page.url and "lab_games=30" in page.url

    page.go_back()
    assert_shows(page, LATE)
    scrub(page, 2000)
    expect(page.locator(".measured").nth(1)).to_contain_text(amount(split.curves["finding"][:, 99].mean()))
    expect_verdict(page, "finding the best arm (below 0)")
    page.get_by_role("combobox", name="Adversary").select_option("chase")
    expect(page.locator(".stage .alert")).to_contain_text("fixed in advance")
    press(page, "Interval")
    expect(page).to_have_title("Explorer · SMB Explorer")
    page.get_by_role("link", name="Lab", exact=True).click()
    settle(page)
    expect(page.get_by_role("button", name="Bandit", exact=True)).to_have_attribute("aria-pressed", "true")

"""The map on the stage: what it draws, against the first run, and redrawing it by hand."""

import re
from itertools import pairwise
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.spatial.distance import cdist

from smb_core import Settings, run_experiment
from smb_core.experiments.links import from_link
from smb_core.games import new_game
from smb_core.games.roster import ROSTER
from smb_core.ui.views import VIEW_FIELDS
from tests.browser.actions import expect_verdict, link, press
from tests.browser.driver import settle
from tests.browser.reading import Drawing
from tests.helpers import without_intervals

TOWNS = Settings("map", k=12, rounds=5000, seeds=2, learners="smb,exp3")


def spots_in(drawing, settings=TOWNS):
    """Where each place is drawn, and how grey it is."""
    ink = drawing.find("fill")[0].colour  # the background's
    dots = [mark for mark in drawing.find("fill", ink) if len(mark.points) == 1]
    by_place = [dots[leaf] for leaf in settings.tree.first_leaf]
    return np.array([dot.points[0] for dot in by_place]), np.array([dot.alpha for dot in by_place])


def settings_of(page):
    query = {name: value for name, value in parse_qsl(urlsplit(page.url).query) if name not in VIEW_FIELDS}
    return from_link(query, {})[0]


def test_places_keep_their_distances_and_the_trails_are_the_moves_made(visit):
    page, game = visit(link(TOWNS, at=2000)), new_game(TOWNS)
    for side, name in enumerate(TOWNS.learners):
        drawing, arms = Drawing(page, ".map", side), game.start(name).advance(2000).arms[-40:]
        spots, greys = spots_in(drawing)
        np.testing.assert_allclose(cdist(spots, spots) / cdist(spots, spots).max(), TOWNS.geometry.distances, atol=1e-6)
        assert (np.diff(greys[np.argsort(game.losses.means[0])]) >= 0).all() and np.ptp(greys) > 0.3
        lines = drawing.shapes("stroke", ROSTER[name].colour, corners=9)
        moves = [(spots[a], spots[b]) for a, b in pairwise(arms) if a != b]
        np.testing.assert_allclose([line[[0, -1]] for line in lines], moves, atol=1e-6)
        np.testing.assert_allclose(drawing.shapes("fill", ROSTER[name].colour)[-1].mean(axis=0), spots[arms[-1]])
    press(page, "Bandit")
    expect(page.locator(".map canvas").first).to_be_hidden()
    assert len([bar for bar in Drawing(page, ".tree").find("rect") if bar.alpha < 1]) == 32


def test_a_place_is_dragged_added_and_removed(visit):
    page = visit(link(TOWNS))
    drawing = Drawing(page, ".map")
    spots, _ = spots_in(drawing)
    before, middle = page.locator(".regret canvas").get_attribute("aria-label"), spots.mean(axis=0)
    drawing.point_at(page, *spots[1])
    page.mouse.down()
    drawing.point_at(page, *middle)
    expect(page.locator(".regret canvas")).not_to_have_attribute("aria-label", before)
    page.mouse.up()
    settle(page)
    spots[1], settings = middle, settings_of(page)
    assert settings.geometry.distances == pytest.approx(cdist(spots, spots) / cdist(spots, spots).max(), abs=0.01)
    expect_verdict(page, without_intervals(run_experiment(settings).verdict))

    for count, spot in ((13, lambda spots: spots[[1, 2]].mean(axis=0)), (12, lambda spots: spots[1])):
        x, y = spot(spots_in(Drawing(page, ".map"), settings_of(page))[0])
        drawing.canvas.dblclick(position={"x": x, "y": y})
        expect(drawing.canvas).to_have_attribute("aria-label", re.compile(f"map of {count} places"))
        settle(page)
    expect_verdict(page, without_intervals(run_experiment(settings_of(page)).verdict))
    # All before the server can answer the first.
    drawing.canvas.evaluate("""canvas => {
        const { left, top } = canvas.getBoundingClientRect();
        for (const x of [150, 200, 250])
            canvas.dispatchEvent(new MouseEvent("dblclick", { clientX: left + x, clientY: top + 8 }));
    }""")
    expect(drawing.canvas).to_have_attribute("aria-label", re.compile("map of 15 places"))

"""What the stage is told about a map."""

import numpy as np
import pytest

from smb_core import Places, Settings
from smb_core.games import new_game
from smb_core.support.formatting import amount
from smb_core.ui.state import remember
from smb_core.ui.tab import Tab
from tests.helpers import unpacked
from tests.maps.test_map_game import ONE_WAY, TOWNS
from tests.ui.test_answers import ask, assert_scores, settings_in

SMALL = Settings("map", k=12, rounds=3000, seeds=2, learners="smb,exp3,tracker")


def tab_with(settings):
    tab = Tab()
    remember(settings, tab)
    return tab


@pytest.mark.parametrize("rival", ["exp3", "tracker"])
def test_every_leaf_has_its_own_places_point_loss_probability_and_visits(rival):
    picture, game = ask(SMALL, more=f"&rival={rival}")["picture"], new_game(SMALL)
    run, window = picture["run"], picture["timeWindow"]
    places = np.array(run["map"]["arms"])
    assert np.array_equal(unpacked(run["map"]["points"]).reshape(-1, 2), SMALL.rules.places(SMALL).given[places])
    np.testing.assert_allclose(unpacked(window["landscape"]["heights"]), game.losses.means[0, places], rtol=1e-6)
    assert sorted(places[int(star["position"] * 12)] for star in run["axes"]["smb"]["stars"]) == game.best_actions()
    for name, frames in window["framesOf"].items():
        played = game.start(name)
        arms = played.advance(2999).arms
        np.testing.assert_allclose(unpacked(frames["before"])[-12:], played.learner.probabilities[places])
        arms = np.append(arms, played.advance(1).arms)
        assert np.array_equal(places[unpacked(frames["trails"])[-40:]], arms[:-41:-1])
        assert f"paid {amount(SMALL.geometry.distances[arms[:-1], arms[1:]].sum())} " in frames["travel"][-1]
        if frames["steps"]:
            assert np.array_equal(places[frames["steps"]["arms"]], arms[frames["steps"]["times"]])


def test_a_dragged_map_goes_into_the_link_and_gives_its_own_result():
    said = ask(SMALL, commit={"drawn-places": [[0, 0, ""], [4, 0, ""], [4, 2, ""]]})
    settings = settings_in(said)
    assert settings.places.given.tolist() == [[0, 0], [1, 0], [1, 0.5]]
    assert_scores(said["picture"]["run"]["scores"], settings)
    assert "k" not in [slider["name"] for slider in said["toolbar"]["sliders"]]
    assert settings_in(ask(said["link"], commit={"layout": "ring"})) == SMALL.replace(layout="ring", k=3)
    assert "2 to 256 places" in ask(SMALL, commit={"drawn-places": [[0, 0, ""]]})["error"]


def test_named_places_keep_their_names_through_a_drag_and_a_reload():
    settings = SMALL.replace(places=TOWNS)
    tab = tab_with(settings)
    shown = ask(settings, tab)["picture"]["run"]["map"]
    drawn = [
        [*point, name] for point, name in zip(unpacked(shown["points"]).reshape(-1, 2), shown["names"], strict=True)
    ]
    assert {name: [x, y] for x, y, name in drawn} == dict(zip(TOWNS.names, TOWNS.given.tolist(), strict=True))
    link = ask(settings, tab, commit={"drawn-places": drawn[1:]})["link"]
    assert sorted(ask(link, tab)["picture"]["run"]["axes"]["smb"]["firsts"]) == sorted(shown["names"][1:])


@pytest.mark.parametrize("places", [ONE_WAY, Places(degrees=[[0, 179], [10, -179], [5, 170]])])
def test_only_a_table_is_called_approximate_and_only_a_plane_can_be_dragged(places):
    settings = SMALL.replace(places=places)
    said = ask(settings, tab_with(settings))
    assert not said["picture"]["run"]["map"]["redraws"]
    assert said["picture"]["run"]["map"]["approximate"] == (places is ONE_WAY)
    assert ("triangle inequality" in said["picture"]["run"]["caption"]) == (places is ONE_WAY)


@pytest.mark.parametrize("number", range(1000, 1012))
def test_one_round_on_a_map_leads_to_the_runs_next_probabilities(number):
    settings = SMALL.replace(layout="square", k=21)
    shown, run = (
        ask(settings, more=f"&round={number}", page="round")["picture"]["round"],
        new_game(settings).start("smb"),
    )
    run.skip_to(number)
    np.testing.assert_allclose(unpacked(shown["withRebalancing"]["after"]), run.leaf_probabilities(), rtol=1e-12)
    assert sum(part["probability"] for part in shown["chances"]) == pytest.approx(1)
    ratios = unpacked(shown["withRebalancing"]["after"]) / unpacked(shown["before"])
    assert all(np.ptp(ratios[part["start"] : part["stop"]]) < 1e-12 for part in shown["parts"])

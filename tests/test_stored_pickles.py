"""Sellers and learners that a release pickled in mid-game. Add to the files in stored/, never change them."""

import json
import pickle

import pytest

from smb_core import Seller, Settings
from tests.helpers import ROOT

PICKLES = ROOT / "tests" / "stored" / "pickles-1"
CONTINUATIONS = {
    name: found
    for path in sorted(PICKLES.glob("continuations*.json"))
    for name, found in json.loads(path.read_text()).items()
}


def play_on(player, rounds):
    """What it does against fixed buyers or losses. The stored continuations came from this very function."""
    played = []
    for t in range(rounds):
        if isinstance(player, Seller):
            played.append(min(player.prices))
            player.observe(played[-1] if played[-1] <= 10 + 7 * t % 40 else 0)
        else:
            played.append(player.select())
            player.update((3 * played[-1] + t % 2) % 7 / 7)
    return played


@pytest.mark.parametrize("name", CONTINUATIONS)
def test_a_stored_pickle_plays_on_as_it_would_have(name):
    player = pickle.loads((PICKLES / f"{name}.pickle").read_bytes())
    if name.endswith("-selected"):  # pickled between select and update
        player.update(0.5)
    assert list(map(float, play_on(player, 600))) == CONTINUATIONS[name]["played"]
    assert player.probabilities == pytest.approx(CONTINUATIONS[name]["probabilities"], rel=1e-9)


def test_every_seller_and_public_learner_is_stored():
    sellers = {f"seller-{name}" for name, one in Settings("pricing").roster.items() if not (one.wrong or one.baseline)}
    assert sellers | {"SMB", "Exp3", "Staircase", "Tracker"} <= CONTINUATIONS.keys()

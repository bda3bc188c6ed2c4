from itertools import pairwise

import numpy as np
import pytest

from smb_core import Settings
from smb_core.experiments.one_round import RoundIndex, round_of
from smb_core.games import GAMES, new_game


@pytest.fixture(params=GAMES)
def game(request):
    own = {"patience": 1} if request.param == "pricing" else {}
    return new_game(Settings(request.param, k=8, rounds=400, eta_scale=2, **own))


def test_each_rounds_printed_step_leads_to_the_next_round(game):
    rounds = [round_of(game, number) for number in range(1, game.start("smb").lessons_in_all + 1)]
    for now, following in pairwise(rounds):
        np.testing.assert_allclose(now.step.p_next, following.p)
        assert (following.previous_leaf, following.previous_level) == (now.leaf, now.level)
    tree = rounds[0].tree
    part = np.searchsorted(tree.starts(tree.depth - 1), np.arange(8), "right")  # under the root
    far = [n for n, r in enumerate(rounds[1:], start=2) if part[r.leaf] != part[r.previous_leaf]]
    truncated = [n for n, r in enumerate(rounds, start=1) if r.step.truncated]
    learns = [n for n, r in enumerate(rounds, start=1) if np.abs(r.step.p_next - r.p).max() > 1e-12]
    for kind, numbers in (("far", far), ("truncated", truncated), ("learns", learns)):
        assert [RoundIndex(game).next(kind, after) for after in (0, *numbers)] == [*numbers, None]
        assert numbers


def test_exp3s_update_of_the_same_round(game):
    shown = round_of(game, 20)
    weights = shown.p.copy()
    weights[shown.leaf] *= np.exp(-shown.eta * shown.loss / shown.p[shown.leaf])
    np.testing.assert_allclose(shown.update(rebalancing=False).after, weights / weights.sum())

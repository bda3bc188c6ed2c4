import numpy as np
import pytest

from smb_core import Settings, run_experiment
from smb_core.games import GAMES, new_game
from smb_core.learners.wrong import WrongSMB

CODES = {"smb-no-rebalancing": 1, "smb-uniform-mixing": 2, "smb-eager-sampling": 3}


@pytest.mark.parametrize("name", CODES)
def test_a_wrong_smb_sells_in_blocks_and_learns_as_it_does_elsewhere(name):
    settings = Settings(k=8, patience=4, rounds=4000)
    seller = new_game(settings).start(name)
    twin = WrongSMB(CODES[name], settings.tree, settings.smb_eta)
    twin._rng.bit_generator.state = seller.learner._rng.bit_generator.state
    trace = seller.advance(seller.rounds)
    for arm, loss in zip(trace.arms[:-1], trace.losses[:-1], strict=True):
        assert twin.select() == arm
        twin.update(loss)
    np.testing.assert_allclose(seller.learner.probabilities, twin.probabilities)
    changes = np.flatnonzero(np.diff(seller.market.posted)) + 1
    assert len(changes) and not np.any(changes % 4)


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.parametrize("name", CODES)
def test_a_wrong_smb_is_a_rival_in_any_game_but_only_when_named(game, name):
    assert name not in Settings(game).learners
    result = run_experiment(Settings(game, rounds=2000, seeds=2, learners=["smb", name]))
    assert np.isfinite(result.learners[name].final("regret").mean)

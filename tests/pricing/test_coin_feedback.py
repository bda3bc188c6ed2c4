"""Sellers whose learners see only 0 or 1."""

import numpy as np
import pytest

from smb_core import Settings
from smb_core.games import new_game

ONE_VALUE = Settings(adversary="one-value", value=1, k=4, patience=0, rounds=40_000, feedback="coin")


class Cycle:
    def __init__(self, k):
        self.k, self.seen = k, []

    def select(self):
        return len(self.seen) % self.k

    def update(self, loss):
        self.seen.append(loss)


def test_a_users_learner_sees_coins_whose_mean_is_the_share_of_revenue_missed():
    run = new_game(ONE_VALUE.with_own({"mine": Cycle})).start("mine")
    run.skip_to()
    seen = np.array(run.learner.player.seen)
    assert set(seen) == {0, 1}
    for arm, loss in enumerate([0.75, 0.5, 0.25, 0]):
        assert abs(seen[arm::4].mean() - loss) <= 4 * np.sqrt(loss * (1 - loss) / len(seen[arm::4]))


def test_a_daily_seller_sees_them_too():
    run = new_game(ONE_VALUE).start("ucb2")
    plays = np.bincount(run.advance(run.rounds).arms)
    totals, losses = run.learner.state.loss, np.array([0.75, 0.5, 0.25, 0])
    assert (totals % 1 == 0).all() and (totals != plays * losses).any()
    assert (np.abs(totals - plays * losses) <= 4 * np.sqrt(plays * losses * (1 - losses))).all()


@pytest.mark.parametrize("name", [name for name in Settings().roster if name != "stay"])
def test_the_coins_change_a_run_and_survive_a_checkpoint(name):
    settings = Settings(k=4, patience=2, rounds=20_000, feedback="coin")
    whole, first, second = (new_game(settings).start(name) for _ in range(3))
    arms = whole.advance(whole.rounds).arms.tolist()
    exact = new_game(settings.replace(feedback="exact")).start(name)
    exact.skip_to()
    assert exact.market.posted.tolist() != whole.market.posted.tolist()
    first.advance(7)
    saved = first.checkpoint()
    first.advance(5)
    second.resume(saved)
    assert second.advance(second.rounds).arms.tolist() == arms[7:]

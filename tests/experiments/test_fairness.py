import numpy as np
import pytest

from smb_core import InputError, Seller, Settings
from smb_core.experiments.fairness import band_starts, fairness_of
from smb_core.games import GAMES, new_game
from smb_core.learners.smb import NODE


class Hedging:
    """Its `select` overwrites the probabilities that it drew from."""

    def __init__(self, k, seed):
        self.rng, self.weights = np.random.default_rng(seed), np.ones(k)
        self.probabilities = self.weights / k

    def select(self):
        self.arm = self.rng.choice(len(self.weights), p=self.probabilities)
        self.probabilities[:] = np.arange(len(self.weights)) == self.arm
        return self.arm

    def update(self, loss):
        self.weights[self.arm] *= 1 - loss / 100
        self.probabilities = self.weights / self.weights.sum()


class Silent:
    def select(self):
        return 0

    def update(self, loss):
        pass


class Certain(Silent):
    probabilities = (1, 0)


def fairness(settings, learner, index=0):
    return fairness_of(new_game(settings), learner, index, lambda share: None)


def over_runs(settings, learner):
    """The final statistic's mean and standard error."""
    game = new_game(settings)
    finals = np.array([fairness_of(game, learner, index, lambda share: None)[-1] for index in range(settings.seeds)])
    return finals.mean(axis=0), finals.std(axis=0, ddof=1) / np.sqrt(len(finals))


def round_by_round(game, learner, index):
    run = game.start(learner, index)
    tree, draws = run.tree, []
    for round_ in range(run.rounds):
        p = run.leaf_probabilities()
        rests = run.learner.lap().rests if hasattr(run.learner, "lap") else ()
        trace = run.advance(1)
        if any(start <= round_ < stop for start, stop in rests):
            continue
        if game.roster[learner].lazy:
            state = getattr(run.learner.state, "inner", run.learner.state)
            leaf = tree.first_leaf[trace.arms] if tree.uneven else state.cursor[NODE] - tree.leaves
            by_leaf = (np.arange(tree.leaves) == leaf) / p
            by_arm = [by_leaf[tree.arm_of_leaf == arm].mean() for arm in range(tree.arms)]
        else:
            by_arm = (np.arange(tree.arms) == trace.arms) / p[tree.arm_of_leaf == trace.arms].sum()
        draws.append(
            (run.time_of(round_), [band.mean() for band in np.split(np.array(by_arm), band_starts(tree.arms)[1:])])
        )
    times, terms = map(np.array, zip(*draws, strict=True))
    nothing = np.full(terms.shape[1], np.nan)
    return [terms[times < time].mean(axis=0) if times[0] < time else nothing for time in game.times]


OWN = {"hedging": Hedging}
RANDOM = [(game, name) for game in GAMES for name in Settings(game, own=OWN).roster if name not in ("ucb2", "stay")]


@pytest.mark.parametrize(("game", "learner"), RANDOM)
@pytest.mark.parametrize("given", [{"k": 5, "stretch": True}, {"k": 37}])
def test_against_the_definition_round_by_round(game, learner, given, monkeypatch):
    monkeypatch.setattr("smb_core.learners.run.Run.chunk", 64)
    monkeypatch.setattr("smb_core.own.runs._Hosted.chunk", 64)
    more = {"patience": 2} if GAMES[game].sells else {"feedback": "coin"}
    given = {name: value for name, value in given.items() if name in Settings(game).fields}
    game, shares = new_game(Settings(game, rounds=450, own=OWN, **given, **more)), []
    np.testing.assert_allclose(fairness_of(game, learner, 1, shares.append), round_by_round(game, learner, 1))
    assert sum(shares) == pytest.approx(1)


def test_there_is_no_number_before_the_first_draw():
    game = new_game(Settings(k=4, patience=50, rounds=200))
    resting = [index for index in range(20) if game.start("staircase", index).learner.lap().rests[0][0] == 0]
    assert resting
    for index in resting:
        found = fairness_of(game, "staircase", index, lambda share: None)
        assert np.isnan(found[0]).all() and np.isfinite(found[-1]).all()


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.parametrize("learner", ["ucb2", "stay", "silent", "certain"])
def test_it_has_no_meaning_without_chances(game, learner):
    assert fairness(Settings(game, k=2, rounds=500, own={"silent": Silent, "certain": Certain}), learner) is None


def test_it_has_no_meaning_for_a_seller_whose_draws_are_hidden():
    own = {"mine": lambda k, patience: Seller("smb", k, patience, seed=0)}
    assert fairness(Settings(rounds=500, own=own), "mine") is None


def test_bad_probabilities_are_refused_in_the_round_that_has_them():
    class Slipping(Certain):
        def update(self, loss):
            self.probabilities = (0.5, 0.2)

    with pytest.raises(InputError, match=r"mine failed in round 2.*must add up to 1"):
        fairness(Settings("bandit", k=2, rounds=10, own={"mine": Slipping}), "mine")


@pytest.mark.parametrize("arms", [2, 31, 32, 33, 100, 65_536])
def test_bands_share_the_arms_evenly(arms):
    sizes = np.diff(band_starts(arms), append=arms)
    assert len(sizes) == min(arms, 32) and sizes.sum() == arms and sizes.min() >= max(1, sizes.max() - 1)


@pytest.mark.parametrize(
    ("game", "learner"),
    [
        (game, name)
        for game, name in RANDOM
        if game != "continuum" and name not in (*OWN, "stay") and not Settings(game).roster[name].wrong
    ],
)
def test_a_fair_learner_tends_to_one(game, learner):
    """At their usual rates the rivals all but drop some arms, whose rare huge terms a standard error cannot show."""
    more = {"patience": 3} if GAMES[game].sells else {"adversary": "equal"}
    mean, error = over_runs(Settings(game, k=6, rounds=20_000, seeds=60, rival_eta_scale=0.25, **more), learner)
    assert np.all(abs(mean - 1) < 4 * error) and error.max() < 0.2


def test_without_rebalancing_the_bad_arms_are_played_too_often():
    settings = Settings("bandit", adversary="valley", k=16, rounds=100_000, seeds=10)
    means = new_game(settings).losses.means[0]
    bad = means > np.median(means)
    assert over_runs(settings, "smb")[0][bad].mean() == pytest.approx(1, abs=0.1)
    assert over_runs(settings, "smb-no-rebalancing")[0][bad].mean() > 1.3

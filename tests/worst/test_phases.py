"""The search's candidates: their sentences, their scores, and the choice among them."""

import re

import numpy as np
import pytest

from smb_core import BuyerPhases, LossTable, Places, Settings
from smb_core.games import new_game
from smb_core.worst.buyers import BuyerSpace
from smb_core.worst.finding import describe
from smb_core.worst.losses import LossSpace
from smb_core.worst.search import Search
from smb_core.worst.space import Phases
from smb_core.worst.trials import Trial, experiment_of

BANDIT = Settings("bandit", k=16, rounds=1000, learners="smb")


def wandering(space, count):
    rng = np.random.default_rng(0)
    for index in range(count):
        phases = space.opening(rng)
        for _ in range(index % 4):
            phases = space.changed(phases, rng)
        yield phases


def row_from(clause, k=16):
    """The losses that a clause states, or None if it only sums them up."""
    if re.search(r"\d arms|up to", clause):
        return None
    row = np.full(k, np.nan)
    for who, loss in re.findall(r"(.+?) (?:loses?|(?<=rest )) ?([\d.]+)(?:, | and |$)", clause):
        if who in ("every arm", "the rest"):
            arms = np.flatnonzero(np.isnan(row))
        else:
            spans = re.findall(r"(\d+)(?: to (\d+))?", who)
            arms = {arm for first, last in spans for arm in range(int(first), int(last or first) + 1)}
            if who.startswith("the "):
                alternate = set(range(who.startswith("the odd"), k, 2))
                arms = alternate - arms if "except" in who else alternate | arms
        row[list(arms)] = float(loss)
    return row


def test_the_losses_can_be_rebuilt_from_the_sentence():
    space, rebuilt = LossSpace(BANDIT), 0
    for phases in wandering(space, 300):
        sentence, losses = space.describe(phases), new_game(experiment_of(BANDIT, phases)).losses
        clauses = re.findall(r"(?:^At first |^Throughout, |; after round ([\d,]+), )([^;]+)", sentence[:-1])
        firsts = [int(first.replace(",", "") or 0) for first, _ in clauses]
        if "other phases" in sentence or any(row_from(clause) is None for _, clause in clauses):
            continue
        told = np.repeat([row_from(clause) for _, clause in clauses], np.diff(firsts, append=1000), axis=0)
        assert (told == losses.means[losses.phase]).all(), sentence
        rebuilt += 1
    assert rebuilt > 250


TOWNS = Places([[0, 0], [1, 0], [0, 2]], names=["Ay", "Bee", "Sea"])


@pytest.mark.parametrize(
    ("given", "sentence"),
    [
        ({"data": LossTable([[0.5, 0.25, 1, 0.75]], starts=[0])}, "Throughout, arm 1 loses 0.25 and the rest up to 1."),
        (
            {"data": LossTable(np.eye(5), starts=[0, 0.2, 0.4, 0.6, 0.85])},
            "At first arm 0 loses 1 and the rest 0; then come 3 other phases; "
            "after round 85,000, arm 4 loses 1 and the rest 0.",
        ),
        (
            {"data": LossTable([[0, 1], [1, 1], [0, 0]], starts=[0, 0.01, 0.99]), "rounds": 10},
            "Throughout, every arm loses 1.",
        ),
        (
            {"data": LossTable([[0, 1, 1]], ["Sea", "Ay", "Bee"], starts=[0]), "places": TOWNS},
            "Throughout, Sea loses 0 and the rest 1.",
        ),
        (
            {"data": BuyerPhases([[0.1, 0.9], [1, 0.5625]], [[0, 1], [1, 1]], [0.3, 0], starts=[0, 0.5])},
            "At first about 30% of buyers would pay 0.1 but cannot wait, and the rest would pay 0.9 and can wait; "
            "after day 50,000, every buyer would pay 0.5625 and can wait.",
        ),
        (
            {"data": BuyerPhases([[0.1, 0.1], [1, 1]], False, starts=[0, 0.5])},
            "At first every buyer would pay 0.1; after day 50,000, every buyer would pay 1; none of them can wait.",
        ),
        ({"data": LossTable([[1, 1], [1, 1]], starts=[0, 0.5])}, "Throughout, every arm loses 1."),
        ({"data": BuyerPhases([[0.5, 0.5]]), "patience": 0}, "Throughout, every buyer would pay 0.5."),
    ],
)
def test_sentences(given, sentence):
    assert describe(Settings(**given)) == sentence


@pytest.mark.parametrize("game", ["bandit", "map", "pricing"])
def test_a_search_scores_a_run_as_an_experiment_does(game):
    settings = Settings(game, k=6, rounds=3001, learners="exp3")
    for phases in wandering(BuyerSpace(settings) if settings.rules.sells else LossSpace(settings), 8):
        whole = new_game(experiment_of(settings, phases)).score("exp3", 1234, print).curves["regret"][-1]
        assert Trial(settings, phases, range(1234, 1235)).regrets(print) == [pytest.approx(whole, rel=1e-9)]


def test_values_are_tried_on_a_price_and_just_under_it():
    space = BuyerSpace(Settings(k=16, learners="smb"))
    values = {value for phases in wandering(space, 400) for value in phases.rows[:, 0]}
    assert {0.562, 0.563, 0.624, 0.625} <= values


def searched(regret, budget=1500):
    """Each generation's best and then the winner, where a function of the phases and a uniform number plays a run."""

    def play(trials):
        rng = np.random.default_rng([trial.runs.start for trial in trials])
        return [[regret(trial.candidate, rng.random()) for _ in trial.runs] for trial in trials]

    search, best = Search(LossSpace(BANDIT), [Phases(np.zeros((1, 16)), np.zeros(1))], budget, play), []
    while not search.has_climbed:
        search.step()
        best.append(search.best.candidate)
    search.choose()
    search.tidy()
    return [*best, search.best.candidate]


def test_a_lottery_does_not_lead():
    """High losses pay 100 for certain. Low ones pay 400 in one run of eight, which is 50 on average."""
    best = searched(lambda phases, u: 100 if phases.rows.mean() > 0.5 else 400 * (u < 1 / 8))
    is_certain = [phases.rows.mean() > 0.5 for phases in best[len(best) // 2 :]]
    assert is_certain[-1] and np.mean(is_certain) > 0.9


def test_tidying_does_not_trade_a_certainty_for_a_lottery():
    """With one phase the mean looks higher, but every second run has no regret at all."""

    def play(trials):
        return [[100 if len(one.candidate.rows) > 1 else 300 * (run % 2) for run in one.runs] for one in trials]

    certain = Phases(np.eye(2, 16), np.array([0, 0.5]))
    search = Search(LossSpace(BANDIT), [certain], 4000, play)
    search.tidy()
    assert len(search.best.candidate.rows) == 2


def test_the_climb_finds_a_narrow_peak_and_leaves_no_clutter():
    def regret(phases, u):
        return 100 - 100 * abs(phases.starts[-1] - 0.437) - 100 * abs(phases.rows[0].max() - 0.31)

    winner = searched(regret)[-1]
    assert regret(winner, 0) > 97 and len(winner.rows) == 2 and not np.ptp(winner.rows, axis=1).any()

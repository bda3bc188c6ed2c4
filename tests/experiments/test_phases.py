"""Losses and buyers in phases, against the same games written out round by round."""

import pickle

import numpy as np
import pytest

from smb_core import BuyerPhases, InputError, LossTable, Settings, experiment_to_toml, load_experiment, run_experiment
from smb_core.experiments.links import fits_in_link, from_link, to_link
from smb_core.games import new_game
from smb_core.support.number_lists import format_numbers, parse_numbers

ROWS = [[0.1, 0.5, 0.9], [0.8, 0.2, 0.4], [0.7, 0.9, 0.0]]
PHASES = LossTable(ROWS, starts=[0, 0.3, 0.93])
MARKET = BuyerPhases([[0.2, 0.9], [0.6, 0.3]], [[True, False], [False, True]], [0.75, 1], starts=[0, 0.4])


def one_arm_apart(others, arm, loss):
    return np.where(np.arange(64) == arm, loss, others)


@pytest.mark.parametrize("game", ["bandit", "map"])
@pytest.mark.parametrize(("rounds", "lengths"), [(1000, [300, 630, 70]), (100_000, [30_000, 63_000, 7000])])
def test_phases_play_as_the_table_that_they_stand_for(game, rounds, lengths):
    table = np.repeat(ROWS, lengths, axis=0)
    phased, plain = (
        run_experiment(Settings(game, data=data, rounds=rounds, seeds=2, learners="smb"))
        for data in (PHASES, LossTable(table))
    )
    assert np.allclose(phased.learners["smb"].curves["regret"], plain.learners["smb"].curves["regret"])
    assert phased.benchmark.total == pytest.approx(table.sum(axis=0).min())
    assert phased.benchmark.moving_total == pytest.approx(table.min(axis=1).sum())
    assert phased.notes == plain.notes[: len(phased.notes)]


def test_the_figures_of_late_collapse_and_late_needle():
    collapse = LossTable([np.zeros(64), one_arm_apart(1, 40, 0)], starts=[0, 0.85])
    needle = LossTable([one_arm_apart(1, 23, 0.76), one_arm_apart(1, 23, 0)], starts=[0, 0.93])
    for data, learner, mean, stderr in ((collapse, "tracker", 8935, 62), (needle, "smb", 19_105, 327)):
        found = run_experiment(Settings(data=data, learners=learner)).finals()[learner]
        assert abs(found.mean - mean) < 4 * np.hypot(found.stderr, stderr)


@pytest.mark.parametrize(("start", "first"), [(0.24, 2), (0.26, 3)])
def test_a_phase_begins_at_the_nearest_round(start, first):
    assert new_game(Settings(data=LossTable([[1, 1], [0, 0]], starts=[0, start]), rounds=10)).benchmark.total == first


def test_phases_leave_the_horizon_alone():
    assert Settings(data=PHASES).rounds == Settings(data=MARKET).rounds == Settings().rounds
    drawn = Settings("bandit", rounds=3).replace(data=PHASES)
    assert (drawn.rounds, drawn.k, drawn.replace(adversary="needle").rounds) == (3, 3, 3)


def test_a_phase_without_a_round_is_said_and_not_scored():
    result = run_experiment(Settings(data=PHASES, rounds=5, learners="smb"))
    assert result.notes == ["A game of 5 rounds is too short for 1 of the 3 phases."]
    assert result.benchmark.moving_total == pytest.approx(2 * 0.1 + 3 * 0.2)


def test_each_phase_of_a_market_has_its_own_mix():
    game = new_game(Settings(data=MARKET, rounds=10_000, patience=3))
    values, patience = game.buyers.values, game.buyers.patience
    assert set(zip(values[:4000], patience[:4000], strict=True)) == {(0.2, 3), (0.9, 0)}
    assert set(zip(values[4000:], patience[4000:], strict=True)) == {(0.6, 0)}
    rich = (values == 0.9).sum()
    assert abs(rich - 1000) < 4 * np.sqrt(4000 * 0.75 * 0.25)
    assert game.benchmark.total == pytest.approx(0.6 * (6000 + rich))
    assert game.benchmark.moving_total == pytest.approx(max(0.9 * rich, 800) + 3600)
    landscape = game.landscape(np.array([3999, 4000]))
    at = np.searchsorted(landscape.actions, 0.6)
    assert landscape.heights[landscape.row, at] == pytest.approx([0.6 * rich / 4000, 0.6])


@pytest.mark.parametrize("data", [PHASES, MARKET, LossTable([0.2, 0.4], starts=[0]), BuyerPhases([0.5, 1])])
def test_phases_travel(data):
    settings = Settings(data=data, rounds=777)
    assert from_link(to_link(settings), {}) == (settings, [])
    assert load_experiment(experiment_to_toml(settings).encode()) == settings
    assert pickle.loads(pickle.dumps(data)).starts == data.starts
    assert settings.rules.phased(data.phase_rows, data.starts) == data


def test_other_starts_are_other_data():
    assert len({PHASES, LossTable(ROWS, starts=[0, 0.3, 0.9]), LossTable(ROWS, name=PHASES.name)}) == 3
    assert BuyerPhases(MARKET.values, MARKET.waits, MARKET.shares, starts=[0, 0.5]) != MARKET


def test_the_largest_phases_make_a_short_link():
    rows = [np.where(np.arange(1024) == 100 * phase, 0.25, 1 - phase / 10) for phase in range(8)]
    settings = Settings(data=LossTable(rows, starts=np.arange(8) / 8))
    link = to_link(settings)
    assert len(link["row"]) < 300
    assert from_link(link, {}) == (settings, [])
    assert not fits_in_link(LossTable(np.zeros((9, 2)), starts=np.arange(9) / 9))
    with pytest.raises(ValueError, match="cut short"):
        parse_numbers(format_numbers(np.ravel(rows))[:-8])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: LossTable(ROWS, starts=[0, 0.5]), "one number for each row, so 3; got 2"),
        (lambda: LossTable(ROWS, starts=[0, 300, 930]), "shares of the run that begin with 0"),
        (lambda: LossTable(ROWS, starts=[0.1, 0.2, 0.3]), "begin with 0"),
        (lambda: LossTable(ROWS, starts=[0, 0.5, 0.5]), "rise"),
        (lambda: LossTable(ROWS, starts=[0, np.nan, 0.5]), "rise"),
        (lambda: LossTable(ROWS, starts="early"), "a list of numbers"),
        (lambda: LossTable([0, 1], starts=[0], pulls=5), "not both"),
        (lambda: BuyerPhases([0.1, 0.2, 0.3]), "2 columns"),
        (lambda: BuyerPhases([0.1, 0.2], waits=0.5), "true or false"),
        (lambda: BuyerPhases([0.1, 0.2], shares=[0.5, 0.5]), "one entry for each phase"),
        (lambda: Settings("bandit", data=MARKET), "game must be pricing"),
        (lambda: Settings("continuum", data=PHASES), "game must be bandit or map"),
    ],
)
def test_bad_phases_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ({"row": "0,1,1", "starts": "0,0.5"}, "the 3 numbers in row do not make 2 equal rows"),
        ({"row": "0,1,1,0", "starts": "0,x"}, "starts must be numbers from 0 to 1"),
        ({"row": "0,1,1,0", "starts": "0.5,0"}, "begin with 0"),
        ({"buyers": "0,1,1"}, "has 5 numbers"),
    ],
)
def test_bad_phases_in_a_link_get_one_message(link, message):
    settings, (problem,) = from_link(link | {"rounds": "50"}, {})
    assert message in problem
    assert (settings.data, settings.rounds) == (None, 50)

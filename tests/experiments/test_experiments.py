import json
import math
import pickle
import subprocess
import sys
import time

import numpy as np
import pytest
from scipy import stats

from smb_core import BuyerTable, InputError, LossTable, Settings, run_experiment
from smb_core.experiments.verdict import verdict_on, verdict_on_pair
from smb_core.games import GAMES, new_game
from smb_core.support.estimates import Estimate, difference_half_width
from smb_core.support.parallel import in_order

games = pytest.mark.parametrize("game", GAMES)


@games
def test_results_depend_on_the_seed_and_not_on_threads_or_company(game):
    settings = Settings(game, rounds=5000, seeds=4)
    one = run_experiment(settings, threads=1)
    assert one.to_dict() == run_experiment(settings, threads=5).to_dict()
    alone = run_experiment(settings.replace(learners="exp3", seeds=2)).learners["exp3"]
    assert np.array_equal(alone.curves["regret"], one.learners["exp3"].curves["regret"][:2])
    assert one.to_dict()["results"] != run_experiment(settings.replace(seed=1)).to_dict()["results"]
    assert one.runs()["regret"].nunique() == 12


def test_bandit_regret_against_a_round_by_round_sum():
    settings = Settings("bandit", adversary="drift", noise=0.1, k=8, rounds=999, seeds=1, metric="line")
    game, result = new_game(settings), run_experiment(settings)
    table = game.losses.means[game.losses.phase] + game.losses.noise[:, None]
    for name in settings.learners:
        arms = game.start(name).advance(999).arms
        excess = table[np.arange(999), arms] - table[:, table.sum(axis=0).argmin()]
        regret = np.cumsum(excess + np.abs(np.diff(arms, prepend=arms[0])) / 8)
        np.testing.assert_allclose(result.learners[name].curves["regret"][0], regret[result.times - 1], atol=1e-9)


@pytest.mark.parametrize("game", ["bandit", "continuum"])
@pytest.mark.parametrize("cost", [0, 2.5])
def test_the_cost_of_moving_scales_movement_and_nothing_else(game, cost):
    usual, scaled = (run_experiment(Settings(game, rounds=3000, move_cost=c)).summary() for c in (1, cost))
    np.testing.assert_allclose(scaled["regret"], usual["loss_regret"] + cost * usual["movement"])
    np.testing.assert_array_equal(scaled["loss_regret"], usual["loss_regret"])


def test_tables_agree_with_pandas_own_statistics():
    result = run_experiment(Settings(rounds=2000, seeds=5))
    grouped = result.runs().groupby("learner", sort=False)["regret"]
    np.testing.assert_allclose(result.summary()["regret"], grouped.mean())
    np.testing.assert_allclose(result.summary()["regret_stderr"], grouped.sem())
    last = result.curves().query("learner == 'smb' and measure == 'regret' and day == 2000").iloc[0]
    interval = stats.ttest_1samp(grouped.get_group("smb"), 0).confidence_interval()
    assert (last["low"], last["high"]) == pytest.approx(tuple(interval))
    assert len(result.switch_rates()) == 3 * 4


@games
def test_one_round_and_one_seed_give_strict_json(game):
    found = run_experiment(Settings(game, rounds=1, seeds=1)).to_dict()
    assert json.loads(json.dumps(found, allow_nan=False))["results"]["smb"]["regret"]["stderr"] is None


def test_difference_interval_is_welchs():
    a, b = np.random.default_rng(0).normal(size=(2, 7)) * [[1], [4]]
    interval = stats.ttest_ind(a, b, equal_var=False).confidence_interval()
    assert 2 * difference_half_width(Estimate.of(a), Estimate.of(b)) == pytest.approx(interval.high - interval.low)


@pytest.mark.parametrize(
    ("means", "stderr", "expected"),
    [
        ({"smb": 100, "exp3": 300}, 10, "SMB is ahead of Exp3 by 200 ± 29.7: regret 100 against 300."),
        ({"smb": 110, "exp3": 100}, 10, "Exp3 and SMB are within noise"),
        ({"smb": 900, "exp3": -100, "exp3-blocks": 200}, 10, "−100 against 200. SMB trails Exp3 by 1,000"),
        ({"smb": 0, "exp3": 500, "exp3-blocks": 10}, 10, "0 against 10. SMB beats Exp3 by 500"),
        ({"smb": 0, "exp3": 0}, 0, "within noise"),
        ({"smb": 100, "exp3": 300}, None, "One seed cannot tell"),
    ],
)
def test_verdict(means, stderr, expected):
    assert expected in verdict_on({name: Estimate(mean, stderr, 10) for name, mean in means.items()}, Settings())


def test_warns_exactly_when_smb_cannot_learn():
    assert not run_experiment(Settings(rounds=100, eta=1 / 16)).notes
    assert "never learns" in run_experiment(Settings(rounds=100, eta=0.063)).notes[0]
    assert "1/16" in run_experiment(Settings(rounds=100, k=9, eta=0.063)).notes[0]


@pytest.mark.parametrize(
    "given",
    [
        {"k": 1}, {"k": True}, {"rounds": -5}, {"rounds": 10**400}, {"eta": math.nan}, {"eta_scale": 0},
        {"patience": 1.5}, {"seeds": "ten"}, {"learners": []}, {"learners": "exp3-batched"}, {"learners": 3},
        {"game": "chess"}, {"adversary": "needle"}, {"top": 2}, {"stretch": "yes"},
    ],
)  # fmt: skip
def test_bad_settings_name_the_field(given):
    with pytest.raises(InputError, match=f"^{next(iter(given))} must be "):
        Settings(**given)


def test_settings_that_do_not_apply_or_clash_are_refused():
    with pytest.raises(InputError, match="'patience' is not a setting of the bandit game"):
        Settings("bandit", patience=3)
    with pytest.raises(InputError, match="not both"):
        Settings(eta=0.1, eta_scale=2)
    with pytest.raises(InputError, match="k must be 3"):
        Settings(data=LossTable([[0, 1, 1]]), k=4)
    with pytest.raises(InputError, match="at least 9, the patience of buyer 2"):
        Settings(data=BuyerTable([1, 1], [0, 9]), patience=5)
    with pytest.raises(InputError, match="row 2, column 1 has nan"):
        LossTable([[0, 1], [math.nan, 1]])
    with pytest.raises(InputError, match="the limit is 10,000,000,000"):
        run_experiment(Settings(rounds=50_000_000, seeds=1000))


def test_replace_drops_only_what_is_outdated():
    settings = Settings(adversary="bell", spread=0.2, k=8, seeds=3, eta=0.01)
    assert settings.replace(adversary="uniform") == Settings(k=8, seeds=3, eta=0.01)
    assert settings.replace(game="bandit") == Settings("bandit", seeds=3)
    assert settings.replace(eta_scale=2).eta is None
    table = LossTable([[0, 1, 1]])
    assert settings.replace(game="bandit", data=table) == Settings(data=table, seeds=3)
    assert Settings(data=table).replace(adversary="needle") == Settings("bandit", adversary="needle", k=3)
    assert pickle.loads(pickle.dumps(settings)) == settings


def test_a_longer_horizon_cycles_through_the_data_and_says_so():
    result = run_experiment(Settings(data=LossTable([[0, 1], [1, 0.25]]), rounds=5))
    assert (result.benchmark.action, result.benchmark.total) == (0, 2)
    assert "cycle" in result.notes[-1]


def test_jobs_end_when_progress_raises():
    ticks = []

    def endless(tick):
        for _ in range(2000):
            time.sleep(0.005)
            tick(0)
            ticks.append(1)

    def interrupt(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(in_order([endless] * 3, 1, interrupt))
    seen = len(ticks)
    time.sleep(0.1)
    assert len(ticks) <= seen + 1


def test_importing_the_core_loads_no_interface_library():
    code = "import sys; from smb_core import *; print({'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(("third", "said"), [(50, "beats both"), (150, "has 150"), (250, "has 250")])
def test_a_third_learner_beats_both_only_if_it_beats_the_better(third, said):
    means = {"smb": 100, "exp3": 200, "exp3-blocks": third}
    found = {name: Estimate(mean, 1.0, 10) for name, mean in means.items()}
    assert f"Exp3 in blocks {said}" in verdict_on_pair(found, ["smb", "exp3"], Settings())


def test_a_new_table_resets_the_settings_that_it_decides():
    waits, no_waits = BuyerTable([0.2, 0.5], [1, 30]), BuyerTable([0.2, 0.5])
    selling = Settings(patience=5, waiting="mixed", rounds=77)
    assert selling.replace(data=waits) == Settings(data=waits)
    assert selling.replace(data=no_waits) == Settings(data=no_waits, patience=5, waiting="mixed")
    log = LossTable([[0.1, 0.2]], pulls=60)
    assert Settings("bandit", k=8, move_cost=2).replace(data=log) == Settings(data=log, move_cost=2)

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from smb_core import (
    BuyerPhases,
    InputError,
    LossTable,
    Scaling,
    Settings,
    Standings,
    Tuning,
    read_buyers,
    run_experiment,
    run_sweep,
)
from smb_core.cli import main
from smb_core.files.readers import BUYER_TEMPLATE
from smb_core.files.sweep_file import load_finished
from smb_core.games import GAMES
from smb_core.support.estimates import Estimate
from smb_core.sweeps.fits import fit_exponent, last_crossing


def curve(function, xs=(10, 100, 1000, 10_000), stderr=0.001):
    return {x: Estimate(function(x), stderr, 10) for x in xs}


@pytest.mark.parametrize("game", list(GAMES))
def test_a_point_is_the_experiment_with_k_and_eta_retuned(game):
    settings = Settings(game, seeds=3)
    curves = run_sweep(Scaling(settings, values=[500, 40_000])).curves()
    for rounds in (500, 40_000):
        for name, found in run_experiment(settings.replace(rounds=rounds, k="auto")).learners.items():
            assert curves[name][rounds] == found.final()


def test_k_can_be_held():
    plans = (Scaling(Settings("bandit", learners="smb"), hold_k=hold) for hold in (False, True))
    assert [[cell.settings.arms for cell in plan.cells] for plan in plans] == [[8, 16, 32, 64, 128], [16] * 5]


def test_exponents_on_two_valleys_match_the_independent_figures():
    fits = run_sweep(Scaling(Settings("bandit"))).fits()
    assert {name: fit.exponent for name, fit in fits.items()} == pytest.approx(
        {"smb": 0.79, "exp3": 0.99, "exp3-batched": 0.84}, abs=0.015
    )
    assert fits["smb"].last_slope == pytest.approx(0.74, abs=0.015)


def test_fit_of_a_power_and_of_a_bent_curve():
    fit = fit_exponent(curve(lambda x: 3 * x**0.7))
    assert (fit.exponent, fit.half_width, fit.last_slope) == pytest.approx((0.7, 0, 0.7), abs=1e-6)
    bent = curve(lambda x: x * np.log(x))
    (slope, _), covariance = np.polyfit(np.log(list(bent)), np.log([e.mean for e in bent.values()]), 1, cov=True)
    fit = fit_exponent(bent)
    assert (fit.exponent, fit.half_width) == pytest.approx((slope, 4.3027 * covariance[0, 0] ** 0.5), rel=1e-4)


def test_points_without_a_logarithm_are_left_out_and_counted():
    assert fit_exponent(curve(lambda x: x - 50)).left_out == 1
    assert fit_exponent(curve(lambda x: -x)) is None


def test_crossing_of_two_powers():
    curves = {"slow": curve(lambda x: 20 * x**0.5), "fast": curve(float)}
    found = last_crossing(curves, "fast", "slow")
    assert (found.leader, found.at, found.clear) == ("slow", pytest.approx(400), True)
    assert not last_crossing(curves | {"fast": curve(float, stderr=200)}, "fast", "slow").clear
    assert last_crossing(curves | {"fast": curve(lambda x: 30 * x)}, "fast", "slow") is None


def test_tuning_finds_the_lowest_cell_and_measures_it_on_other_seeds():
    settings = Settings(rounds=3000, patience=2, seeds=3, learners="smb,exp3,exp3-epochs")
    plan = Tuning(settings, arms=[3], scales=[0.5, 4])
    result = run_sweep(plan)
    runs = result.runs()
    for name, tuned in result.tuned().items():
        means = runs.query("learner == @name and not fresh").groupby(["k", "eta_scale"])["regret"].mean()
        assert means.nunique() > 3
        assert (tuned.best_k, tuned.best_scale) == means.idxmin()
        assert tuned.usual == run_experiment(settings.replace(k="auto")).learners[name].final()
        opened = plan.settings_at(name, tuned.best_k, tuned.best_scale).replace(seeds=6)
        regrets = run_experiment(opened).learners[name].curves["regret"][:, -1]
        assert (tuned.best.mean, tuned.fresh.mean) == pytest.approx((regrets[:3].mean(), regrets[3:].mean()))
    assert len(result.tuned()) == 3


def test_any_executor_gives_the_same_numbers():
    plan = Tuning(Settings(data=LossTable([[0.2, 0.9, 0.4]]), rounds=500, seeds=2), scales=[2])
    with ProcessPoolExecutor(1, get_context("spawn")) as processes:
        assert run_sweep(plan, processes).rows() == run_sweep(plan).rows()


def test_a_stopped_sweep_keeps_its_cells_and_resumes_without_repeating_them():
    plan, finished = Scaling(Settings("bandit", seeds=2), values=[100, 200, 500_000]), {}

    def stop(so_far):
        if so_far.finished:
            raise KeyboardInterrupt

    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
        run_sweep(plan, pool, finished=finished, watch=stop)
    kept = dict(finished)
    assert 0 < len(kept) < len(plan.cells)
    assert run_sweep(plan, finished=finished).rows() == run_sweep(plan).rows()
    assert all(finished[key] is outcome for key, outcome in kept.items())


@pytest.mark.parametrize(
    ("over", "values", "message"),
    [("patience", None, "over must be"), ("k", [1], "k must be"), ("k", ["auto"], "k must be"), ("k", [], "1 to 40")],
)
def test_bad_plans(over, values, message):
    with pytest.raises(InputError, match=message):
        Scaling(Settings("bandit"), over, values)


def test_standings_are_the_experiments_own_numbers_with_ties_and_worst_cases():
    settings = Settings("continuum", rounds=3000, seeds=4, tilt=0.2)
    close = ["smb", "exp3", "exp3-batched", "staircase", "ucb2", "tsallis-switch"]  # Tracker would leave no tie to test
    assert set(Standings(settings).settings.learners) == {*close, "tracker"}
    result = run_sweep(Standings(settings, close))
    table, worst = result.standings(), result.to_dict()["worst_cases"]
    assert list(table["ripples"]) == close
    for adversary, row in table.items():
        plain = Settings("continuum", adversary=adversary, rounds=3000, seeds=4, learners=list(row))
        runs = run_experiment(plain).runs().groupby("learner")["regret"].apply(list)
        best = min(row, key=lambda name: np.mean(runs[name]))
        tied = True
        for name, standing in sorted(row.items(), key=lambda item: item[1].regret.mean):
            assert standing.regret.mean == pytest.approx(np.mean(runs[name]))
            spreads = [np.std(runs[one], ddof=1) for one in (name, best)]
            test = stats.ttest_ind_from_stats(
                np.mean(runs[name]), spreads[0], 4, np.mean(runs[best]), spreads[1], 4, False
            )
            tied = tied and (name == best or test.pvalue > 0.05)
            assert standing.leads == tied
            assert worst[name]["regret"]["mean"] >= standing.regret.mean
    assert all(table[one["adversary"]][name].regret.mean == one["regret"]["mean"] for name, one in worst.items())
    assert any(sum(one.leads for one in row.values()) > 1 for row in table.values())


def test_tuning_names_a_winner_only_on_one_game():
    settings = Settings("bandit", adversary="needle", rounds=3000, learners="smb,ucb2")
    result = run_sweep(Tuning(settings, [2, 4], [1, 4]))
    assert result.tuned()["smb"].best_k != settings.tuned_arms
    assert "belongs to another game" in result.tuning_gain("smb")
    same_k = len({found.best_k for found in result.tuned().values()}) == 1
    assert result.verdict().startswith(
        "After tuning" if same_k else f"Another k is another game, so compare them at k = {settings.tuned_arms}"
    )
    apart = run_sweep(Tuning(settings.replace(adversary="equal", learners="smb,exp3"), [2, 64], [1]))
    assert [found.best_k for found in apart.tuned().values()] == [64, 2]
    at_16 = run_experiment(apart.plan.settings.replace(k=16)).verdict
    assert apart.verdict() == f"Another k is another game, so compare them at k = 16, each with its best η: {at_16}"


def test_sweeps_keep_the_experiments_warnings_and_write_what_was_played():
    buyers = read_buyers(BUYER_TEMPLATE.encode())
    result = run_sweep(Scaling(Settings(data=buyers, rounds=500, seeds=2, eta_scale=100), "patience"))
    assert result.plan.values[0] == 5
    assert "never learns" in result.notes[0] and "cycle through it" in result.notes[1]
    rows = run_sweep(Scaling(Settings("bandit", tilt=0.1, seeds=1, learners="smb,exp3,ucb2"), values=[512])).runs()
    assert rows["tilt"].tolist() == [0.1] * 3
    assert rows["eta"].tolist() == pytest.approx([1 / 64, np.sqrt(2 * np.log(8)) / 64, np.nan], nan_ok=True)


def test_the_command_prints_the_k_of_each_point(capsys):
    assert main(["sweep", "bandit", "--values", "512,4096", "--seeds", "1", "--learners", "smb"]) == 0
    header, *points = (line.split() for line in capsys.readouterr().out.splitlines()[:3])
    assert header == ["Horizon", "T", "k", "SMB"]
    for (rounds, k, regret), arms in zip(points, (8, 16), strict=True):
        played = Settings("bandit", k=arms, rounds=int(rounds.replace(",", "")), seeds=1, learners="smb")
        assert (k, regret) == (str(arms), f"{run_experiment(played).finals()['smb'].mean:,.0f}")


def test_the_file_says_that_it_holds_the_fixed_benchmark_whatever_the_table_shows(tmp_path, capsys):
    path, settings = tmp_path / "s.csv", Settings("bandit", adversary="switch", rounds=500, seeds=1, learners="smb")
    command = "sweep bandit --over adversary --against moving --rounds 500 --seeds 1 --learners smb --out"
    assert main([*command.split(), str(path)]) == 0
    assert "against the best fixed arm" in capsys.readouterr().err
    (row,) = pd.read_csv(path).query("adversary == 'switch'").itertuples()
    played = run_experiment(settings)
    assert played.benchmarks_differ
    assert (row.against, row.regret) == ("fixed", pytest.approx(played.finals()["smb"].mean))


@pytest.mark.parametrize(
    ("change", "resumes"),
    [
        (lambda table: table.drop(columns="against"), True),
        (lambda table: table.loc[:, :"movement"], True),
        (lambda table: table.drop(columns="seed"), False),
        (lambda table: table.rename(columns={"against": "eta"}), False),
    ],
)
def test_a_file_may_lack_only_the_columns_that_older_ones_lack(tmp_path, change, resumes):
    result, path = run_sweep(Scaling(Settings("bandit", seeds=2), values=[100])), tmp_path / "s.csv"
    change(result.runs()).to_csv(path, index=False)
    if resumes:
        assert load_finished(result.plan, path) == result.finished
    else:
        with pytest.raises(InputError, match="other than this sweep"):
            load_finished(result.plan, path)


def test_phases_keep_their_shape_in_a_sweep_over_rounds():
    losses = Settings("bandit", data=LossTable([[0, 0], [1, 0]], starts=[0, 0.75]), move_cost=0, learners="stay")
    result = run_sweep(Scaling(losses, values=[1, 100, 10_000]))
    assert result.runs().groupby("rounds")["regret"].max().to_dict() == {1: 0, 100: 25, 10_000: 2500}
    assert result.notes == ["At T = 1, the game is too short for some of the phases."]
    # The lower price, ½, sells for the last quarter of the days, and earns half as much as the price 1.
    buyers = Settings(data=BuyerPhases([[0, 0], [1, 1]], starts=[0, 0.75]), k=2, learners="stay")
    result = run_sweep(Scaling(buyers, values=[400, 4000], hold_k=True))
    assert result.runs().groupby("rounds")["regret"].max().to_dict() == {400: 50, 4000: 500} and not result.notes


def test_stay_joins_the_standings_only_by_name():
    assert "stay" not in Standings(Settings("bandit")).settings.learners
    assert Standings(Settings("bandit"), "smb,stay").settings.learners == ("smb", "stay")

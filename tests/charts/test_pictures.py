"""What the Plotly figures plot, against the results that they are given."""

import unicodedata

import numpy as np
import pytest
from scipy import stats

from smb_core import Scaling, Settings, Tuning, run_checks, run_experiment, run_sweep
from smb_core.charts import regret_chart, scaling_chart, switch_chart, tuning_chart
from smb_core.charts.checks import check_chart
from smb_core.games import new_game
from tests.stage.test_stage import straight_through

BANDIT = Settings("bandit", adversary="valley", k=8, rounds=2000, seeds=5, learners="smb,exp3")


def named(figure, name):
    return [trace for trace in figure.data if trace.name == name]


def test_regret_curves_and_bands():
    result = run_experiment(BANDIT)
    figure = regret_chart(result)
    bands = iter(trace for trace in figure.data if trace.fill)
    for place, measure in enumerate(("regret", "loss_regret", "movement")):
        for name, label in (("smb", "SMB"), ("exp3", "Exp3")):
            runs, line, band = result.learners[name].curves[measure], named(figure, label)[place], next(bands)
            reach = stats.t.ppf(0.975, 4) * stats.sem(runs)
            assert list(line.x) == list(range(0, 2001, 10))
            np.testing.assert_allclose(line.y[1:], runs.mean(axis=0))
            np.testing.assert_allclose(band.y[1:201], runs.mean(axis=0) + reach, atol=1e-9)
            np.testing.assert_allclose(band.y[-2:200:-1], runs.mean(axis=0) - reach, atol=1e-9)


def test_switch_rates_and_their_bound():
    figure = switch_chart(run_experiment(BANDIT.replace(seeds=1)))
    arms = straight_through(new_game(BANDIT), "exp3")[0]
    np.testing.assert_allclose(named(figure, "Exp3")[0].y, [np.mean(np.diff(arms >> d) != 0) for d in range(3)])
    assert list(figure.data[-1].y[1:-1]) == [1 / 2, 1 / 4, 1 / 8]


def test_each_extra_level_of_a_stretched_tree_halves_the_bound_on_switching():
    settings = Settings("bandit", k=4, rounds=4096, stretch=True, learners="smb", seeds=2)  # 16 leaves: two more levels
    (line,) = (trace for trace in switch_chart(run_experiment(settings)).data if trace.name == "Stretched bound")
    drawn = dict(zip(line.x, line.y, strict=True))
    assert [drawn[0], drawn[1]] == pytest.approx([1 / 8, 1 / 16])


def test_scaling_points():
    result = run_sweep(Scaling(BANDIT, values=[100, 400]))
    (line,) = named(scaling_chart(result, measure="movement"), "Exp3")
    expected = [run_experiment(BANDIT.replace(k="auto", rounds=t)).learners["exp3"].final("movement") for t in line.x]
    assert list(line.x) == [100, 400] and list(line.y) == pytest.approx([found.mean for found in expected])
    assert list(line.error_y.array) == pytest.approx([stats.t.ppf(0.975, 4) * found.stderr for found in expected])


def test_on_the_tuning_map_brighter_is_better_and_the_best_is_framed():
    plan = Tuning(BANDIT.replace(learners="smb"), [2, 8], [0.25, 1, 4])
    figure = tuning_chart(run_sweep(plan))
    heat = figure.data[0]
    regret = [
        [run_experiment(plan.settings.replace(k=k, eta_scale=s)).finals()["smb"].mean for k in plan.arms]
        for s in plan.scales
    ]
    assert np.array_equal(np.argsort(heat.z, axis=None), np.argsort(regret, axis=None))
    low, high = (sum(bytes.fromhex(heat.colorscale[end][1][1:])) for end in ((-1, 0) if heat.reversescale else (0, -1)))
    assert low > high
    (frame,) = named(figure, "Best found")
    assert (np.mean(frame.y[:4]), np.mean(frame.x[:4])) == pytest.approx(
        np.unravel_index(np.argmin(regret), np.shape(regret))
    )


@pytest.mark.parametrize(("scale", "noise"), [(1.001, True), (4, False)])
def test_a_tuning_gain_says_when_it_is_within_noise(scale, noise):
    plan = Tuning(Settings("continuum", rounds=4096, seeds=5, learners="smb"), [32], [scale])
    usual, other = plan.usual("smb"), plan.at["smb", 32, scale]
    spread = np.array([-2.0, -1, 0, 1, 2])
    finished = {usual.key: {"regret": list(100 + spread)}, other.key: {"regret": list(100 - 10 * (scale - 1) + spread)}}
    finished[plan.follow_up(finished)[0].key] = finished[other.key]
    assert ("within noise" in run_sweep(plan, finished=finished).tuning_gain("smb")) == noise


@pytest.mark.parametrize(("lead", "noise"), [(0.5, True), (30, False)])
def test_a_crossing_says_when_it_is_within_noise(lead, noise):
    plan, spread = Scaling(BANDIT, values=[100, 400]), np.array([-2.0, -1, 0, 1, 2])
    means = {("smb", 100): 50 + lead, ("exp3", 100): 50, ("smb", 400): 100, ("exp3", 400): 100 + lead}
    finished = {plan.at[place].key: {"regret": list(mean + spread)} for place, mean in means.items()}
    (sentence,) = run_sweep(plan, finished=finished).overtaking()
    assert sentence.startswith("SMB overtakes Exp3") and ("within noise" in sentence) == noise


def test_the_labs_marks_are_its_numbers():
    report = run_checks("eager-sampling", method="exact")
    bound, _, violated = check_chart(report, "switching").data
    assert list(bound.y) == [0.5, 0.25]
    assert list(violated.y) == pytest.approx(report.evidence.means["switch"].values.max(axis=0))


def test_error_bars_are_students_intervals():
    bandit = run_experiment(BANDIT)
    (rates,) = named(switch_chart(bandit), "SMB")
    np.testing.assert_allclose(
        rates.error_y.array, stats.t.ppf(0.975, 4) * stats.sem(bandit.learners["smb"].switch_rate)
    )


@pytest.mark.parametrize(
    ("game", "over"), [("bandit", "rounds"), ("bandit", "k"), ("pricing", "patience"), ("continuum", "lipschitz")]
)
def test_a_reference_line_has_the_slope_on_its_label(game, over):
    figure = scaling_chart(run_sweep(Scaling(Settings(game, rounds=500, seeds=2, learners="smb"), over, [8, 64])))
    assert figure.layout.annotations
    for line, note in zip(figure.data[1:], figure.layout.annotations, strict=True):
        label = note.text.removeprefix("slope ")
        slope = unicodedata.numeric(label[-1]) * (-1 if label[0] == "−" else 1)
        assert np.diff(np.log(line.y)) / np.diff(np.log(line.x)) == pytest.approx(slope)
        assert (10**note.x, 10**note.y) == pytest.approx((line.x[-1], line.y[-1]))


def test_the_labs_gauges_set_the_measure_against_the_bound():
    report = run_checks(games=200, rounds=100, k=4)
    (found,), (bound, measured) = report.checks["second_moment"].comparisons, check_chart(report, "second_moment").data
    assert (bound.y, bound.x, measured.y, measured.x) == (("Bound",), (2 * 4 * 2,), ("Measured",), (found.measured,))
    reach = measured.x[0] - measured.error_x.arrayminus[0], measured.x[0] + measured.error_x.array[0]
    assert reach == pytest.approx((found.low, found.high))


def test_the_labs_tree_shows_each_subtree_in_its_place():
    report = run_checks("no-rebalancing", method="exact")
    leaves, halves, _ = (trace for trace in check_chart(report, "inverse_weight").data if trace.type == "scatter")
    assert (list(leaves.x), list(halves.x)) == ([0, 1, 2, 3], [0.5, 2.5])
    measured = [found.measured for found in report.checks["inverse_weight"].comparisons]
    assert list(map(float, leaves.text + halves.text)) == pytest.approx(measured, abs=0.005)
    assert [hover.split(":")[0] for hover in check_chart(report, "inverse_weight").data[0].hovertext] == [
        f"arm {arm}" for arm in range(4)
    ]

"""The Lab's picture, as the server sends it."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import ttest_1samp

from smb_core import LossTable, Settings, run_experiment, split_regret
from smb_core.stage.cache import Cache
from smb_core.stage.proof_picture import ProofPicture, still_proof
from smb_core.support.formatting import amount, with_error
from tests import payload_types
from tests.helpers import unpacked
from tests.ui.test_answers import ask

VALLEY = Settings("bandit", adversary="valley", k=8, rounds=4000, seeds=3, learners="exp3")


def proof(settings=VALLEY, **given):
    return ask(settings, page="proof", **given)


def still(settings):
    return still_proof(settings, Cache(), lambda share: None)


def test_it_shows_the_librarys_split_at_every_moment():
    said, split = proof(), split_regret(VALLEY)
    picture = said["picture"]
    assert not payload_types.faults(picture, ProofPicture) and said["toolbar"]["pin"] is None
    for row in (*picture["parts"], picture["regret"]):
        np.testing.assert_array_equal(unpacked(row["mean"]), split.curves[row["name"]].mean(axis=0))
        np.testing.assert_array_equal(unpacked(row["bound"]), split.bounds[row["name"]])
    middle, last = picture["moments"][99], picture["moments"][-1]
    assert last["values"] == [with_error(found) for found in (*split.parts.values(), split.regret)]
    assert last["sentence"] == split.verdict
    variance, bound = split.curves["variance"][:, 99].mean(), 2 * VALLEY.smb_eta * 2000 * 8 * 3
    assert middle["limits"][2] == f"{variance / bound:.0%} of {amount(bound)}"
    assert f"variance ({variance / bound:.0%})" in middle["sentence"]


@pytest.mark.parametrize("seeds", [1, 3])
def test_the_rest_is_called_noise_just_when_its_interval_holds_0(seeds):
    settings = VALLEY.replace(seeds=seeds)
    runs = split_regret(settings).curves["rest"]
    is_noise = ttest_1samp(runs, 0).pvalue >= 0.05 if seeds > 1 else np.zeros(runs.shape[1], bool)
    said = [moment["limits"][4] for moment in proof(settings)["picture"]["moments"]]
    assert said == ["0 within noise" if noise else "at most 0 on average" for noise in is_noise]


def test_each_stop_of_eta_is_the_experiment_there_and_the_least_are_marked():
    rates = proof(VALLEY.replace(eta_scale=2))["picture"]["rates"]
    scales = [stop for stop in rates["stops"] if stop * VALLEY.paper_eta <= 1 / 8]
    results = [run_experiment(VALLEY.replace(learners="smb", eta_scale=scale)) for scale in scales]
    regrets = [result.finals()["smb"].mean for result in results]
    np.testing.assert_allclose(unpacked(rates["means"]["regret"]), regrets)
    assert scales[-1] < rates["stallsAbove"] < 2 * scales[-1]
    assert rates["leastRegret"]["scale"] == scales[np.argmin(regrets)]
    assert f"measured regret at {scales[np.argmin(regrets)]:g}×" in rates["sentence"]

    def bound(scale):
        return VALLEY.rules.smb_bounds(VALLEY.replace(eta_scale=scale), np.array([4000]))["regret"][0]

    least = minimize_scalar(bound, bounds=(0.01, 10)).x
    assert rates["leastBound"]["scale"] == pytest.approx(least, rel=1e-3) and f"{least:.2f}×" in rates["sentence"]
    np.testing.assert_allclose(unpacked(rates["bound"])[::50], [*map(bound, unpacked(rates["boundScales"])[::50])])


def test_a_least_regret_that_is_only_noise_is_said_to_be():
    flat = still(Settings("bandit", adversary="needle", gap=0.01, k=8, rounds=300, seeds=3, move_cost=0))
    assert "within noise" in flat["rates"]["sentence"]


@pytest.mark.parametrize("settings", [VALLEY, Settings(data=LossTable([[0, 1], [1, 0]], starts=[0, 0.7]), rounds=4000)])
def test_a_preview_is_the_first_run_at_the_clock_and_keeps_the_rates_only_while_they_hold(settings):
    settings = settings.replace(seed=28)
    rates, position = proof(settings)["picture"]["rates"], {"time": 1999, "of": 4000, "zoom": "run", "anchor": 0}
    preview = proof(settings, draft={"eta_scale": 4}, position=position)["picture"]
    first_run = split_regret(settings.replace(eta_scale=4)).curves["regret"][0]
    assert preview["preview"] and (preview["scale"], preview["rates"]) == (4, rates)
    assert [(one["index"], one["values"][-1]) for one in preview["moments"]] == [(99, amount(first_run[99]))]
    assert proof(settings, draft={"move_cost": 2}, position=position)["picture"]["rates"] is None
    assert not proof(settings, draft={"eta_scale": 1}, position=position)["picture"]["preview"]  # all runs are at hand


@pytest.mark.parametrize(
    "settings",
    [
        VALLEY.replace(k=6, move_cost=2),
        VALLEY.replace(metric="unit", stretch=True),
        VALLEY.replace(move_cost=0, rounds=1),
        Settings("map", k=12, rounds=500, seeds=1),
    ],
)
def test_each_printed_bound_is_its_formula(settings):
    picture, tree = still(settings), settings.tree
    symbols = {"T": settings.rounds, "k": tree.leaves, "D": tree.depth, "η": settings.smb_eta}
    symbols |= {"H": tree.depth, "V": sum(tree.scaled_counts)}
    for row in picture["parts"]:
        formula = row["boundFormula"].replace("ln k", "log(k)").replace("2^{H+1}", "2**(H+1)").replace("·", "")
        for symbol, value in symbols.items():
            formula = formula.replace(symbol, f"({value})")
        for digit in ")0123456789":
            formula = formula.replace(f"{digit}(", f"{digit}*(")
        assert eval(formula, {"log": math.log}) == pytest.approx(unpacked(row["bound"])[-1], rel=0.003)


def test_it_says_when_the_best_arm_is_not_the_only_one():
    assert "2 arms tie for best" in still(Settings(data=LossTable([1, 0, 0]), rounds=50))["caption"]
    assert still(Settings(data=LossTable([1, 0], ["a", "b"]), rounds=50))["caption"].endswith("best fixed arm, b.")


def test_another_game_is_turned_to_the_bandit_game_and_a_reacting_adversary_is_refused():
    said = proof(Settings("continuum", rounds=100), commit={})
    assert (said["gameInstead"], said["picture"], said["error"]) == ("bandit", None, None)
    said = proof(VALLEY.replace(adversary="chase"))
    assert (said["gameInstead"], said["picture"]) == (None, None) and "fixed in advance" in said["error"]

"""A sweep's sentences and tables, from cells whose numbers are set by hand."""

import pytest

from smb_core import InputError, LossTable, Scaling, Settings, Standings, Tuning, run_sweep
from smb_core.charts import scaling_chart, tuning_chart
from smb_core.sweeps.result import SweepResult

PAIR = Settings("bandit", learners="smb,exp3", seeds=5)


def runs(mean):
    """Five, with a standard error of √½. So the mean is ± 1.96, and the gap between two such means is ± 2.31."""
    return [mean + offset for offset in (-2, -1, 0, 1, 2)]


def result_of(plan, regret, fresh=None):
    """`regret` is a function of a cell's position in the plan, and `fresh` has each learner's on fresh seeds."""
    finished = {cell.key: {"regret": runs(regret(*position))} for position, cell in plan.at.items()}
    for cell in plan.follow_up(finished):
        finished[cell.key] = {"regret": runs(fresh[cell.learner])}
    return SweepResult(plan, finished)


def texts(rows):
    return [list(row.values()) for row in rows]


@pytest.fixture(scope="module")
def powers():
    plan = Scaling(PAIR, values=[100, 10_000, 1_000_000])
    return result_of(plan, lambda name, rounds: 20 * rounds**0.5 if name == "smb" else rounds)


def test_scaling_quotes_the_last_point_and_the_crossing(powers):
    assert powers.verdict() == (
        "At T = 1,000,000: SMB is ahead of Exp3 by 980,000 ± 2.31: regret 20,000 against 1,000,000."
    )
    assert powers.overtaking() == ["SMB overtakes Exp3 near T = 400."]


def test_scaling_counts_the_points_that_it_cannot_draw_and_one_point_has_no_slopes(powers):
    assert powers.plan.left_out(powers.finished) == [] and len(scaling_chart(powers).layout.annotations) == 4
    result = result_of(powers.plan, lambda name, rounds: 30 if (name, rounds) == ("smb", 100) else -rounds)
    count, why = result.plan.left_out(result.finished)
    assert "leaves out 5 of the 6 points" in count and "beats every fixed arm" in why
    assert not scaling_chart(result).layout.annotations


def test_over_flat_curves_a_slope_is_dropped_if_its_label_would_cover_another(powers):
    flat = scaling_chart(result_of(powers.plan, lambda name, rounds: 30))
    assert [label.text for label in flat.layout.annotations] == ["slope ½"]


def test_scaling_tabulates_each_point_with_its_k(powers):
    rows = powers.plan.point_rows(powers.finished)
    assert list(rows[0]) == ["Horizon T", "k", "SMB", "Exp3"]
    assert texts(rows) == [
        ["100", "4", "200 ± 1.96", "100 ± 1.96"],
        ["10,000", "16", "2,000 ± 1.96", "10,000 ± 1.96"],
        ["1,000,000", "128", "20,000 ± 1.96", "1,000,000 ± 1.96"],
    ]
    assert [row["k"] for row in powers.rows()[::10]] == [4, 16, 128]


def test_scaling_says_and_draws_which_k_it_plays(powers):
    assert "k follows the paper's rule, from 4 at T = 100 to 128 at T = 1,000,000." in repr(powers)
    assert scaling_chart(powers).layout.xaxis.ticktext == ("100<br>k=4", "10k<br>k=16", "1M<br>k=128")
    falling = Scaling(Settings(rounds=4096), "patience", [1, 64])
    assert falling.changes_of_k() == ["k follows the paper's rule, from 16 at τ̄ = 1 to 4 at τ̄ = 64."]
    level = Scaling(PAIR.replace(k=64), values=[500, 512])
    assert level.changes_of_k() == ["k follows the paper's rule, which gives 8 at every point."]


@pytest.mark.parametrize(
    "plan",
    [
        Scaling(PAIR, values=[100, 900], hold_k=True),
        Scaling(PAIR, "k", [4, 8]),
        Scaling(Settings(data=LossTable([[0, 1, 1]]), seeds=5), values=[100, 900]),
    ],
)
def test_a_k_that_follows_no_rule_is_not_said_to(plan):
    result = result_of(plan, lambda name, value: value)
    assert "k follows" not in repr(result) and "k" not in plan.point_rows(result.finished)[0]
    assert "k=" not in "".join(scaling_chart(result).layout.xaxis.ticktext)


def test_the_exponents_table_keeps_its_numbers_apart():
    # In powers of ten the points are (2, 2), (3, 4) and (4, 5). The slope's error is 1/√12, and t is 12.71.
    regrets = {10: -5, 100: 100, 1000: 10_000, 10_000: 100_000}
    result = result_of(Scaling(PAIR.replace(learners="smb"), values=regrets), lambda name, rounds: regrets[rounds])
    assert result.digest()[1] == [
        {"Learner": "SMB", "Exponent": "1.50 ± 3.67", "Last slope": "1.00", "Points": "3 of 4"}
    ]


def test_a_scaling_report_follows_the_chosen_measure():
    plan = Scaling(PAIR, values=[100, 10_000])
    finished = {
        cell.key: {"regret": runs(rounds), "movement": runs(1000 if name == "smb" else rounds / 2)}
        for (name, rounds), cell in plan.at.items()
    }
    result = SweepResult(plan, finished)
    assert result.verdict("movement").endswith("movement 1,000 against 5,000.")
    assert result.overtaking("movement") == ["SMB overtakes Exp3 near T = 2,000."] and not result.overtaking()
    assert [row["Exponent"] for row in plan.summary_rows(finished, "movement")] == ["0.00", "1.00"]


def tuned(game, regrets):
    """SMB's usual cell is k = 16 at 1× η. Cells that are not named have regret 900."""
    plan = Tuning(Settings(game, rounds=2000, seeds=5, learners="smb,exp3"), [4], [2])
    return result_of(plan, lambda *position: regrets.get(position, 900), fresh={"smb": 200, "exp3": 450})


def test_tuning_keeps_the_usual_the_best_and_the_fresh_regret_apart():
    result = tuned("continuum", {("smb", 16, 1): 300, ("smb", 4, 2): 100, ("exp3", 16, 1): 400})
    assert result.digest()[1][0] == {
        "Learner": "SMB",
        "Usual choice": "k = 16, 1× η",
        "Its regret": "300 ± 1.96",
        "Best found": "k = 4, 2× η",
        "On the grid": "100 ± 1.96",
        "On fresh seeds": "200 ± 1.96",
    }
    assert result.verdict() == "After tuning: SMB is ahead of Exp3 by 250 ± 2.31: regret 200 against 450."
    assert result.tuning_gain("smb") == (
        "SMB has regret 300 at its usual k and η, and 200 on fresh seeds at k = 4 and 2× η."
    )
    assert result.tuning_gain("exp3") == "Exp3 has regret 400 at its usual k and η, and no other cell did better."


def test_tuning_quotes_only_the_usual_k_where_another_is_another_game():
    result = tuned("bandit", {("smb", 16, 1): 300, ("smb", 16, 2): 250, ("smb", 4, 2): 100, ("exp3", 16, 1): 400})
    assert result.tuning_gain("smb") == (
        "SMB has regret 300 at its usual k and η, and 250 at 2× η. Its lowest cell, at k = 4, belongs to another game."
    )
    assert result.verdict() == (
        "Another k is another game, so compare them at k = 16, each with its best η: "
        "SMB is ahead of Exp3 by 150 ± 2.31: regret 250 against 400."
    )


def test_standings_count_the_wins_and_quote_the_mildest_worst_preset():
    plan = Standings(PAIR, "smb,exp3,ucb2")
    regrets = {("smb", "needle"): 10, ("smb", "drift"): 21, ("smb", "switch"): 70, ("ucb2", "trap"): 5000}
    usual = {"smb": 40, "exp3": 120, "ucb2": 20}
    result, total = result_of(plan, lambda *at: regrets.get(at, usual[at[0]])), len(plan.adversaries)
    assert result.verdict() == (
        f"UCB2 is best, or within noise of it, against {total - 2} of {total} adversaries, and SMB against 3. "
        "The mildest worst preset is SMB's 70."
    )
    rows = {label: others for label, *others in texts(result.digest()[1])}
    assert rows["Needle"] == ["★ 10", "120", "20"] and rows["Drifting optimum"] == ["≈ 21", "120", "≈ 20"]
    assert rows["Worst preset"] == ["★ 70", "120", "5,000"]
    assert [one.behind for one in result.standings()["equal"].values()] == pytest.approx([0.2, 1, 0])


def test_tied_standings_name_everyone():
    plan = Standings(PAIR, "smb,exp3,ucb2")
    usual, total = {"smb": 90, "exp3": 21, "ucb2": 20}, len(plan.adversaries)
    assert result_of(plan, lambda name, adversary: usual[name]).verdict() == (
        f"Exp3 and UCB2 are each best, or within noise of it, against {total} of {total} adversaries, and SMB against "
        "none. For the mildest worst preset, UCB2's 20 and Exp3's 21 tie within noise."
    )


def test_a_noisy_learner_does_not_tie_for_best_from_behind_one_that_is_beaten():
    plan = Standings(Settings("bandit", rounds=100, seeds=3), "smb,exp3,ucb2")
    regrets = {"ucb2": [0, 0, 0], "exp3": [99, 100, 101], "smb": [0, 500, 1000]}
    result = run_sweep(plan, finished={cell.key: {"regret": regrets[cell.learner]} for cell in plan.cells})
    assert [name for name, standing in result.standings()["needle"].items() if standing.leads] == ["ucb2"]
    assert "only 3 seeds" in result.notes[0]


def test_a_learner_that_is_broken_on_purpose_is_never_named_best():
    usual = {"smb": 50, "exp3": 90, "smb-no-rebalancing": 10}
    result = result_of(Standings(PAIR, list(usual)), lambda name, adversary: usual[name])
    assert result.verdict() == (
        "SMB is best, or within noise of it, against 8 of 8 adversaries. The mildest worst preset is SMB's 50."
    )
    assert {tuple(row[1:]) for row in texts(result.digest()[1])} == {("★ 50", "90", "10")}
    assert [one["leads"] for one in result.to_dict()["worst_cases"].values()] == [True, False, False]
    assert result.notes[0].startswith("No rebalancing is broken on purpose")
    alone = result_of(Standings(PAIR, "smb-no-rebalancing"), lambda name, adversary: 10)
    assert "none is named best" in alone.verdict() and texts(alone.digest()[1])[0] == ["Two distant valleys", "10"]


def test_an_unfinished_sweep_counts_its_cells(powers):
    some = SweepResult(powers.plan, {cell.key: powers.finished[cell.key] for cell in powers.plan.cells[:2]})
    assert repr(some) == "A sweep with 2 of 6 cells finished."


def test_notes_count_the_stalled_points_and_the_rows():
    assert Scaling(PAIR.replace(eta=0.1), "k", [4, 8, 16]).notes({}) == [
        "At 1 of SMB's 3 points, η is above 1/k, so every round is truncated and SMB never learns."
    ]
    assert "η is too large for the map's tree" in Scaling(Settings("map", eta=1), values=[100]).notes({})[0]
    year = Settings(data=LossTable([[0, 1]] * 365))
    assert Scaling(year, values=[100, 1000]).notes({}) == [
        "The data has 365 rows; longer horizons cycle through it.",
        "Horizons under 365 play only the data's first rows.",
    ]
    assert Scaling(year, values=[365]).notes({}) == []


def test_a_result_has_nothing_to_say_of_another_kind_of_plan(powers):
    grid = tuned("continuum", {})
    assert powers.tuned() == powers.standings() == grid.fits() == {} and grid.crossings() == grid.overtaking() == []
    for chart, result in ((scaling_chart, grid), (tuning_chart, powers)):
        with pytest.raises(InputError, match="takes the result of a"):
            chart(result)

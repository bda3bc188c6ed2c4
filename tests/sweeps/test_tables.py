"""What a sweep's tables show, from cells whose numbers are set by hand."""

import pytest

from smb_core import Settings, Standings, Tuning


def test_a_standing_runs_from_0_for_the_best_to_1_for_the_worst():
    regrets = {"smb": 20.0, "exp3": 50.0, "ucb2": 10.0}
    plan = Standings(Settings("bandit", seeds=1), list(regrets))
    row = plan.table({cell.key: {"regret": [regrets[cell.learner]]} for cell in plan.cells})["needle"]
    assert {name: one.behind for name, one in row.items()} == pytest.approx({"smb": 0.25, "exp3": 1, "ucb2": 0})


def test_the_tuning_table_keeps_its_three_regrets_apart():
    plan = Tuning(Settings("bandit", seeds=1, learners="smb"), [64], [2])
    finished = {plan.usual("smb").key: {"regret": [300]}, plan.at["smb", 64, 2].key: {"regret": [100]}}
    finished[plan.follow_up(finished)[0].key] = {"regret": [200]}
    (row,) = plan.summary_rows(finished)
    assert [row[column] for column in ("Its regret", "On the map", "On fresh seeds")] == ["300", "100", "200"]

"""Sweeps of every kind that release a95d647 left half finished, each with its last cell cut short."""

import pytest

from smb_core import Scaling, Settings, Standings, Tuning, load_experiment, run_sweep
from smb_core.files.sweep_file import load_finished
from tests.helpers import ROOT

STORED = ROOT / "tests" / "stored" / "a95d647"
SMALL = {"rounds": 900, "seeds": 2, "learners": "smb,tracker"}


def saved(name):
    return load_experiment(STORED / f"{name}.toml").replace(**SMALL)


PLANS = {
    "k": lambda: Scaling(Settings("bandit", feedback="coin", move_cost=2, **SMALL), "k", [4, 8]),
    "patience": lambda: Scaling(Settings("pricing", **SMALL), "patience", [1, 4]),
    "lipschitz": lambda: Scaling(Settings("continuum", **SMALL), "lipschitz", [1, 4]),
    "places": lambda: Scaling(saved("distances"), values=[300, 900]),
    "buyers": lambda: Scaling(saved("buyers"), values=[300, 900]),
    "tuning": lambda: Tuning(Settings("bandit", **SMALL), [4], [0.5]),
    "map-standings": lambda: Standings(Settings("map", k=8, **SMALL), "smb,tracker"),
    "moving-standings": lambda: Standings(Settings("bandit", **SMALL), "smb,tracker", against="moving"),
}


@pytest.mark.parametrize("name", PLANS)
def test_a_half_finished_sweep_resumes_with_all_its_whole_cells(name):
    plan, path = PLANS[name](), STORED / f"sweep-{name}.csv"
    finished, fresh = load_finished(plan, path), run_sweep(plan).finished
    runs = len(path.read_text().splitlines()) - 1
    assert 0 < len(finished) == runs // 2 < len(fresh)
    for key, measures in finished.items():
        for measure, values in measures.items():
            assert values == pytest.approx(fresh[key][measure], rel=1e-9)
    assert run_sweep(plan, finished=finished).finished.keys() == fresh.keys()

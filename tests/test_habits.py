"""What a user of NumPy, pandas and notebooks does without thinking."""

import io
import pickle

import nbformat
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient

from smb_core import (
    SMB,
    BuyerTable,
    InputError,
    LossTable,
    Scaling,
    Settings,
    read_buyers,
    read_losses,
    run_checks,
    run_experiment,
    run_sweep,
)
from smb_core.adversaries import valleys
from smb_core.adversaries.base import Adversary
from smb_core.adversaries.sequence import LossSequence, in_equal_phases
from smb_core.games import GAMES
from tests.helpers import ROOT


def test_data_frames_keep_their_names():
    frame = pd.DataFrame({"left": [0.1, 0.2], "right": [True, False]}, index=pd.date_range("2024-01-01", periods=2))
    assert LossTable(frame).arm_names == ("left", "right")
    assert LossTable(pd.DataFrame(np.eye(2))) == LossTable(np.eye(2))
    with pytest.raises(InputError, match="column 'index' is not"):
        LossTable(frame.reset_index())
    buyers = BuyerTable(pd.DataFrame({"Patience": [3, 0], "who": ["a", "b"], "Value": [0.5, 0.9]}))
    assert buyers == BuyerTable([0.5, 0.9], [3, 0])
    with pytest.raises(InputError, match="No column is named 'value'"):
        BuyerTable(frame)


def test_a_series_says_how_it_was_read():
    with pytest.warns(UserWarning, match="one round of 2 arms"):
        table = LossTable(pd.Series({"a": 0.1, "b": 0.2}))
    assert table.arm_names == ("a", "b") and "Series" in run_experiment(Settings(data=table)).notes[-1]


def test_readers_take_open_files(tmp_path):
    (path := tmp_path / "é.csv").write_text("ä,b\n0.1,0.2\n", encoding="utf-8")
    for mode, encoding in (("rb", None), ("r", "utf-8")):
        with path.open(mode, encoding=encoding) as file:
            assert read_losses(file) == read_losses(path)
    assert read_buyers(io.StringIO("value\n0.5\n")).values.tolist() == [0.5]
    for source in (file, 3):
        with pytest.raises(InputError, match="open file"):
            read_losses(source)


def test_numpy_scalars_generators_and_computed_horizons():
    given = Settings("bandit", k=np.array(8), stretch=np.array(True), rounds=np.geomspace(100, 1000, 3)[1])
    assert given == Settings("bandit", k=8, stretch=True, rounds=316)
    assert Scaling(given, values=np.geomspace(100, 1000, 3).tolist()).values == [100, 316, 1000]
    assert Scaling(given, "k", np.geomspace(2, 64, 6)).values == [2, 4, 8, 16, 32, 64]
    rng = np.random.default_rng(0)
    assert Settings(seed=rng) == Settings(seed=np.random.default_rng(0)) != Settings(seed=rng)
    one, other = (SMB(4, 0.1, seed=np.random.default_rng(1)) for _ in range(2))
    for _ in range(20):
        assert one.select() == other.select()
        one.update(np.True_)
        other.update(np.array(1.0))
    assert np.array_equal(one.probabilities, other.probabilities)


@pytest.mark.parametrize("copy", [lambda table: table, lambda table: pickle.loads(pickle.dumps(table))])
def test_tables_cannot_change_behind_their_digest(copy):
    source = np.full((2, 2), 0.5)
    losses, buyers = copy(LossTable(source)), copy(BuyerTable(source[0], [1, 2]))
    source[:] = 0
    assert losses.losses.min() == buyers.values.min() == 0.5
    for array in (losses.losses, buyers.values, buyers.patience):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True
    with pytest.raises(AttributeError, match="cannot be changed"):
        losses.losses = source


@pytest.mark.parametrize(
    ("game", "build", "message"),
    [
        (
            "bandit",
            lambda k, rounds, rng: in_equal_phases(np.zeros(4), rounds, 0, rng),
            "n × 16 mean losses; got 1 × 4",
        ),
        ("bandit", lambda k, rounds, rng: in_equal_phases(np.full(k, np.nan), rounds, 0, rng), "got nan"),
        ("bandit", lambda k, rounds, rng: in_equal_phases(np.full(k, 2), rounds, 0, rng), "from 0 to 1; got 2"),
        ("bandit", lambda k, rounds, rng: in_equal_phases(np.zeros(k), 5, 0, rng), "50 phases; got 5"),
        (
            "bandit",
            lambda k, rounds, rng: LossSequence(np.zeros((1, k)), np.ones(rounds, int), np.zeros(rounds)),
            "phases",
        ),
        ("bandit", lambda k, rounds, rng: np.zeros((rounds, k)), "a LossSequence"),
        ("continuum", lambda lipschitz: valleys.fixed([np.nan], [0], lipschitz), "got nan"),
        ("pricing", lambda days, rng: (np.zeros(3), True), "50 values; got 3"),
        ("pricing", lambda days, rng: (np.full(days, np.nan), True), "got nan"),
        ("pricing", lambda days, rng: (np.zeros(days), np.ones(2)), "flags for waiting"),
    ],
)
def test_what_an_adversary_builds_is_checked(monkeypatch, game, build, message):
    monkeypatch.setitem(GAMES[game].catalogue, "mine", Adversary("mine", "Mine", "", (), build))
    with pytest.raises(InputError, match=f"adversary 'mine' must give .*{message}"):
        run_experiment(Settings(game, adversary="mine", rounds=50))


def test_results_show_themselves_briefly_and_as_text():
    settings = Settings(data=LossTable([[0, 1]], ["<b>a</b>", "b"]), rounds=300, seeds=2)
    result = run_experiment(settings)
    assert result.verdict in repr(result) and "&lt;b&gt;a" in result._repr_html_() and "<b>" not in result._repr_html_()
    for found in (
        result,
        result.learners,
        run_sweep(Scaling(settings, values=[100, 200, 400])),
        run_checks(method="exact"),
    ):
        assert len(repr(found)) < 2500


def test_the_example_notebook_runs():
    notebook = nbformat.read(ROOT / "examples" / "own_learner.ipynb", 4)
    NotebookClient(notebook, timeout=300).execute()
    table, stage, _ = (cell.outputs[0].data["text/html"] for cell in notebook.cells if cell.cell_type == "code")
    assert "commit is ahead of SMB" in table and "srcdoc" in stage and "http://" not in stage

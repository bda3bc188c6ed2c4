import csv
import json
import os
import signal
import socket
import subprocess
import sys
import time

import pandas as pd
import pytest

from smb_core import Scaling, Settings, run_experiment, run_sweep
from smb_core.cli import main
from smb_core.games import GAMES

SWEEP = "sweep bandit --values 100,1000,5000 --seeds 3"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "losses.csv").write_text("a,b,c\n2,4,9\n6,10,9\n")
    (tmp_path / "buyers.csv").write_text("value,patience\n$30,2\n$10,0\n$25,1\n")

    def run(command, expected=0):
        assert main(command.split()) == expected
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in command and expected < 2 else (out, err)

    return run


@pytest.mark.parametrize("game", GAMES)
def test_json_has_the_fixed_shape_and_the_librarys_numbers(run, game):
    found = run(f"{game} --k 8 --rounds 2000 --eta 0.01 --seeds 3 --seed 5 --learners smb,exp3 --json")
    settings = Settings(game, k=8, rounds=2000, eta=0.01, seeds=3, seed=5, learners=["smb", "exp3"])
    assert found == run_experiment(settings).to_dict()
    assert {"k": 8, "rounds": 2000, "eta": 0.01}.items() <= found["settings"].items()
    assert found["benchmark"].keys() == {"action", "total", "moving_total"}
    smb = found["results"]["smb"]
    assert smb["regret"].keys() == smb["movement"].keys() == {"mean", "stderr"}
    assert len(smb["switch_rate"]) == (settings.tree.depth if settings.tree.uneven else 3)
    if not settings.rules.sells:
        assert smb["regret"]["mean"] == pytest.approx(smb["loss_regret"]["mean"] + smb["movement"]["mean"])


def test_own_files(run):
    found = run("bandit --losses losses.csv --rewards --rescale --json")
    assert found["benchmark"] == {"action": 2, "total": 0.25, "moving_total": 0.25}
    found = run("pricing --buyers buyers.csv --max-price 40 --rounds 6 --json")
    assert found["benchmark"] == {"action": 25, "total": 100, "moving_total": 100}
    assert (found["settings"]["patience"], found["settings"]["cycled"]) == (2, True)
    assert "Best fixed price: $25.00" in run("pricing --buyers buyers.csv --max-price 40")[0]


def test_a_saved_experiment_carries_its_data(run, tmp_path):
    first = run("bandit --losses losses.csv --rescale --rounds 99 --save e.toml --csv out.csv --json")
    (tmp_path / "losses.csv").unlink()
    assert run("run e.toml --json") == first
    assert pd.read_csv("out.csv")["regret"][0] == pytest.approx(first["results"]["smb"]["regret"]["mean"])


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("bandit --k 1", "k must be a whole number from 2 to 65,536"),
        ("bandit --eta nan", "eta must be"),
        ("bandit --eta -1", "eta must be"),
        ("pricing --patience x", "patience must be"),
        ("pricing --adversary needle", "one of uniform"),
        ("continuum --lipschitz 0", "lipschitz must be"),
        ("bandit --learners smb,ucb", "learners must be"),
        ("bandit --gap 0.1", "'gap' is not a setting"),
        ("bandit --rounds 5e7 --seeds 1000", "the limit is"),
        ("bandit --rewards", "--rewards goes with --losses"),
        ("bandit --losses nowhere.csv", "Cannot read 'nowhere.csv'"),
        ("bandit --losses losses.csv", "--rescale"),
        ("bandit --losses losses.csv --rescale --adversary needle", "not both"),
        ("bandit --losses losses.csv --rescale --csv losses.csv", "already reads"),
        ("bandit --save no/such/folder.toml", "Cannot write"),
        ("pricing --buyers buyers.csv --max-price 40 --patience 1", "Row 2, column 2"),
        ("run losses.csv", "not a saved experiment"),
        ("check --variant lazy", "variant must be"),
        ("check --method exact --k 4", "k goes with"),
        ("sweep bandit --over patience", "over must be"),
        ("sweep bandit --rounds 100", "The sweep varies rounds"),
        ("sweep bandit --out losses.csv", "something other than this sweep"),
        ("--port 70000", "port must be"),
        ("dance", "invalid choice"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, command, words):
    out, err = run(command, 2)
    assert out == ""
    assert words in err
    assert err.count("\n") == 1


def test_a_busy_port_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert f"port {port}" in run(f"--port {port} --no-browser", 2)[1]


@pytest.mark.parametrize("command", ["", "bandit", "pricing", "continuum", "check", "run", "sweep pricing"])
def test_help(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*command.split(), "--help"])
    assert "usage: smb-explorer" in capsys.readouterr().out


def test_check_exits_1_for_a_wrong_variant(run):
    assert "All 14 claims hold" in run("check --method exact")[0]
    found = run("check --variant eager-sampling --games 300 --json", 1)
    assert (found["passed"], found["checks"]["switching"]["verdict"]) == (False, "violated")


def test_sweep_writes_tidy_csv_and_reuses_it(run, tmp_path):
    first = run(f"{SWEEP} --out s.csv --json")
    expected = run_sweep(Scaling(Settings("bandit", seeds=3), values=[100, 1000, 5000])).runs()
    pd.testing.assert_frame_equal(pd.read_csv("s.csv"), expected)
    whole = (tmp_path / "s.csv").read_text()
    (tmp_path / "s.csv").write_text("".join(whole.splitlines(keepends=True)[:8]))  # two cells and part of a third
    assert "Resuming with 2 finished cells" in run(f"{SWEEP} --out s.csv")[1]
    assert (tmp_path / "s.csv").read_text() == whole
    assert run(f"{SWEEP} --out s.csv --json") == first
    run(f"{SWEEP} --seed 1 --out s.csv", 2)
    assert (tmp_path / "s.csv").read_text() == whole


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_an_interrupted_sweep_keeps_its_finished_cells(tmp_path):
    out = tmp_path / "s.csv"
    command = f"-m smb_core.cli sweep bandit --values 100,50000000 --seeds 40 --learners smb --out {out}"
    process = subprocess.Popen(
        [sys.executable, *command.split()],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # background jobs inherit "ignore"
    )
    while not out.exists() and process.poll() is None:
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode == 130
    assert pd.read_csv(out)["rounds"].tolist() == [100] * 40


def test_a_dask_cluster_gives_the_threads_results(run):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster:
        for sweep in (SWEEP, "sweep pricing --over tuning --values 4 --scales 2 --rounds 2000"):
            assert run(f"{sweep} --scheduler {cluster.scheduler_address} --json") == run(f"{sweep} --json")


@pytest.mark.skipif(sys.platform == "win32", reason="uses a shell script as the browser")
def test_the_app_announces_its_address_and_opens_it_in_the_browser(tmp_path):
    opened, browser = tmp_path / "opened", tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > {opened}.part && mv {opened}.part {opened}\n')
    browser.chmod(0o755)
    command = [sys.executable, "-m", "smb_core.cli"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=os.environ | {"BROWSER": str(browser)}
    ) as app:
        try:
            address = app.stdout.readline().split()[-1]
            for _ in range(600):
                if not opened.exists():
                    time.sleep(0.05)
        finally:
            app.kill()
    assert address.startswith("http://127.0.0.1:")
    assert opened.read_text().strip() == address


def test_a_scheduler_that_never_answers_is_given_up_on(run, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("smb_core.cli.executor._CONNECT_SECONDS", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert "No Dask scheduler answers" in run(f"{SWEEP} --scheduler {address}", 2)[1]


def test_the_csv_holds_the_best_arm_and_its_total(tmp_path):
    (tmp_path / "losses.csv").write_text("a,b,c\n0.9,0.8,0.25\n0.7,0.6,0.5\n")
    assert main(["bandit", "--losses", str(tmp_path / "losses.csv"), "--csv", str(tmp_path / "out.csv")]) == 0
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["best_action"], float(row["best_total"])) for row in rows] == [("c", 0.75)] * 3

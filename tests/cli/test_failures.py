"""The command when its surroundings fail it, and what we assume of other software."""

import codecs
import errno
import json
import os
import re
import subprocess
import sys
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from starlette.datastructures import Headers

from smb_core import (
    InputError,
    LossTable,
    Scaling,
    Settings,
    experiment_to_toml,
    load_experiment,
    run_experiment,
    run_sweep,
    theory,
)
from smb_core.cli import experiment, main
from smb_core.cli.console import spell_out_what_cannot_be_encoded
from smb_core.files.source import check_writable, write_whole
from smb_core.files.sweep_file import load_finished, sweep_csv
from smb_core.games import GAMES
from smb_core.ui import server
from tests.helpers import ROOT

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices and signals")


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], **{"capture_output": True, "text": True} | options)


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1252"])
def test_no_sign_or_symbol_is_lost_on_a_legacy_console(encoding):
    spell_out_what_cannot_be_encoded()
    assert (
        codecs.encode("−1,062 ≤ ⅔ 10⁹ ★ η да", encoding, "spell_out").replace(b"\xf3", b"<=")
        == rb"-1,062 <= 2/3 10^9 * eta \u0434\u0430"
    )


def test_the_command_prints_through_that_spelling():
    code = "from smb_core.cli import main; main('bandit --adversary switch --seeds 2'.split())"
    printed = python(code, env=os.environ | {"PYTHONIOENCODING": "ascii"}).stdout
    assert "eta = " in printed and re.search(r" -\d", printed) and "+/-" in printed and "?" not in printed


@linux
def test_a_full_disk_has_its_own_exit_code():
    with Path("/dev/full").open("w") as full:
        done = python(
            "import smb_core.cli as c; exit(c.main(['check', '--method', 'exact']))",
            capture_output=False,
            stdout=full,
            stderr=subprocess.PIPE,
        )
    assert (done.returncode, done.stderr) == (3, "smb-explorer: Cannot write the output: No space left on device.\n")


def test_too_little_memory_has_its_own_exit_code(monkeypatch, capsys):
    monkeypatch.setattr(experiment, "play_experiment", lambda *_, **__: np.empty(2**58))
    assert main(["bandit"]) == 4
    assert capsys.readouterr().err.count("\n") == 1


@linux
def test_ctrl_c_while_a_library_loads_gives_one_line():
    done = python(
        "import os, signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "sys.addaudithook(lambda event, what: what[:1] == ('numpy',) and os.kill(os.getpid(), signal.SIGINT));"
        "from smb_core.cli import main; exit(main(['bandit']))"
    )
    assert (done.returncode, done.stderr) == (130, "smb-explorer: interrupted.\n")


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert np.__version__ in capsys.readouterr().out


@linux
def test_writing_follows_a_link_keeps_the_mode_and_respects_read_only(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_whole(link, b"new")
    assert link.is_symlink() and real.read_text() == "new" and real.stat().st_mode & 0o777 == 0o640
    real.chmod(0o444)
    with pytest.raises(InputError, match="it is read-only"):
        check_writable([link], [])
    with pytest.raises(InputError, match="Cannot write"):
        check_writable([Path("/proc/out.csv")], [])


def test_a_folder_that_is_only_marked_read_only_is_written_to(tmp_path, monkeypatch):
    """As Windows reports Documents."""
    real = os.stat

    def marked(path, **options):
        found = real(path, **options)
        return os.stat_result((found.st_mode & ~0o222, *found[1:])) if path in (tmp_path, str(tmp_path)) else found

    monkeypatch.setattr(os, "stat", marked)
    assert not tmp_path.stat().st_mode & 0o222
    check_writable([tmp_path / "out"], [])
    write_whole(tmp_path / "out", b"new")
    assert (tmp_path / "out").read_text() == "new"


def test_a_file_that_another_program_has_locked_is_refused_before_the_work(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    (path := tmp_path / "out").write_text("old")
    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"Cannot write .*: Permission denied"):
        patch.setattr(os, "open", locked)
        check_writable([path], [])
    check_writable([path], [])
    assert path.read_text() == "old"


@pytest.mark.parametrize(
    ("platform", "error", "closed"),
    [
        ("linux", BrokenPipeError(), True),
        ("win32", OSError(errno.EINVAL, "Invalid argument"), True),
        ("win32", OSError(errno.EINVAL, "Invalid argument", "what?.csv"), False),
        ("linux", OSError(errno.EINVAL, "Invalid argument"), False),
    ],
)
def test_a_closed_pipe_ends_the_command_quietly(monkeypatch, capsys, platform, error, closed):
    def print_result(*_):
        monkeypatch.setattr(sys, "platform", platform)
        raise error

    monkeypatch.setattr(experiment, "print_result", print_result)
    with nullcontext() if closed else pytest.raises(OSError, match="Invalid argument"):
        assert main(["bandit", "--rounds", "10", "--seeds", "1"]) == 141
    assert capsys.readouterr().err == ""


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_whole(path, b"new")
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


@pytest.fixture(scope="module")
def sweep():
    return run_sweep(Scaling(Settings("bandit", seeds=2, learners="smb"), values=[100, 300]))


def test_a_resume_file_saved_again_by_a_spreadsheet_resumes(sweep, tmp_path):
    text = sweep_csv(sweep).replace(",", ";").replace(".", ",").replace("False", "FALSCH").replace("\n", ";\r\n")
    (path := tmp_path / "s.csv").write_text("sep=;\r\n" + text + ";;;\r\n", encoding="utf-8-sig", newline="")
    assert load_finished(sweep.plan, path) == sweep.finished


def test_a_resume_file_may_be_rearranged_but_an_added_column_is_not_overwritten(sweep, tmp_path):
    header, *rows = (line.split(",") for line in sweep_csv(sweep).splitlines())
    lines = [", ".join(reversed(row)) for row in ([f"{name.upper()} " for name in header], *rows)]
    (path := tmp_path / "s.csv").write_text("".join(f"{line}\n" for line in lines))
    assert load_finished(sweep.plan, path) == sweep.finished
    path.write_text("".join(f"{line},mine\n" for line in lines))
    with pytest.raises(InputError, match="other than this sweep"):
        load_finished(sweep.plan, path)


def test_a_resume_file_cut_off_anywhere_gives_no_wrong_number(sweep, tmp_path):
    path = tmp_path / "s.csv"
    first_format = "".join(",".join(line.split(",")[:14]) + "\n" for line in sweep_csv(sweep).splitlines())
    for text in (sweep_csv(sweep), first_format):
        for length in range(len(text)):
            path.write_text(text[:length])
            found = load_finished(sweep.plan, path)
            assert len(found) < 2 and all(found[key] == sweep.finished[key] for key in found)


def test_a_sweep_of_other_data_is_another_sweep(tmp_path):
    one, other = (Scaling(Settings(data=LossTable([[0.1, last]]), seeds=1), values=[50]) for last in (0.2, 0.9))
    (path := tmp_path / "s.csv").write_text(sweep_csv(run_sweep(one)))
    with pytest.raises(InputError, match="other than this sweep"):
        load_finished(other, path)


def test_uncompiled_kernels_give_the_same_numbers():
    code = (
        "import json; from smb_core import Settings, run_checks, run_experiment;"
        "games = [Settings(game, k=6, rounds=300, seeds=1) for game in ('bandit', 'pricing')];"
        "found = [run_experiment(s.replace(learners=list(s.roster))).summary()['regret'].tolist() for s in games];"
        "found.append([run_checks(games=10, rounds=20).checks['movement'].closest.measured])"
    )
    done, compiled = python(code + "; print(json.dumps(found))", env=os.environ | {"NUMBA_DISABLE_JIT": "1"}), {}
    exec(code, compiled)
    assert done.returncode == 0, done.stderr
    for plain, fast in zip(json.loads(done.stdout), compiled["found"], strict=True):
        assert plain == pytest.approx(fast)


def test_whole_numbers_do_not_hang_on_a_floats_last_bit():
    assert [theory.batch_length(8, rounds) for rounds in (728, 729, 3375, 3376)] == [4, 5, 7, 8]  # 4.5³ and 7.5³
    assert theory.nearest_root(Fraction(9**3 * 10**30 - 1, 8 * 10**30), 3) == 4
    for rounds in (1, 22, 23, 181, 182, 11_585, 11_586, 5 * 10**7):
        k = theory.tuned_arms(rounds)
        assert (k == 2 or k**6 <= 8 * rounds**2) and rounds**2 < 8 * k**6


def test_a_saved_file_notes_numpys_version_and_is_still_format_1():
    text = experiment_to_toml(Settings())
    assert np.__version__ in text.splitlines()[0] and text.splitlines()[1] == "format = 1"
    assert load_experiment(text.encode()) == Settings()


@pytest.mark.parametrize(
    ("host", "origin", "welcome"),
    [
        ("localhost:8501", None, True),
        ("[::1]:8501", "http://[::1]:8501", True),
        ("rebound.test:8501", None, False),
        ("127.0.0.1:8501", "http://elsewhere.test", False),
        ("[", None, False),
    ],
)
def test_only_the_apps_own_pages_are_let_in(monkeypatch, host, origin, welcome):
    options = {"server.allowedHosts": ["localhost", "127.0.0.1", "::1"], "server.corsAllowedOrigins": []}
    monkeypatch.setattr(server, "get_option", options.__getitem__)
    assert server._welcome(Headers({"host": host} | ({"origin": origin} if origin else {}))) == welcome


@pytest.mark.parametrize("game", GAMES)
def test_every_adversary_and_learner_keeps_its_stored_result(game):
    stored = json.loads((ROOT / "tests" / "stored" / "results.json").read_text()).get(game, {})
    for later in (ROOT / "tests" / "stored").glob("results-*.json"):  # games and learners that came later
        for adversary, results in json.loads(later.read_text()).get(game, {}).items():
            stored[adversary] = results | stored.get(adversary, {})
    assert stored.keys() == GAMES[game].catalogue.keys()
    for adversary, expected in stored.items():
        settings = Settings(game, adversary=adversary, rounds=3000, seeds=2)
        found = run_experiment(settings.replace(learners=list(settings.roster))).finals()
        assert {name: one.mean for name, one in found.items()} == pytest.approx(expected, rel=1e-9), adversary

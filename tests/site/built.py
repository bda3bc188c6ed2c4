"""The one site that a test run builds, for all of its workers."""

import os
import sqlite3
from contextlib import closing

import pytest

from smb_core.cli import main
from smb_core.experiments.presets import opening_of
from smb_core.site import build

PATH = "course/smb"
GRID = (
    "--adversary switch,shift --layout towns --k 8,16 --eta-scale 1,4 --move-cost 1 --patience 2 --rounds 600 --seeds 2"
)
BANDIT = opening_of("bandit").replace(adversary="switch", k=8, rounds=600, seeds=2)
WITH_UCB2 = BANDIT.replace(k=16, learners="smb,ucb2")


@pytest.fixture(scope="session")
def web_space(tmp_path_factory):
    """A folder with the site under `PATH`. The Tour's scenes take long, so it links to one, and to `WITH_UCB2`."""
    base = tmp_path_factory.getbasetemp()
    root = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with closing(sqlite3.connect(root / "site.lock", timeout=600)) as lock, pytest.MonkeyPatch.context() as patch:
        lock.execute("BEGIN EXCLUSIVE")  # the standard library's one portable lock between processes
        if not (root / "web" / PATH / "index.html").exists():
            linked = [next(build.tour_scenes()), WITH_UCB2]
            patch.setattr(build, "tour_scenes", lambda: linked)
            assert main(["site", str(root / "web" / PATH), *GRID.split()]) == 0
    return root / "web"

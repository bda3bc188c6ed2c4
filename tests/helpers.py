import base64
import json
import os
import re
from pathlib import Path

import numpy as np
import pytest

from smb_core.games import new_game
from smb_core.tree import depth_for, marginals

ROOT = Path(__file__).parent.parent


def missing(message):
    """Skip a test that needs a tool which is not installed. CI installs them all, so there it fails."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(message)


def vectors(name):
    return json.loads((ROOT / "tests" / "vectors" / f"{name}.json").read_text())


def unpacked(array):
    return np.frombuffer(base64.b64decode(array["bytes"]), "<" + array["packed"])


def without_intervals(verdict):
    return re.sub(r" ± [\d,.]*\d", "", verdict)


def laps_of(settings, learner="tracker"):
    """Those of the first run, played straight through."""
    run, laps = new_game(settings).start(learner), []
    while run.played < settings.rounds:
        laps.append(run.learner.lap())
        run.skip_to(laps[-1].stop)
    return laps


def all_marginals(p):
    """Those of every level of the binary tree, from the leaves to the root."""
    return [marginals(p, level) for level in range(depth_for(p.shape[-1]) + 1)]

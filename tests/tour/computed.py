"""Lets the workers and the server of one test run compute each step of the Tour once between them.

As a script, it takes the shared folder, and then the arguments of `smb-explorer`.
"""

import json
import os
import sys
import threading
from dataclasses import replace
from functools import partial
from pathlib import Path

from smb_core.cli import main
from smb_core.tour.outline import STEPS, TOPICS


def share_tour_in(folder):
    for step in STEPS:
        TOPICS[step.topic] = replace(step, build=partial(_stored, step, Path(folder) / f"tour-{step.topic}.json"))


def _stored(step, path):
    if not path.exists():
        unfinished = path.with_suffix(f".{os.getpid()}-{threading.get_ident()}")
        unfinished.write_text(json.dumps(step.build()), encoding="utf-8")
        unfinished.replace(path)
    return json.loads(path.read_text(encoding="utf-8"))


if __name__ == "__main__":
    share_tour_in(sys.argv[1])
    sys.exit(main(sys.argv[2:]))

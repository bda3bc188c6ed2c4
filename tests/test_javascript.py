"""The browser's logic, tested by Node's own runner with no browser."""

import shutil
import subprocess

import pytest

from tests.helpers import ROOT, missing


@pytest.mark.parametrize("file", sorted((ROOT / "tests" / "js").glob("*.test.js")), ids=lambda file: file.name)
def test_in_node(file):
    node = shutil.which("node") or missing("Node is not on the PATH")
    done = subprocess.run([node, "--test", file], capture_output=True, encoding="utf-8", timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr

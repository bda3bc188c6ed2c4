"""The product as pip installs it, outside the checkout, with no packages but those that it asks for."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect

from smb_core import Settings, run_experiment
from tests.browser import driver
from tests.browser.actions import every_page, quickly
from tests.helpers import ROOT

pytestmark = pytest.mark.skipif(not os.environ.get("CI"), reason="downloads the build tool; set CI=true to run it")


def required_by(distribution, extras=()):
    """The names of the packages that it needs, and of those that they need."""
    names = set()
    for requirement in map(Requirement, distribution.requires or ()):
        if requirement.marker is None or any(requirement.marker.evaluate({"extra": extra}) for extra in ("", *extras)):
            names |= {requirement.name, *required_by(metadata.distribution(requirement.name), requirement.extras)}
    return names


def link_packages(names, folder):
    """Ours, since installing them again would take minutes."""
    for distribution in map(metadata.distribution, names):
        for top in {file.parts[0] for file in distribution.files} - {"..", "__pycache__"}:
            if not (folder / top).exists():
                (folder / top).symlink_to(distribution.locate_file(top))


def copy_compiled_kernels(folder):
    """Numba uses one only if its source is the same, and compiles any that are missing."""
    for path in ROOT.glob("smb_core/**/__pycache__/*.nb[ic]"):
        copy = folder / path.relative_to(ROOT)
        if copy.parent.exists():
            shutil.copy(path, copy)


def test_the_wheel_serves_every_page_from_any_folder(page, tmp_path, monkeypatch):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE).stdout

    monkeypatch.delenv("PYTHONPATH", raising=False)
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    (info,) = (folder for folder in zipfile.Path(wheel).iterdir() if folder.name.endswith(".dist-info"))
    assert {folder.name for folder in zipfile.Path(wheel).iterdir()} == {"smb_core", info.name}

    environment = tmp_path / "env"
    packages = environment / sysconfig.get_path("purelib", "venv", {"base": "."})
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    link_packages(required_by(metadata.PathDistribution(info)), packages)
    run(sys.executable, "-m", "pip", "--python", environment, "install", "--quiet", "--no-index", wheel)
    copy_compiled_kernels(packages)

    command = str(environment / "bin" / "smb-explorer")
    with driver.server([command]) as (address, _):
        page.goto(f"{address}/{quickly('Tuning')}")  # so that the cold server's first request is a deep link
        for _ in every_page(page):
            expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)  # the bundled configuration is in force
        expect(page.locator(".tree canvas")).to_have_count(2)
    found = json.loads(run(command, "bandit", "--rounds", "500", "--html", "class.html", "--json"))
    expected = run_experiment(Settings("bandit", rounds=500)).learners["smb"].final().mean
    assert found["results"]["smb"]["regret"]["mean"] == pytest.approx(expected)

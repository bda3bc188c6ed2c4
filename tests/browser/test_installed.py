"""The product as pip installs it, in a clean environment outside the checkout. Takes a few minutes."""

import json
import os
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from smb_core import Settings, run_experiment
from smb_core.ui.page import PAGES
from tests.browser import driver
from tests.helpers import ROOT

pytestmark = pytest.mark.skipif(not os.environ.get("CI"), reason="downloads packages; set CI=true to run it")


def test_the_wheel_serves_every_page_from_any_folder(page, tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE).stdout

    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    assert {name.split("/")[0] for name in zipfile.ZipFile(wheel).namelist() if ".dist-info" not in name} == {
        "smb_core"
    }
    run(sys.executable, "-m", "venv", "env")
    run(tmp_path / "env/bin/python", "-m", "pip", "install", "--quiet", wheel)
    command = str(tmp_path / "env/bin/smb-explorer")
    with driver.server([command]) as (address, _):
        for title, script in reversed(PAGES.items()):  # so that the cold server's first request is a deep link
            path = script.removesuffix(".py").removeprefix("pages/").replace("app", "")
            page.goto(f"{address}/{path}?rounds=3000&lab_games=100&longest=4096")
            driver.settle(page)
            expect(page).to_have_title(f"{title} · SMB Explorer")
            expect(page.get_by_test_id("stAlert")).to_have_count(0)
            expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)  # the bundled configuration is in force
        expect(page.locator(".tree canvas")).to_have_count(2)
    found = json.loads(run(command, "bandit", "--rounds", "500", "--html", "class.html", "--json"))
    expected = run_experiment(Settings("bandit", rounds=500)).learners["smb"].final().mean
    assert found["results"]["smb"]["regret"]["mean"] == pytest.approx(expected)

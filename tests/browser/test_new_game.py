"""A fifth game, in the running app."""

import json
import subprocess
import sys

from playwright.sync_api import expect

from smb_core.support.formatting import amount
from tests.browser import driver
from tests.browser.actions import expect_verdict, press, turn
from tests.helpers import ROOT

SCRIPT = f"import sys; sys.path.insert(0, {str(ROOT)!r}); from tests import new_games; new_games.command_with_lift()"
COMMAND = (sys.executable, "-c", SCRIPT)


def test_the_app_plays_it_with_its_own_slider(page):
    printed = subprocess.check_output([*COMMAND, "lift", "--k", "32", "--door", "0.3", "--json"])
    with driver.server(COMMAND) as (address, _):
        page.goto(address)
        press(page, "Lift")
        turn(page, "Door")
        expect(page.get_by_text("pick one of 32 floors")).to_be_visible()
        expect_verdict(page, amount(json.loads(printed)["results"]["smb"]["regret"]["mean"]))

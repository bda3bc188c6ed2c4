"""The map game on the user's own places, from the command."""

import csv
import json
import shutil
from dataclasses import replace

import pandas as pd
import pytest

from smb_core import LossTable, Places, Settings, run_experiment
from smb_core.cli import main
from smb_core.fields import Number
from smb_core.games import GAMES
from tests.helpers import ROOT

QUICK = "--rounds 500 --seeds 2 --learners smb,exp3"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("towns.csv", "towns_losses.csv"):
        shutil.copy(ROOT / "tests" / "maps" / name, tmp_path)
    (tmp_path / "roads.csv").write_text(",=1+1,day,c\n=1+1,0,5,7\nday,6,0,3\nc,8,4,0\n")
    (tmp_path / "sales.csv").write_text("week,day,c,=1+1\n1,1,4,9\n2,2,3,8\n3,3,5,9\n")

    def run(command, expected=0):
        assert main(command.split()) == expected
        return capsys.readouterr()

    return run


def test_the_flags_give_the_librarys_numbers_and_so_does_the_saved_experiment(run):
    losses = pd.read_csv("towns_losses.csv")
    losses.iloc[:, ::-1].to_csv("reversed.csv", index=False)
    printed = run(f"map --places towns.csv --losses reversed.csv {QUICK} --json --save saved.toml").out
    settings = Settings(places=Places(pd.read_csv("towns.csv", index_col=0)), data=LossTable(losses))
    expected = run_experiment(settings.replace(rounds=500, seeds=2, learners="smb,exp3")).to_dict()
    assert json.loads(printed)["results"] == expected["results"]
    assert run("run saved.toml --json").out == printed


def test_every_place_keeps_its_column_and_its_name_stays_text(run, tmp_path):
    printed = run(f"map --distances roads.csv --losses sales.csv --rewards --rescale {QUICK} --csv out.csv").out
    assert "Not played: 'week'" in printed and "differ by direction" in printed
    assert next(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))["best_action"] == "'=1+1"


def test_a_sweep_resumes_only_on_the_same_places(run, tmp_path):
    sweep = "sweep map --distances roads.csv --values 100,300 --seeds 2 --learners smb --out sweep.csv"
    first, again = run(sweep), run(sweep)
    assert again.out == first.out and "Resuming with 2 finished cells" in again.err
    (tmp_path / "roads.csv").write_text(",=1+1,day,c\n=1+1,0,5,7\nday,6,0,3\nc,8,5,0\n")
    assert "other than this sweep" in run(sweep, 2).err


def test_places_and_losses_from_two_sheets_of_one_workbook(run):
    with pd.ExcelWriter("both.xlsx") as book:
        for name in ("towns", "towns_losses"):
            pd.read_csv(f"{name}.csv").to_excel(book, sheet_name=name, index=False)
    command = f"map --places both.xlsx --losses both.xlsx {QUICK}"
    assert "Name one with --places-sheet" in run(command, 2).err
    assert "'site20'" in run(f"{command} --places-sheet towns --sheet towns_losses").out


def test_advice_names_the_flag_and_the_flag_settles_it(run):
    for name in ("pairs", "xy_degrees", "total_loss_row"):
        shutil.copy(ROOT / "tests" / "files" / "cases" / f"{name}.csv", ".")
    assert "Name it with --distance-column." in run("map --places pairs.csv", 2).err
    assert "with 'km' as the distance" in run(f"map --places pairs.csv --distance-column km {QUICK}").out
    assert "use --degrees." in run(f"map --places xy_degrees.csv {QUICK}").err
    assert "great circles" in run(f"map --places xy_degrees.csv --degrees {QUICK}").out
    assert "set --last-row to 6" in run("bandit --losses total_loss_row.csv", 2).err
    printed = run("bandit --losses total_loss_row.csv --last-row 6").out
    assert "('C')" in printed and "1.4" in printed and "add --rewards" in printed


@pytest.mark.parametrize(("game", "name"), [("map", "degrees"), ("bandit", "distances"), ("bandit", "sliders")])
def test_a_flag_about_a_file_gives_way_to_an_adversarys_parameter(run, monkeypatch, game, name):
    needle, given = GAMES[game].catalogue["needle"], []

    def build(*arguments, **parameters):
        given.append(parameters.pop(name))
        return needle.build(*arguments, **parameters)

    parameters = (*needle.parameters, Number(name, "Mine", "", 1, 0, 9))
    monkeypatch.setitem(GAMES[game].catalogue, "mine", replace(needle, name="mine", parameters=parameters, build=build))
    run(f"{game} --adversary mine --{name} 7 {QUICK}")
    assert set(given) == {7}
    if game == "map":
        assert "great circles" in run(f"map --places towns.csv --file-degrees {QUICK}").out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("map --places towns.csv --save towns.csv", "already reads or writes"),
        ("map --distances roads.csv --csv roads.csv", "already reads or writes"),
        ("sweep map --places towns.csv --out towns.csv", "already reads or writes"),
        ("map --places towns.csv --distances roads.csv", "not allowed with"),
        ("map --places towns.csv --layout ring", "a layout or your own places, not both"),
        ("map --places towns.csv --k 8", "k must be 32"),
        ("map --places towns.csv --rewards", "--rewards goes with --losses"),
        ("map --places-sheet a", "goes with --places"),
        ("map --distances towns.csv", "--distances: A table of distances must be square"),
        ("map --distances roads.csv --losses towns_losses.csv", "The place '=1+1' has no column"),
    ],
)
def test_refusals(run, command, message):
    (line,) = run(command, 2).err.splitlines()
    assert message in line

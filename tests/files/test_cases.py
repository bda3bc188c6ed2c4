"""Files that are easily taken for something else, and their cousins under other names and in other orders."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from smb_core import (
    InputError,
    LossTable,
    Scaling,
    Settings,
    experiment_to_toml,
    load_experiment,
    read_buyers,
    read_losses,
    run_sweep,
)
from smb_core.cli import main
from smb_core.files.notes import Question
from smb_core.files.readers import ReadingNote
from smb_core.games.data import Data
from smb_core.ui.data.uploads import control_name

CASES = Path(__file__).with_name("cases")
LOG = {"from_log": True, "rewards": True}
SCALED = {"rewards": True, "rescale": True}


def both_ways(case, header=None):
    """A case, or rows parted by slashes, perhaps under another header; and then with its columns reversed."""
    lines = case.split(" / ") if " / " in case else (CASES / f"{case}.csv").read_text().splitlines()
    rows = [line.split(",") for line in [header or lines[0], *lines[1:]]]
    return ["\n".join(",".join(row[::step]) for row in rows).encode() for step in (1, -1)]


def assert_worded_for_each_place(error):
    on_the_page = error.note.worded(control_name) if isinstance(error, Question) else str(error)
    assert not re.search(r"--|[{}“]", str(error)) and not re.search(r"--|[{}]|_column|=True", on_the_page)


def best_arm(table):
    return table.arm_names[table.losses.sum(axis=0).argmin()]


@pytest.mark.parametrize(
    ("case", "header", "options", "best", "said"),
    [
        ("log_response", None, LOG, "12", "Not played: 'user_id'. Higher counted as better"),
        ("log_response", None, {"from_log": True}, "11", "Lower counted as better."),
        ("log_revenue", None, LOG | SCALED, "dear", "Played 'revenue' for each 'variant'"),
        ("log_revenue", "Tarif,Umsatz", {"from_log": True, "rescale": True}, "cheap", "Lower counted as better"),
        ("reward_headers", None, {"rewards": True}, "reward_a", "Higher counted as better"),
        ("reward_headers", None, {}, "reward_b", "Lower counted as better."),
        ("log_cost_and_reward", None, LOG, "b", "Not played: 'cost'"),
        ("log_cost_and_reward", None, {"from_log": True}, "b", "Not played: 'reward'"),
        ("log_cost_and_reward", "arm,score,clicked", LOG, "b", "Not played: 'score'"),
        ("log_cost_and_reward", "arm,cost,gain", LOG | {"value_column": "gain"}, "b", "Not played: 'cost'"),
        ("log_ucb_score", None, LOG, "b", "Played 'reward'"),
        ("ab_daily", None, SCALED, "B", "'clicks' divided by 'impressions'"),
        ("ab_daily", None, LOG, "B", "'clicks' divided by 'impressions'"),
        ("ab_daily", None, SCALED | {"count_column": "none"}, "A", "Not played: 'impressions'"),
        ("ab_totals", None, LOG | SCALED, "C", "'conversions' divided by 'visitors'"),
        ("ab_totals", "Seite,Besucher,Käufe", LOG | {"count_column": "Besucher"}, "C", "divided by 'Besucher'"),
        ("log_arm_names_numbered", None, LOG, "arm_2", "in the order 'arm_0', 'arm_1', 'arm_2', 'arm_3'"),
        ("arm,reward / 10 mg,1 / 2.5 mg,0 / 5 mg,0 / 5 mg,1", None, LOG, "10 mg", "'2.5 mg', '5 mg', '10 mg'"),
        ("arm,reward / red,1 / blue,0 / grey,0 / red,1", None, LOG, "red", "'red', 'blue', 'grey'"),
        ("item_id,position,click,chance / 4,1,0,.9 / 7,2,1,.1 / 4,3,0,.8 / 7,1,0,.1", None, LOG, "7", "'position'"),
        ("arm,score,chance / a,.9,.8 / b,.1,.2 / a,.7,.6", None, LOG, "a", "Not played: 'chance'"),
        ("arm,outcome,p / a,0,.9 / b,1,.1 / a,0,.8", None, LOG, "b", "Not played: 'p'"),
        ("arm,age,reward / a,60,5 / b,20,4 / a,25,4 / b,45,4 / a,50,4 / b,22,4", None, LOG | SCALED, "a", "'age'"),
        ("newest_first", None, {}, "a", "dates in 'date' run backwards"),
        ("Tag,a,b / 02.03.2025,0,1 / 01.03.2025,0,1 / 28.02.2025,0,1", None, {}, "a", "run backwards"),
        ("on,a,b / Mar 2025,0,1 / Feb 2025,0,1 / Dec 2024,0,1", None, {}, "a", "run backwards"),
        ("round,a,b / 3,0,1 / 2,0,1 / 1,0,1", None, {}, "a", "run backwards"),
        ("on,a,b / 2025-01-12,0,1 / 2025-02-01,0,1 / 2025-01-02,0,1", None, {}, "a", "out of order"),
        ("on,arm,loss / 2025-03-02,a,0 / 2025-03-02,b,1 / 2025-03-01,a,0 / 2025-03-01,b,1", None, {}, "a", "backwards"),
        ("daily_price_units", "pvm,hinta,kpl", SCALED, "kpl", "as sales do with a price"),
        ("seen,sold / 1000,20 / 1100,25 / 900,21", None, SCALED, "seen", "they are not arms"),
    ],
)
def test_losses_are_played_as_the_result_says(case, header, options, best, said):
    for content in both_ways(case, header):
        table = read_losses(content, **options)
        assert best_arm(table) == best
        assert said in " ".join(table.reading)


def test_totals_give_each_arms_rate_over_all_its_pulls():
    table = read_losses(CASES / "ab_totals.csv", **LOG | SCALED)
    assert (1 - table.losses[0]).tolist() == pytest.approx([0.05, 0.03, 0.09]) and table.pulls == 5500
    assert (1 - read_losses(CASES / "ab_daily.csv", **LOG).losses[0]).tolist() == pytest.approx([124 / 6164, 65 / 1273])
    assert Settings(data=read_losses(b"ad,impressions,clicks\na,9000000000,5\nb,9000000000,7\n", **LOG)).rounds < 10**7


@pytest.mark.parametrize(
    ("case", "header", "options", "message"),
    [
        ("log_cost_and_reward", "arm,cost,gain", LOG, "Either .*'gain'.* value_column"),
        ("log_cost_and_reward", "arm,revenue,click", LOG, "Either .*'click'.* value_column"),
        ("log_ucb_score", "t,arm,score,Belohnung", LOG, "Either .*'Belohnung'"),
        ("action,item_id,reward / view,1,0 / buy,2,1 / view,2,0 / view,1,1", None, LOG, "could name the arm"),
        ("ab_daily", "day,ad,views,clicks", SCALED, "'views'.* count_column"),
        ("ab_daily", "Tag,Seite,Besucher,Käufe", LOG | SCALED | {"value_column": "Käufe"}, "'Besucher'.* count_column"),
        ("variant,visitors,revenue / A,1000,500.5 / B,4000,900.25", None, LOG | SCALED, "'visitors'.* count_column"),
        ("team,wins,losses / A,50,40 / B,120,300 / C,45,5", None, LOG | SCALED, "count_column"),
        ("ad,trials,wins / A,n/a,2 / B,12,3", None, LOG, "Row 2, .* 'n/a' is not a number"),
        ("ad,trials,wins / A,0,0 / B,12,3", None, LOG, "Row 2, .* not a count above 0"),
        ("price_bought", None, SCALED, "sales history, and no table of arms"),
        ("price_bought", "hinta,osti", SCALED, "sales history or a log, and no table of arms"),
        ("daily_price_units", None, SCALED, "sales history, and no table of arms"),
        ("daily_price_units", "fecha,precio,unidades", SCALED, "sales history, and no table of arms"),
        ("log_response", "Nutzer,Artikel,Antwort", SCALED, "no table of arms"),
        ("log_first_row_na", None, LOG, r"Row 2, column [13] \('reward'\): 'n/a'"),
        ("log_first_row_empty", None, LOG, r"Row 2, column [13] \('reward'\): the cell is empty"),
        ("log_first_row_na", "Datum,Seite,Gewinn", LOG, r"Row 2, column [13] \('Gewinn'\): 'n/a'"),
        ("variant,reward / red,pending / blue,0 / red,1", None, LOG, "Row 2, .* 'pending'"),
        ("variant,place,Gewinn / red,1,? / blue,2,0 / red,1,1 / blue,1,1", None, LOG | SCALED, "value_column"),
    ],
)
def test_what_is_no_table_of_losses_is_refused_by_name(case, header, options, message):
    for content in both_ways(case, header):
        with pytest.raises(InputError, match=message) as refusal:
            read_losses(content, **options)
        assert_worded_for_each_place(refusal.value)


@pytest.mark.parametrize("header", [None, "Seite,Besucher,Käufe"])
def test_totals_are_pointed_to_their_rates(header):
    with pytest.raises(InputError, match="from_log=True plays each arm's rate"):
        read_losses(both_ways("ab_totals", header)[0], **SCALED)


@pytest.mark.parametrize(
    "dates", ["1/2/2025 1/3/2025 2/1/2025", "1/2/2025 2/2/2025 1/3/2025", "30.12.24 02.01.25 13.01.25", "1 2 3"]
)
def test_dates_in_order_get_no_caution(dates):
    content = "date,a,b\n" + "".join(f"{date},0,1\n" for date in dates.split())
    assert len(read_losses(content.encode()).reading) == 1


@pytest.mark.parametrize(
    ("case", "header", "message"),
    [
        ("wtp_counts", None, "'respondents'.* count_column"),
        ("wtp_counts", "budget,Haushalte", "'Haushalte'.* count_column"),
        ("wtp,Anzahl / 20,70 / 10,20 / 50,6 / 30,3", None, "'Anzahl'.* count_column"),
        ("wtp,share / 10,70% / 30,20% / 20,10%", None, "'share'.* count_column"),
        ("price_bought_yes_no", None, "offers and answers, not values"),
        ("price_bought_yes_no", "hinta,osti", "offers and answers, not values"),
        ("bid_accepted", None, "offers and answers, not values"),
        ("bid_accepted", "value,accepted", "offers and answers, not values"),
        ("price_bought", None, "offers and answers, not values"),
        ("price_quantity", None, "sales history"),
        ("price_quantity", "Preis,Menge", "sales history"),
        ("daily_units", None, "sales history"),
        ("age,amount / 20,n/a / 30,12 / 50,14 / 31,9", None, "No column is named 'value'"),
    ],
)
def test_what_is_no_list_of_buyers_is_refused_by_name(case, header, message):
    for content in both_ways(case, header):
        with pytest.raises(InputError, match=message) as refusal:
            read_buyers(content)
        assert_worded_for_each_place(refusal.value)


@pytest.mark.parametrize(
    ("case", "header", "options", "rows", "said"),
    [
        ("shop_orders", None, {"value_column": "Lineitem price"}, 6, "not values, and leave out all who did not buy"),
        ("daily_units", "Datum,Stück", {}, 8, "may be a sales history"),
        ("date,value / 45717,30 / 45717,20 / 45726,40", None, {}, 3, "Each row became one day"),
        ("dated_buyers", None, {}, 6, "Each row became one day, 6 in all, though 'date' spans 31 days"),
        ("price_bought", None, {"value_column": "price"}, 40, "'bought' says who refused"),
        ("price_bought", "value,ok", {}, 40, "'ok' says who refused"),
        ("wtp_counts", None, {"count_column": "none"}, 5, "one buyer a row. Not played: 'respondents'"),
        ("value,age / 20,37 / 10,20 / 50,60 / 30,43", None, {}, 4, "Not played: 'age'"),
        ("amount,sex / 10,f / 10,m / 20,f / 20,m", None, {}, 4, "Not played: 'sex'"),
    ],
)
def test_buyers_are_played_as_the_result_says(case, header, options, rows, said):
    for content in both_ways(case, header):
        table = read_buyers(content, **options)
        assert table.rows == rows and said in " ".join(table.reading)


def test_counted_buyers_come_in_one_fixed_shuffle_with_their_patience():
    content = b"wtp,patience,n\n10,1,70\n20,2,30\n50,5,0\n"
    table = read_buyers(content, count_column="n")
    assert sorted(table.values) == [10] * 70 + [20] * 30 and np.array_equal(table.values, 10 * table.patience)
    assert np.count_nonzero(np.diff(table.values)) > 20 and table == read_buyers(content, count_column=3)
    for count, message in (("2.5", "not a whole number of buyers"), ("0", "add up to"), ("1e12", "add up to")):
        with pytest.raises(InputError, match=message):
            read_buyers(f"wtp,n\n10,{count}\n".encode(), count_column="n")


@pytest.mark.parametrize(
    ("command", "best", "said"),
    [
        ("bandit --losses log_response.csv --from-log", "arm: 0 ('11')", "Lower counted as better."),
        ("bandit --losses ab_totals.csv --from-log --rewards --count-column 2", "('C')", "Higher counted as better"),
        ("pricing --buyers wtp_counts.csv --count-column respondents", "price: 10.00", "Played 'wtp'"),
    ],
)
def test_the_command_says_how_the_numbers_were_taken(monkeypatch, capsys, command, best, said):
    monkeypatch.chdir(CASES)
    assert main([*command.split(), "--seeds", "1"]) == 0
    printed = capsys.readouterr().out
    assert best in printed and said in printed
    assert main([*command.split(), "--seeds", "1", "--json"]) == 0
    assert said in " ".join(json.loads(capsys.readouterr().out)["notes"])


def test_the_reading_is_saved_and_swept_but_changes_no_digest():
    with pytest.warns(ReadingNote, match="run backwards"):
        table = read_losses(CASES / "newest_first.csv")
    plain = LossTable(table.losses, table.arm_names, table.name)
    assert table.digest == plain.digest == "dcf11791f4410b03"
    assert "reading" not in experiment_to_toml(Settings(data=plain))
    assert load_experiment(experiment_to_toml(Settings(data=table)).encode()).data.reading == table.reading
    assert set(table.reading) <= set(run_sweep(Scaling(Settings(data=table, seeds=1), values=[12])).notes)


def test_data_is_abstract():
    with pytest.raises(TypeError, match="abstract"):
        Data()


def test_a_sorted_list_of_buyers_with_their_ages_is_no_tally(tmp_path):
    path = tmp_path / "buyers.csv"
    path.write_text("wtp,age\n10,34\n15,22\n20,51\n35,40\n")
    assert read_buyers(path).values.tolist() == [10, 15, 20, 35]

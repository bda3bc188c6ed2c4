"""Totals, averages and counters are not played, and honest rows and arms that resemble them are."""

import numpy as np
import pandas as pd
import pytest

from smb_core import BuyerTable, InputError, LossTable, Settings, read_buyers, read_losses, read_places, run_experiment
from tests.files.test_cases import CASES, SCALED, best_arm, both_ways

ROUNDS = "1,0.8,0.1,0.4 / 2,0.5,0.2,0.3 / 3,0.6,0.9,0.2 / 4,0.3,0.7,0.1 / 5,0.7,0.6,0.4"
UNLABELLED = "A,B,C / 0.8,0.1,0.4 / 0.5,0.2,0.3 / 0.6,0.9,0.2 / 0.3,0.7,0.1 / 0.7,0.6,0.4"
MONTHS = "Month,North,South / Jan,10.4,20.1 / Feb,12.3,25.3 / March,14.4,21.4 / Apr,11.2,19.3"
BITS = "1,0,1,0 / 2,1,1,0 / 3,0,0,1 / 4,1,0,1 / 5,0,1,1"


def read(text, **options):
    return read_losses(text.replace(" / ", "\n").encode(), **options)


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ("total_loss_row", "Row 7 looks like the sum"),
        ("average_row", "Row 7 looks like the mean"),
        ("autosum_row", "Row 6 looks like the sum"),
        (f"Runde,A,B,C / {ROUNDS} / Mittelwert,0.6,0.5,0.3", "Row 7 looks like the mean"),
        (f"Round,A,B,C / {ROUNDS} / kleinster,0.3,0.1,0.1", "Row 7 looks like the least"),
        (f"Round,A,B,C / {ROUNDS} / ,2.9,2.5,1.4 / ,0.58,0.5,0.28", "Row 7 looks like the sum"),
        (f"Round,A,B,C / {ROUNDS} / 15,2.9,2.5,1.4", "Row 7 looks like the sum"),
        (f"Round,A,B,C / {ROUNDS} / Std dev,0.19,0.34,0.13", "Row 7 looks like the standard deviation"),
        (f"Round,A,B,C / {ROUNDS} / Best so far,0.5,0.5,0.5", "Row 7 is labelled 'Best so far'"),
        (f"Round,A,B,C / Total loss,2.9,2.5,1.4 / {ROUNDS}", "Row 2 looks like the sum of the rows after"),
        (f"Round,A,B,C / {ROUNDS} / Week 1 total,2.9,2.5,1.4 / {ROUNDS} / {ROUNDS}", "Row 7 looks like the sum"),
        (f"{UNLABELLED} / 2.9,2.5,1.4", "Row 7 looks like the sum"),
        (f"{UNLABELLED} / 0.58,0.5,0.28", "Row 7 looks like the mean"),
        (f"Round,A,B,C / {BITS} / ,2,3,3", "Row 7 looks like the sum"),
        (f"Round,A,B,C / {BITS} / Max,1,1,1", "Row 7 looks like the greatest"),
        ("Month,a,b / Jan,31,90 / Feb,52,21 / Mar,47,55 / Apr,40,44 / Ø,42.5,52.5", "Row 6 looks like the mean"),
        ("Wer,a,b / Ann,31,90 / Bo,52,21 / Cy,47,55 / Di,40,44 / Mittel,42.5,52.5", "Row 6 looks like the mean"),
        (f"{MONTHS} / Total sales,48,86", "Row 6 looks like the sum"),
        (f"{MONTHS} / Year,48,86", "Row 6 looks like the sum"),
        (f"{MONTHS} / ,12,22", "Row 6 looks like the mean"),
        (f"{MONTHS} / Total sales,37.1,66.8", "Row 6 is labelled 'Total sales'"),  # its formula misses April
        ("variant,visitors,sales / A,1000,50 / B,4000,120 / C,500,45 / Alle,5500,215", "Row 5 looks like the sum"),
    ],
)
def test_a_summary_row_is_refused_by_its_number(case, message):
    for content in both_ways(case):
        with pytest.raises(InputError, match=message):
            read_losses(content, **SCALED)


def test_the_last_row_can_be_named():
    table = read_losses(CASES / "total_loss_row.csv", last_row=6)
    assert table.losses.sum(axis=0) == pytest.approx([2.9, 2.5, 1.4]) and len(table.reading) == 1
    insisted = read_losses(CASES / "average_row.csv", last_row=7)
    assert (
        insisted.rows == 6 and insisted.reading[1] == "Row 7 looks like the mean of the rows before it, but was played."
    )
    with pytest.raises(InputError, match=r"Row 7 looks like the sum.*set last_row to 6"):
        read_buyers(CASES / "buyers_autosum.csv")
    buyers = read_buyers(CASES / "buyers_autosum.csv", last_row=6)
    assert run_experiment(Settings(data=buyers, seeds=1)).benchmark.action == 28


def test_summaries_in_other_kinds_of_table():
    with pytest.raises(InputError, match="Row 7 looks like the sum"):
        read_buyers(b"value\n20\n35\n50\n15\n40\n160\n")
    with pytest.raises(InputError, match="Column 5 looks like the sum"):
        read("arm,Mon,Tue,Wed,Woche / red,11,25,13,49 / blue,5,16,27,48", transpose=True, rescale=True)
    with pytest.raises(InputError, match="Row 5 looks like the mean"):
        read_places(b"name,x,y\na,1,2\nb,5,9\nc,3,1\n,3,4\n")
    large = pd.DataFrame(np.random.default_rng(0).random((9000, 3)).round(3), columns=list("abc"))
    large.loc[len(large)] = large.sum()
    with pytest.raises(InputError, match="Row 9002 looks like the sum"):
        read_losses(large.to_csv(index=False).encode(), rescale=True)


@pytest.mark.parametrize(
    "text",
    [
        f"Round,A,B,C / {BITS} / 6,1,1,1",
        f"Round,A,B,C / {BITS} / 6,0,0,0",
        f"Round,A,B,C / {ROUNDS} / 6,0.58,0.5,0.28",
        "A,B,C / 1,0,0 / 0,1,0 / 0,0,1 / 1,1,1",
        "A,B / 0.1,0.2 / 0.2,0.4 / 0.3,0.6",
        "A,B / 0.2,0.4 / 0.4,0.6 / 0.3,0.5",
        f"{UNLABELLED} / 0.3,0.1,0.1",
        "day,A,B,notes / 1,3,4, / 2,5,1, / 3,2,2, / 4,5,4,best day",
    ],
)
def test_an_honest_last_row_is_played(text):
    table = read(text, rescale=True)
    assert (table.rows, len(table.reading)) == (text.count(" / "), 1)


def test_rows_that_are_only_suspect_stay():
    assert "Row 7 looks like the greatest" in read(f"Round,A,B,C / {BITS} / ,1,1,1").reading[1]
    assert "Row 7 is labelled 'extra', unlike the others" in read(f"Round,A,B,C / {ROUNDS} / extra,0,1,0").reading[1]
    assert read_buyers(b"name,value\nAnna,20\nBen,35\nCleo,15\nMax,35\n").rows == 4
    assert read_buyers(b"value\n10\n20\n30\n").rows == 3
    assert read_places(b"name,x,y\na,0,0\nb,37,0\nc,0,41\nd,37,41\ncentre,18.5,20.5\n").rows == 5
    for depot in (b"depot,0,0", b"depot,18.5,20.5", b"Best Buy,37,41"):
        assert read_places(b"stop,x,y\n1,0,0\n2,37,0\n3,0,41\n4,37,41\n" + depot).rows == 5
    assert read_buyers(b"name,value\nC1,20\nC2,35\nC3,15\nwalk-in,15\n").reading[1:] == ()
    assert read("a,b,Best Buy / 0.2,0.5,0.5").arms == 3


def test_random_tables_are_not_taken_for_summaries():
    rng = np.random.default_rng(0)
    for rows, arms, levels in rng.integers((3, 2, 2), (9, 5, 12), (400, 3)):
        content = pd.DataFrame(rng.integers(levels, size=(rows, arms)) / 10).add_prefix("a").to_csv(index=False)
        assert read_losses(content.encode(), arms=range(1, arms + 1)).rows == rows


@pytest.mark.parametrize("header", [None, "Round,A,B,C,Best loss", "Round,Max,B,C,row_min"])
def test_a_column_that_is_named_as_a_summary_and_is_one_is_no_arm(header):
    for content in both_ways("min_column", header):
        table = read_losses(content)
        assert (table.arms, best_arm(table)) == (3, "C")


def test_a_summary_column_under_another_name_is_asked_about_if_it_would_win():
    for content in both_ways("min_column", "Round,A,B,C,Kleinste"):
        with pytest.raises(InputError, match=r"'Kleinste' is the least of the others.* with arms"):
            read_losses(content)
        assert "'Kleinste' is the least of the others, but was played" in read_losses(content, rewards=True).reading[1]
    with pytest.raises(InputError, match="'Kleinste' is the least"):
        read("a,Kleinste,b,c / .3,.1,.9,.1 / .5,.2,.2,.3 / .4,.4,.5,.7")
    assert read("Anna,Ben,Max,Total / 1,5,3,9 / 4,2,9,15 / 7,1,2,10", rescale=True).arm_names == ("Anna", "Ben", "Max")
    assert read("a,b,c,d / .1,.5,.3,.1 / .2,.4,.6,.2 / .3,.9,.7,.3").arms == 4


def test_an_arm_that_grows_is_played():
    for content in both_ways("growing_arm"):
        table = read_losses(content, **SCALED)
        assert (table.arms, best_arm(table)) == (3, "New shop")


def beside_two_shops(first):
    shops = pd.read_csv(CASES / "growing_arm.csv").iloc[: len(first), 1:]
    return pd.concat([pd.Series(first, name="Folge"), shops], axis=1).to_csv(index=False).encode()


@pytest.mark.parametrize(
    "first", [[1, 2, 3, 5, 6, 7, 9, 10], range(2001, 2009), range(30, 270, 30), 1_700_000_000 + np.arange(8) ** 2]
)
def test_a_counter_under_any_name_is_not_played(first):
    assert read_losses(beside_two_shops(first), **SCALED).arm_names == ("Old shop", "Web")


@pytest.mark.parametrize(
    "first",
    [range(220, 620, 50), range(100, 900, 100), [300, 301, 302, 304, 305, 309, 310, 330], 400 + np.arange(8) ** 2],
)
def test_a_column_that_may_be_a_counter_or_the_best_arm_is_asked_about(first):
    with pytest.raises(InputError, match=r"'Folge' runs one way.*best arm depends"):
        read_losses(beside_two_shops(first), **SCALED)
    assert "so it was not played" in read_losses(beside_two_shops(first), rescale=True).reading[1]


def test_a_frames_summaries_are_refused_as_its_files_are():
    with pytest.raises(InputError, match="'Average loss', looks like the mean"):
        LossTable(pd.read_csv(CASES / "average_row.csv", index_col=0))
    with pytest.raises(InputError, match="Column 'Min' is the least of the others"):
        LossTable(pd.read_csv(CASES / "min_column.csv", index_col=0))
    with pytest.raises(InputError, match="looks like the sum"):
        BuyerTable(pd.read_csv(CASES / "buyers_autosum.csv"), max_price=200)
    with pytest.warns(UserWarning, match=r"Not played: 'patience \(weeks\)'"):
        BuyerTable(pd.DataFrame({"value": [0.5], "patience (weeks)": [1]}))
    assert read_losses(pd.read_csv(CASES / "min_column.csv")).arm_names == ("A", "B", "C")
    assert read_buyers(pd.DataFrame({"wtp": [1.234, 2.5], "patience (weeks)": [1, 2]})).patience.tolist() == [7, 14]


def test_a_rounded_or_outdated_total_is_not_a_buyer():
    values = ["12.5", "40", "35.5", "28.25", "31"]
    numbered = "Customer,Value\n" + "".join(f"C{row},{value}\n" for row, value in enumerate(values))
    named = "Customer,Value\n" + "".join(f"{name},{value}\n" for name, value in zip("ABCDE", values, strict=True))
    for text in (f"{numbered}Total value,147", f"{numbered}Total value,116.25", f"{named}Total value,147"):
        with pytest.raises(InputError, match="Row 7"):
            read_buyers(text.encode())
    assert "Row 7 is labelled 'Total SA'" in " ".join(read_buyers(f"{named}Total SA,50".encode()).reading)
    for honest in ("Max,45", "Walk-in,45", "May,29"):
        assert "Row 7" not in " ".join(read_buyers(f"{numbered}{honest}".encode()).reading)


def test_a_row_of_whole_numbers_is_not_taken_for_a_rounded_mean():
    table = read("Round,A,B / 1,0.8,0.7 / 2,0.5,0.4 / 3,0.6,0.9 / 4,0.3,0.7 / 5,0.7,0.6 / extra,1,1")
    assert table.rows == 6 and "unlike the others" in " ".join(table.reading)

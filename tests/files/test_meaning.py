"""What a table means: which columns are arms, values or labels, and how a user overrules the reading."""

import numpy as np
import pytest

from smb_core import InputError, Settings, read_buyers, read_losses, run_experiment
from smb_core.files import layout
from smb_core.files.readers import ReadingNote
from tests.files.test_readers import workbook

AB = [[5, 6], [7, 3], [5, 4]]
LOG = b"round,arm,reward\n1,0,1\n2,1,0\n3,1,1\n4,0,0\n5,1,1\n"


def read(text, **options):
    return read_losses(text.replace(" / ", "\n").encode(), **options)


@pytest.mark.parametrize(
    ("text", "skipped"),
    [
        ("episode,a,b / 100,5,6 / 200,7,3 / 300,5,4", "episode"),
        ("# round,a,b / 10,5,6 / 20,7,3 / 30,5,4", "round"),
        (",a,b / 400,5,6 / 17,7,3 / 903,5,4", "column 1"),
        ("a,b,user_id / 5,6,88 / 7,3,12 / 5,4,40", "user_id"),
        ("lap,a,b / 100,5,6 / 200,7,3 / 300,5,4", "lap"),
        ("year,month,a,b / 2024,11,5,6 / 2024,12,7,3 / 2025,1,5,4", "month"),
        ("day,a,b,total / 1,5,6,11 / 2,7,3,10 / 3,5,4,9", "total"),
        ("a,b,both / 5,6,11 / 7,3,10 / 5,4,9", "both"),
        ("Sum,a,b,mean / 11,5,6,5.5 / 10,7,3,5 / 9,5,4,4.5", "mean"),
        ("round,arm,cost / 2,a,7 / 1,a,5 / 3,a,5 / 3,b,4 / 1,b,6 / 2,b,3", "pivoted"),
    ],
)
def test_counters_and_totals_are_not_arms(text, skipped):
    with pytest.warns(ReadingNote, match=skipped):
        table = read(text, rescale=True)
    assert (table.arm_names, (3 + 4 * table.losses).tolist()) == (("a", "b"), AB)
    assert skipped in " ".join(table.reading_notes)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("day,evening,night / 1,0,1 / 0,0,1 / 1,1,0 / 1,0,1", "day evening night"),
        ("day,evening,night / 14,9,11 / 8,12,7 / 11,10,15", "day evening night"),
        ("week,month / 0.2,0.1 / 0.4,0.3", "week month"),
        ("total,shell,bp / 3,9,1 / 8,2,2 / 1,5,4", "total shell bp"),
        ("action,comedy,drama / 1,0,1 / 0,0,1 / 1,1,0", "action comedy drama"),
        ("a,b,c / 1,0,1 / 0,1,1 / 0,0,0", "a b c"),
        ('"","a","b" / "1",TRUE,FALSE / "2",FALSE,FALSE / "3",TRUE,TRUE', "a b"),
        ("# a b / 0.1 0.5 / 0.2 0.6", "a b"),
        ("respondent,$5,$10,$15 / 101,1,1,0 / 102,1,0,0 / 103,1,1,1", "$5 $10 $15"),
        ("when,1,2,3 / Mon,0,1,0 / Tue,1,1,0 / Wed,0,0,1", "1 2 3"),
    ],
)
def test_real_arms_stay(text, names):
    assert read(text, rescale=True).arm_names == tuple(names.split())


def test_true_is_one():
    assert read_losses(workbook(a=[["a", "b"], [True, False]])).losses.tolist() == [[1, 0]]


@pytest.mark.parametrize(
    "log",
    [
        LOG,
        b"variant,clicked,when\nB,1,2024-01-01\nA,0,2024-01-01\nB,0,2024-01-02\n",
        b"shown,y\nred,1\nblue,0\nred,0\n",
    ],
)
def test_a_log_is_never_played_as_two_arms(log):
    with pytest.raises(InputError, match=r"log of one arm a round.*from_log=True"):
        read_losses(log, rewards=True, rescale=True)
    assert read_losses(log, from_log=True).rows == 1


def test_a_log_gives_each_arms_mean_with_coin_tosses():
    table = read_losses(LOG, from_log=True, rewards=True)
    np.testing.assert_allclose(table.losses, [[1 / 2, 1 / 3]])
    for settings in (Settings(data=table), Settings("bandit").replace(data=table)):
        assert (settings.feedback, settings.rounds) == ("coin", 5)
    assert "assumes that the means never change" in " ".join(run_experiment(settings).notes)
    assert read(
        "p,q,r / 7,1,0.5 / 9,1,0.25 / 7,0,0", from_log=True, arm_column="p", value_column=3
    ).losses.tolist() == [[0.25, 0.25]]


def test_the_user_can_overrule_the_reading():
    rows = "arm,1,2,3 / red,.1,.2,.3 / blue,.5,.6,.7"
    with pytest.raises(InputError, match=r"seem to be in rows.*transpose"):
        read(rows)
    table = read(rows, transpose=True)
    assert (table.arm_names, table.losses.T.tolist()) == (("red", "blue"), [[0.1, 0.2, 0.3], [0.5, 0.6, 0.7]])
    with pytest.raises(InputError, match=r"Column 4, row 3 \('blue'\): 'x'"):
        read(rows.replace(".7", "x"), transpose=True)
    assert read(rows, arms="1,3").losses.tolist() == [[0.1, 0.3], [0.5, 0.7]]
    assert read_losses(LOG, arms=["Reward", 2]).arm_names == ("reward", "arm")
    with pytest.raises(InputError, match="There are: 'round', 'arm', 'reward'"):
        read_losses(LOG, arms="a,b")
    buyers = b"price,wait,patience\n4,2,0\n8,1,5\n"
    assert read_buyers(buyers, value_column="price", patience_column=2).patience.tolist() == [2, 1]
    assert read_buyers(buyers, value_column=2, patience_column="none").patience is None


@pytest.mark.parametrize(
    ("text", "patience"),
    [
        ("value,patience (weeks) / 10,1 / 50,2", [7, 14]),
        ("value,patience_hours / 10,24 / 50,72", [1, 3]),
        ("valuation,patience / 10,1 / 50,2", [1, 2]),
        ("name,Willingness to pay ($),age / A,10,31 / B,50,44", None),
        ("bid,value / 3,10 / 4,50", None),
        (",0 / 0,10 / 1,50", None),
        ("10.0 3 / 50.0 1", [3, 1]),
        ("value patience / 10 3 / 50 1", [3, 1]),
    ],
)
def test_buyer_lists(text, patience):
    table = read_buyers(text.replace(" / ", "\n").encode())
    assert (table.values.tolist(), table.max_price) == ([10, 50], 50)
    assert (None if table.patience is None else table.patience.tolist()) == patience
    assert "is the top price" in " ".join(table.reading_notes)


def test_values_within_one_keep_their_top_price_and_a_given_one_must_hold():
    assert read_buyers(b"value\n0.2\n0.7\n").max_price == 1
    with pytest.raises(InputError, match=r"Row 3, column 1 .* at least 29.75"):
        read_buyers(b"value\n0.5\n29.75\n", max_price=1)


ROWS = [
    f"{t},2024-01-{t % 28 + 1:02},{a:.17g},{b:.3f}"
    for t, (a, b) in enumerate(np.random.default_rng(0).random((3000, 2)))
]
LARGE = "Title\nround,date,a,b\n" + "\n".join(ROWS) + "\n"


@pytest.mark.parametrize(
    ("text", "quick"),
    [
        (LARGE, True),
        (LARGE.replace("\n", "\r\n"), True),
        (LARGE.replace(",", ";").replace(".", ","), True),
        (LARGE.replace(",", "\t"), True),
        (LARGE.replace(ROWS[2500], ""), False),
        (LARGE + "3000,2024-01-01,50%,0\n", False),
        (LARGE + "3000,2024-01-01,nan,0\n", False),
        (LARGE + "3000,2024-01-01,0,0,0\n3001,2024-01-01,0\n", False),
        (LARGE + "3000,2024-01-01,0.5,1.5\n", True),
        (LARGE + "Total,,0.5,0.5\n", False),
        (LARGE.replace(",", ";").replace(".", ",") + "3000;2024-01-01;0.5;0\n", False),
        (LARGE + "3000,2024-01-01,,0\n", False),
        (LARGE + '3000,"2024-01-01", 0.12345678901234567 ,"1e-1"\n', True),
        (LARGE + "3000,2024-01-01,0x1,0\n", False),
    ],
    ids=range(14),
)
def test_the_quick_way_reads_and_refuses_as_the_slow_one_does(monkeypatch, text, quick):
    def outcome():
        try:
            table = read_losses(text.encode())
        except InputError as error:
            return str(error)
        return table.digest, set(table.reading_notes)

    assert not quick or isinstance(layout.read_table(text.encode(), layout.Options()).row_numbers, range)
    found = outcome()
    monkeypatch.setattr(layout, "_LARGE", 10**9)
    assert found == outcome()


def test_a_header_of_45000_arms():
    text = ",".join(f"arm_{i}" for i in range(45_000)) + "\n" + (",".join(["0.25"] * 45_000) + "\n") * 2
    assert read_losses(text.encode()).losses.shape == (2, 45_000)


@pytest.mark.parametrize(
    ("usual", "other"), [("red", "RED"), ("red", "red."), ("red", "ｒｅｄ"), ("r\u00e9d", "re\u0301d"), ("1", "1.0")]
)
def test_an_arm_typed_in_two_ways_is_one_arm_with_a_note(usual, other):
    table = read_losses(f"arm,loss\n{usual},1\n2,0\n2,0.5\n{other},0.25\n".encode(), from_log=True)
    assert (table.arm_names, table.losses.tolist()) == ((usual, "2"), [[0.625, 0.25]])
    assert sum("were read as one arm" in note for note in table.reading_notes) == 1

"""Files as people really save them."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smb_core import InputError, read_buyers, read_losses
from smb_core.files.readers import BUYER_TEMPLATE, LOSS_TEMPLATE

CLEAN = "café,b\n0.25,0.5\n1,0.07\n0,0.75\n"
LOSSES = [[0.25, 0.5], [1, 0.07], [0, 0.75]]
VALUES = [1234.5, 45.25, 70]


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252")),
        *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n", "\n,\n", ",\n")),
        *(CLEAN.replace(",", separator) for separator in ("\t", ";", "|", " ", " , ", "\u00a0,")),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "My losses\n\n" + CLEAN,
        "My losses,\n" + CLEAN,
        f"```csv\n{CLEAN}```\n",
        "2024-05-01\n" + CLEAN,
        'on,café,b\n"Jan 5, 2024",0.25,0.5\n"Jan 6, 2024",1,0.07\n"Jan 7, 2024",0,0.75\n',
        "Losses, spring term\n" + CLEAN,
        'café,b\n"0,25","0,5"\n1,"0,07"\n0,"0,75"\n',
        "café,b\n25%,50 %\n100%,7%\n0%,75%\n",
        "café,b\n.25,5e-1\n1.,+0.07\n0,0.750\n",
        "Round,café,b\n1,0.25,0.5\n2,1,0.07\n3,0,0.75\n",
        ",café,b\n0,0.25,0.5\n1,1,0.07\n2,0,0.75\n",
        '"café","b"\n"1",0.25,0.5\n"2",1,0.07\n"3",0,0.75\n',
        "when;café;b\n01.02.2024;0,25;0,5\n02.02.2024;1;0,07\n03.02.2024;0;0,75\n",
        "café,b,DATE\n0.25,0.5,20240103\n1,0.07,20240102\n0,0.75,20240101\n",
        workbook(notes=[["About"]], data=[["Title"], [], ["café", "b"], *LOSSES]),
        workbook(data=[["on", "café", "b"], *([datetime.date(2024, 1, 1 + i), *r] for i, r in enumerate(LOSSES))]),
    ],
)
def test_loss_tables_read_like_the_clean_one(content):
    table = read_losses(as_bytes(content))
    assert (table.losses.tolist(), table.arm_names) == (LOSSES, ("café", "b"))


@pytest.mark.parametrize(
    "content",
    [
        "0.25,0.5\n1,0.07\n0,0.75",
        "0,25;0,5\n1;0,07\n0;0,75",
        "Losses\n0.25,0.5\n1,0.07\n0,0.75",
        "1,0.25,0.5\n2,1,0.07\n3,0,0.75",
        "2024-01-01,0.25,0.5\n2024-01-02,1,0.07\n2024-01-03,0,0.75",
        "1,2\n0.25,0.5\n1,0.07\n0,0.75",
        ",0,1\n0,0.25,0.5\n1,1,0.07\n2,0,0.75",
    ],
)
def test_loss_tables_without_names(content):
    assert read_losses(content.encode()).losses.tolist() == LOSSES


def test_a_first_row_of_0_and_1_is_data_unless_told_otherwise():
    table = read_losses(b"0,1\n1,0\n")
    assert table.rows == 2 and "row 1 was read as data" in table.reading_notes[0]
    assert read_losses(b"0,1\n1,0\n", header="yes").rows == 1


def test_an_arm_named_like_a_label_stays_an_arm():
    assert read_losses(b"t,index,remarks\n0.5,0.2,\n0.1,0.7,odd\n0.3,0.4,\n").arm_names == ("t", "index")


def test_whatever_is_passed_over_is_said():
    notes = read_losses(b"Title\nday,a,b\n1,0,1\n\n2,1,0\n").reading_notes
    assert all(any(words in note for note in notes) for words in ("'Title'", "1 empty row", "column 1 ('day')"))


@pytest.mark.parametrize(
    ("content", "currency"),
    [
        ("value\n1234.5\n45.25\n70\n", ""),
        (" VALUE \n1234,5\n45,25\n70\n", ""),
        ("1234.5\n45.25\n70", ""),
        ("2024-01-01 09:00,1234.5\n2024-01-02 09:00,45.25\n2024-01-03 09:00,70", ""),
        ("Value in $\n1234.5\n45.25\n70", "$"),
        ('Value\n"$1,234.50"\n$45.25\n$70\n', "$"),
        ("Value\n$1,234.50\n$45.25\n$70\n", "$"),
        ("Bids, 2024\nvalue\n1.234,50 €\n45,25 €\n70 €\n".encode("cp1252"), "€"),
        ("id;Value (EUR)\n1;1\u202f234,5\n2;45,25\n3;70\n", "EUR"),
        ("name,value\nA,CHF 1'234.50\nB,CHF 45.25\nC,CHF 70\n", "CHF"),
        (workbook(data=[["value"], [1234.5], ["45.25"], [70]]), ""),
    ],
)
def test_buyer_lists_read_like_the_clean_one(content, currency):
    table = read_buyers(as_bytes(content), max_price=2000)
    assert (table.values.tolist(), table.patience, table.currency) == (VALUES, None, currency)


@pytest.mark.parametrize("content", ["Patience (days);value\n3;0,5\n0;1\n", "0.5,3\n1,0\n", "1\t0.5\t3\n2\t1\t0\n"])
def test_patience_column(content):
    table = read_buyers(content.encode())
    assert (table.values.tolist(), table.patience.tolist()) == ([0.5, 1], [3, 0])


def test_options_are_explicit():
    content = b"a,b\n2,4\n6,10\n"
    assert read_losses(content, rescale=True).losses.tolist() == [[0, 0.25], [0.5, 1]]
    assert read_losses(content, rescale=True, rewards=True).losses.tolist() == [[1, 0.75], [0.5, 0]]
    ambiguous = b"value\n1.234\n950\n"
    assert read_buyers(ambiguous, max_price=2000, decimal="comma").values.tolist() == [1234, 950]
    assert read_buyers(ambiguous, max_price=2000, decimal="point").values.tolist() == [1.234, 950]
    assert read_losses("да,нет\n0,1\n".encode("cp1251"), encoding="cp1251").arm_names == ("да", "нет")
    assert read_losses(workbook(a=[[0, 1]], b=[[1, 0]]), sheet="b").losses.tolist() == [[1, 0]]


def test_templates_read():
    assert read_losses(LOSS_TEMPLATE.encode()).arm_names == ("left", "middle", "right")
    assert read_buyers(BUYER_TEMPLATE.encode()).patience.tolist() == [3, 0, 5, 1, 2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a,b\n", "no rows of numbers"),
        ("a\n0.5\n0.2", "at least 2 arms"),
        ("a,b\n0.5,0.2\n\n0.1,1.5", r"Row 4, column 2 \('b'\): '1.5' is outside \[0, 1\]"),
        ("a,b\n0.5,-0.2", "Row 2, column 2 .* outside"),
        ("a,b,c\n0.5,,0.2", "Row 2, column 2 .* empty"),
        ("a,b\n0.5,0.1\n0.5", "Row 3, column 2 .* empty"),
        ("a,b,c\n0.5,nan,0.2", "Row 2, column 2 .* 'nan' is not a number"),
        ("a,b,c\noops,0.1,0.2\n0.1,0.1,0.1\n0.2,0.2,0.2", "Row 2, column 1 .* 'oops' is not a number"),
        ("0.1,oops\n0.1,0.2\n0.1,0.2", "Row 1, column 2: 'oops'"),
        ("oops,0.1\n0.1,0.2\n0.1,0.2", "Row 1, column 1: 'oops'"),
        ("a,b\n0.1,0.2\nx,y\n0.1,0.2", "Row 3, column 1"),
        ("a,b\n0,5,0,2", "Row 2, column 4: the row has 4 cells"),
        ("a;b\n0,5;0,2\n0.1;0,3", "Row 3, column 1 .* does not fit the decimal comma"),
        ("day,a,b\n1,0.5,0.2\nTotal,0.5,0.2", "Row 3, column 1: 'Total' marks a total"),
        ('a,b\n0.5,"0.2\n0.1,0.1\n', "Row 2: a quotation mark"),
        ("a,b\n1e999,0", "Row 2, column 1 .* too large"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not text"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        (workbook(a=[[0, 1]], b=[[1, 0]]), "Several sheets hold numbers: 'a', 'b'"),
        (
            workbook(a=[["a", "b"], [0, 1], ["=A2/2", 0]]),
            r"Row 3, column 1 \(cell A3\): the formula '=A2/2' has no saved",
        ),
    ],
)
def test_bad_loss_tables(content, message):
    with pytest.raises(InputError, match=message):
        read_losses(as_bytes(content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("price,wait\n0.5,1", "No column is named 'value'. The header has: 'price', 'wait'"),
        ("value,Value\n0.5,1", "same thing"),
        ("value,patience (months)\n0.5,1", "no fixed number of days"),
        ("value,patience_hours\n0.5,36", "Row 2, column 2 .* '36' hours is not a whole number of days"),
        ("value\n(0.5)", "Row 2, column 1 .* negative"),
        ("value\n1,234\n2", "Row 2, column 1 .* decimal mark or a thousands separator"),
        ("0,5\n0,75", "one number or two"),
        ("value\n$0.5\n€0.5", "Row 3, column 1 .* one currency"),
        ("value,patience\n0.5,1.5", "Row 2, column 2 .* whole number"),
        ("value,patience\n0.5,1\n0.5,", "Row 3, column 2 .* empty"),
    ],
)
def test_bad_buyer_lists(content, message):
    with pytest.raises(InputError, match=message):
        read_buyers(content.encode())


def archive_with(sheet):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", sheet)
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"0" * (25 * 2**20 + 1), "limit of 25 MB"),
        (lambda: b"0,1\n" * 1_000_001, "limit of 2,000,000 cells"),
        (lambda: archive_with(b" " * (61 * 2**20)), "limit of 60 MB"),
        (lambda: archive_with(b"<c/>" * 500_001), "limit of 500,000 cells"),
    ],
)
def test_limits(make, message):
    with pytest.raises(InputError, match=message):
        read_losses(make())


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.lists(st.sampled_from([*'01.,;\t\n\n "%$-e', "0.5", "value", "day", "a", "2024-01-01"]), max_size=25))
def test_any_text_is_read_or_refused_with_a_message(pieces):
    for read in (read_losses, read_buyers):
        try:
            assert read("".join(pieces).encode()).rows >= 1
        except InputError as error:
            assert "\n" not in str(error)

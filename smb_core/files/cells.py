"""What a cell says: a number in one of the ways people write them, a date, or other text."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

Cell = str | float  # a float comes from a workbook, where numbers need no reading

_SIGNS = "$¢£¤¥₠-⃀฿"
_CODES = "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|RUB|ZAR|KRW|TRY|ILS|HKD|SGD"
CURRENCY = re.compile(rf"[A-Z]{{0,2}}[{_SIGNS}]|{_CODES}|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|円|元")
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{CURRENCY.pattern})? ?(?P<inner_sign>-?)"
    rf"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.])?(?:[eE][+-]?[0-9]+)?)(?P<last_sign>-?)"
    rf" ?(?P<after>%|{CURRENCY.pattern})?"
)
_WITH_POINT = re.compile(
    r"(?=\.?\d)(\d*|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?([eE][+-]?\d+)?"  # 1,23,456 is Indian
)
_SWAP_MARKS = str.maketrans(".,", ",.")
_PLAIN = re.compile(r"0\.[0-9]+|[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,})")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"(?:[a-z]+,? )?(?:\d{{1,4}}([-/.]) ?\d{{1,2}}\1 ?\d{{1,4}}|\d{{4}}[-/]\d\d|\d{{1,2}}:\d\d"
    rf"|\d{{1,2}}[- ]{_MONTH}|{_MONTH}[- ]\d{{1,4}})(?:,? \d{{4}})?(?:[-t :][^,;\t|]*)?",
    re.IGNORECASE,
)
_TRUTH = {"true": 1.0, "false": 0.0, "wahr": 1.0, "falsch": 0.0, "vrai": 1.0, "faux": 0.0}
LABEL_NAME = re.compile(
    r"(round|row|day|date|datum|time|timestamp|datetime|index|step|period|week|month|year|episode|trial|iteration|iter"
    r"|epoch|respondent|participant|subject|user|customer|unnamed: 0)([ _]?(no\.?|number|#|id))?|.+[ _]id"
    r"|notes?|comments?|remarks?|#",
    re.IGNORECASE,
)
ARM_NAME = re.compile(
    r"((chosen|selected)[ _])?(arm|action|choice|variant|treatment|option|item|ad)s?([ _]?(id|name|index))?",
    re.IGNORECASE,
)
_MISSING = {"", "-", "?", "na", "n/a", "nan", "null", "none", "inf", "-inf", "#n/a", "#div/0!", "#value!", "#ref!"}


class Reading(NamedTuple):
    """A cell's value if the decimal mark is a point, and if it is a comma; None where that cannot be."""

    with_point: float | None
    with_comma: float | None
    unit: str = ""


def tidy(text: str) -> str:
    return text.strip().strip("\u200b\ufeff").strip()


def read_number(cell: Cell) -> Reading | None:
    if isinstance(cell, float):
        return Reading(cell, cell)
    if _PLAIN.fullmatch(cell):
        return Reading(float(cell), None)
    return _read_dressed(cell) if len(cell) < 100 else None


@lru_cache(maxsize=4096)
def _read_dressed(cell: str) -> Reading | None:
    if cell.lower() in _TRUTH:
        return Reading(_TRUTH[cell.lower()], _TRUTH[cell.lower()])
    text = " ".join(unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'").split())
    text = text.removeprefix("'").removeprefix("=").strip('"')  # how spreadsheets mark a number as text
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    match = _DRESSED.fullmatch(text)
    if not match or (match["before"] and match["after"]):
        return None
    signs = match["sign"] + match["inner_sign"] + match["last_sign"]
    unit = match["before"] or match["after"] or ""

    def value(digits: str) -> float | None:
        if len(signs) > 1 or not _WITH_POINT.fullmatch(digits):
            return None
        plain = signs + re.sub("[,' ]", "", digits)
        if unit != "%":
            return float(plain)
        mantissa, _, exponent = plain.lower().partition("e")
        return float(f"{mantissa}e{int(exponent or 0) - 2}")  # so that 7% is exactly 0.07

    reading = Reading(value(match["digits"]), value(match["digits"].translate(_SWAP_MARKS)), unit)
    return None if reading.with_point is None and reading.with_comma is None else reading


def is_number(cell: Cell) -> bool:
    return read_number(cell) is not None


def is_date(cell: Cell) -> bool:
    return isinstance(cell, str) and _DATE.fullmatch(cell) is not None


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def is_word(cell: Cell) -> bool:
    """Text that could be a name: not a number, a date, or a way to say that a value is missing."""
    return isinstance(cell, str) and not is_missing(cell) and not is_number(cell) and not is_date(cell)


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"

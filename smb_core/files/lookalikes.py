"""Tables that look like arms or buyers but are something else, such as a history of sales.

Values decide where they can. A header word only adds to their evidence, so a table in another language still gets a
question or a caution.
"""

import re
from itertools import permutations

import numpy as np

from smb_core.files.cells import as_text, is_date, is_word
from smb_core.files.notes import Question
from smb_core.files.table import Column, Table
from smb_core.support.arrays import Floats

_PRICE = re.compile(
    r"((unit|list|sale|offer(ed)?|avg|average|lineitem)[ _]?)?(price|preis|prix|precio|prezzo|preço|prijs|pris|cena)"
    r"([ _]?(offered|paid|\(.*\)|[a-z]{3}))?",
    re.IGNORECASE,
)
_UNITS = re.compile(r"(units|quantity|qty|orders|sales|demand)([ _]sold)?|.*sold", re.IGNORECASE)
_ANSWER = re.compile(r"(bought|buy|purchase|accept|sold|answer|response)\w*\??", re.IGNORECASE)
_SURE_ROWS = 5
_FEW_COLUMNS = 4
_MOST_SPELLINGS = 10  # of yes, no and no answer
_IF_VALUES = (
    "A buyer list needs the most that each buyer would pay. If a column holds that, name it with {value_column}."
)


def check_arms(table: Table, arms: list[Column], values: Floats) -> None:
    """Arms measure one thing on one scale. Columns that do not are refused, or get a caution."""
    lows, highs = values.min(axis=0), values.max(axis=0)
    whole = ~np.any(values % 1, axis=0)
    yes_or_no = whole & (lows == 0) & (highs == 1)
    anyway = "If these columns really are arms, name them with {arms}."
    for arm, is_answer, high in zip(arms, yes_or_no, highs, strict=True):
        if _PRICE.fullmatch(arm.name) and not is_answer and (high > 1 or highs[whole].any()):
            raise Question(
                f"This looks like a sales history, and no table of arms: {arm} holds prices, and the rest what came of "
                "them.",
                "To compare the prices as arms, use {from_log} and name that column with {arm_column}. " + anyway,
            )
    if len(values) >= _SURE_ROWS and yes_or_no.sum() == 1 and np.all(lows[~yes_or_no] > 1):
        raise Question(
            f"This looks like a sales history or a log, and no table of arms: {arms[yes_or_no.argmax()]} holds only 0 "
            "and 1, and the rest are on another scale.",
            "For a log, use {from_log}. " + anyway,
        )
    if highs.max() > 1 and (oddity := _oddity(arms, values)):
        table.notes.caution(f"{oddity}. If they measure different things, they are not arms.")


def _oddity(arms: list[Column], values: Floats) -> str | None:
    large, small = int(values.min(axis=0).argmax()), int(values.max(axis=0).argmin())
    if values.min() >= 0 and np.all(values[:, large] / 2 > values[:, small]):
        return f"{arms[large].title} is over twice {arms[small].title} in every row"
    if len(arms) <= _FEW_COLUMNS and len(values) >= _SURE_ROWS:
        levels = [len(np.unique(column)) for column in values.T]
        for price, sales in permutations(range(len(arms)), 2):
            if 2 * levels[price] <= levels[sales] and relation(values[:, price], values[:, sales]) < 0:
                return f"{arms[sales].title} falls as {arms[price].title} rises, as sales do with a price"
    return None


def check_offers(table: Table, value: Column, others: list[Column], named: bool, chosen: bool) -> None:
    """An offer and its answer give no buyer's value. `named` says that the header calls the column a value."""
    if value.numbers is None:
        return  # its faulty cell is reported when it is read
    doubtful = None
    for answer in others:
        if (said := _two_answers(answer)) is None:
            continue
        few_prices = 2 * len(np.unique(value.numbers)) <= len(value.numbers)
        follows_price = few_prices and relation(value.numbers, said) != 0
        if _ANSWER.fullmatch(answer.name):
            sure = few_prices or bool(_PRICE.fullmatch(value.name))
        elif named and not follows_price:
            continue
        else:
            sure = follows_price and not named
        if sure and not chosen:
            raise Question(
                f"These look like offers and answers, not values: {value} has the offer and {answer} the answer.",
                _IF_VALUES,
            )
        doubtful = doubtful or answer
    if doubtful:
        table.notes.caution(f"If {doubtful.title} says who refused an offer, they were counted as buyers too.")


def check_sales(table: Table, value: Column, others: list[Column]) -> None:
    """For a lone column of numbers that nobody has called a value."""
    if _UNITS.fullmatch(value.name):
        raise Question(f"This looks like a sales history: {value} counts what was sold.", _IF_VALUES)
    daily = any(is_date(column.cells[0]) and column.is_unique for column in others)
    if daily and value.counts is not None:
        table.notes.caution("With one row for each date, this may be a sales history, and no list of buyers.")


def _two_answers(column: Column) -> Floats | None:
    """As 0 and 1, for yes and no in any language or coded as small numbers. An answer may be missing."""
    if column.numbers is not None:
        coded = column.counts is not None and column.counts.max() <= 2 == len(np.unique(column.counts))
        return column.counts if coded else None
    if column.distinct > _MOST_SPELLINGS:
        return None
    words = {as_text(cell).casefold() for cell in set(column.cells) if is_word(cell) or cell in ("0", "1", 0, 1)}
    if not len(words) == 2 < len(column.cells):
        return None
    one = min(words)
    return np.array([as_text(cell).casefold() == one for cell in column.cells], dtype=float)


def relation(first: Floats, second: Floats) -> int:
    """1 if they rise together, −1 if one falls as the other rises, and 0 if that is weak or may be chance."""
    with np.errstate(all="ignore"):  # a constant has no correlation
        correlation = np.nan_to_num(np.corrcoef(first, second)[0, 1])
    return int(np.sign(correlation)) if abs(correlation) > max(0.3, 2.3 / np.sqrt(len(first))) else 0

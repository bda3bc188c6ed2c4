"""From a file to a list of buyers."""

import re
from contextlib import suppress

import numpy as np

from smb_core.files.cells import CURRENCY
from smb_core.files.layout import MAX_FILE_MB, counts_up, read_table
from smb_core.files.lookalikes import check_offers, check_sales
from smb_core.files.notes import Question
from smb_core.files.options import NO_COLUMN, Chosen, Options
from smb_core.files.roles import describes_a_person, without_labels
from smb_core.files.source import Source, read_bytes
from smb_core.files.table import Column, Parsed, Table
from smb_core.files.times import check_order, check_pace
from smb_core.files.totals import check_rows
from smb_core.games.data import MAX_CELLS, MAX_PRICE, BuyerTable
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import InputError, quoted
from smb_core.support.formatting import price

_UNIT = rf"[\s_]*([(\[][^;,\t]*[)\]]|in [^;,\t|]+|{CURRENCY.pattern}|\W)?(?<![;,|\t])"
_OTHER_NAMES = (
    r"valuations?|wtp|willingness[ _-]to[ _-]pay|(max(imum)?[ _.]*)?bids?|reservation[ _](price|value)|budget"
)
_VALUE, _LIKE_VALUE = (re.compile(rf"(?:# ?)?(?:{names}){_UNIT}", re.IGNORECASE) for names in ("values?", _OTHER_NAMES))
_PATIENCE = re.compile(r"patience(\b|_).*", re.IGNORECASE)
_COUNT = re.compile(
    r"((n|no|num|number|#)[ _.]*(of[ _])?)?(respondents|people|buyers|customers|responses)|n|count|freq(uency)?",
    re.IGNORECASE,
)
_MOST_TALLIED = 100  # rows of a table that says how many buyers have each value
# Days in each unit; 0 where that varies.
_DAYS = {"d|days?": 1, "w|wks?|weeks?": 7, "fortnights?": 14, "h|hrs?|hours?": 1 / 24, "mins?|minutes?": 1 / 1440}
_DAYS |= {"s|secs?|seconds?": 1 / 86_400, "mos?|months?|quarters?|yrs?|years?": 0}


def parse_buyers(source: Source, name: str, options: Options) -> Parsed[BuyerTable]:
    table = _table(read_bytes(source, MAX_FILE_MB), options)
    check_rows(table, options.last_row)
    value, patience = _columns(table, options.value_column, options.patience_column)
    count = _count_column(table, options.count_column, value, patience)
    _check_meaning(table, value, [patience, count], options.value_column is not None)
    values, written_in = table.numbers([value])
    table.require(values >= 0, [value], "is negative.")
    in_header = CURRENCY.search(value.name)
    currency = options.currency or written_in or (in_header[0] if in_header else "")
    if options.max_price is None:
        top = min(max(1.0, float(values.max())), MAX_PRICE.high)
        if top > 1:
            text = f"The highest value, {price(top, currency)}, is the top price."
            table.notes.add(text, "Set {max_price} to choose another.")
    else:
        top = MAX_PRICE.check(options.max_price)
    advice = f"Set {{max_price}} to at least {values.max():.15g}."
    table.require(values <= top, [value], f"is above the highest price, {top:g}.", advice)
    days = None if patience is None else _days(table, patience, options.max_patience)
    rows = slice(None) if count is None else _shuffled_rows(table, count)
    reading = _reading(table, value, patience, count)
    buyers = BuyerTable(values[rows, 0], None if days is None else days[rows], top, currency, name, reading=reading)
    return Parsed(buyers, table.notes, table.row_numbers if count is None else [])


def _is_named_a_value(column: Column) -> bool:
    return any(name.fullmatch(column.name) for name in (_VALUE, _LIKE_VALUE))


def _reading(table: Table, value: Column, patience: Column | None, count: Column | None) -> tuple[str, ...]:
    played = f"{value.title} as the most that each buyer would pay"
    if patience:
        played += f", with {patience.title} as patience"
    if value.name and not _is_named_a_value(value):
        table.notes.caution(
            f"If {value.title} holds prices paid, those are not values, and leave out all who did not buy."
        )
    if count:
        played += f", and {count.title} buyers a row in a fixed shuffle"
    else:
        played += ", one buyer a row"
        measured = without_labels(table)
        labels = [column for column in table.columns if column not in (*measured, value, patience)]
        check_order(labels, table.notes)
        check_pace(labels, table.notes)
    return table.reading(played, [value, patience, count], "Higher revenue counted as better.")


def _check_meaning(table: Table, value: Column, used: list[Column | None], chosen: bool) -> None:
    others = [column for column in table.columns if column not in (value, *used)]
    named = _is_named_a_value(value)
    # A bid may be the buyer's own, or the price that a survey put to them.
    check_offers(table, value, others, named and not value.name.lower().startswith("bid"), chosen)
    if table.has_header and not (named or chosen):
        check_sales(table, value, others)
    if used == [None, None] and any(column.counts is not None for column in others):
        table.notes.add("No column was read as the patience.", "If one holds it, name it with {patience_column}.")


def _count_column(table: Table, chosen: Chosen | None, value: Column, patience: Column | None) -> Column | None:
    if chosen is not None:
        return table.optional_column(chosen, "count_column")
    for column in table.columns:
        if column in (value, patience) or not column.is_numeric or counts_up(list(column.cells[:_MOST_TALLIED])):
            continue
        if describes_a_person(column):
            continue
        if _COUNT.fullmatch(column.name) or (_tallies(column, value) and column in without_labels(table)):
            raise Question(
                f"Each row may stand for several buyers, counted in {column}.",
                "If so, name it with {count_column}; if each row is one buyer, set that to none.",
            )
    return None


def _tallies(column: Column, value: Column) -> bool:
    """A tally lists each value once, in the order of the values or of their counts or shares."""
    if value.numbers is None or column.numbers is None or not 2 < value.distinct == len(value.cells) <= _MOST_TALLIED:
        return False
    if column.counts is None:
        return bool(np.isclose(column.numbers.sum(), [1, 100], rtol=0.02).any())
    steps = value.steps
    if not np.allclose(steps * 20, np.rint(steps * 20)):  # a survey's prices are round
        return False
    commonest_first = len(steps) > 2 and np.all(np.diff(column.counts) <= 0)
    return bool(np.ptp(column.counts) > 1 and (value.runs_one_way or commonest_first))


def _shuffled_rows(table: Table, count: Column) -> Ints:
    """Each row as often as it is counted. Left in order, the buyers would come in long runs of one value."""
    counts = table.numbers([count])[0]
    advice = "Correct that, or change {count_column}."
    table.require((counts >= 0) & (counts % 1 == 0), [count], "is not a whole number of buyers.", advice)
    if not 0 < counts.sum() <= MAX_CELLS:
        raise Question(f"The counts in {count} must add up to between 1 and {MAX_CELLS:,} buyers.", advice)
    return np.random.default_rng(0).permutation(np.repeat(np.arange(len(counts)), counts[:, 0].astype(int)))


def _table(content: bytes, options: Options) -> Table:
    """The name of the values marks the header. "Value" goes first, since the other names occur in titles too."""
    value_column = options.value_column
    if isinstance(value_column, str) and not value_column.strip().isdigit():
        return read_table(content, options, re.compile(re.escape(value_column.strip()), re.IGNORECASE))
    start = content[:4000].replace(b"\0", b"").decode("ascii", "replace")
    only_other = not re.search(r"(?<![ _a-z])values?", start, re.IGNORECASE) and re.search(
        _OTHER_NAMES, start, re.IGNORECASE
    )
    if only_other:
        with suppress(InputError):
            return read_table(content, options, _LIKE_VALUE)
    return read_table(content, options, _VALUE)


def _days(table: Table, column: Column, longest: int) -> Floats:
    words = re.findall(r"[a-z]+", column.name.lower())
    unit, each = next(
        ((word, days) for word in words for name, days in _DAYS.items() if re.fullmatch(name, word)), ("", 1)
    )
    if not each:
        raise InputError(f"The patience in {column} is in {unit}, which are no fixed number of days. Give it in days.")
    exact = table.numbers([column])[0] * each
    days = np.rint(exact)
    cause = f"is not a whole number of days from 0 to the longest patience, {longest:,}."
    fits = (days >= 0) & (days <= longest) & (np.abs(exact - days) < 1e-9)
    table.require(fits, [column], cause if each == 1 else f"{unit} {cause}", field="patience")
    if each != 1:
        table.notes.add(f"The patience in {column} was turned from {unit} into days.")
    return days[:, 0]


def _columns(table: Table, value: Chosen | None, patience: Chosen | None) -> tuple[Column, Column | None]:
    values = [] if value is None else [table.column(value, "value_column")]
    if patience is None:
        waits = [column for column in table.columns if _PATIENCE.fullmatch(column.name) and column not in values]
    else:
        waits = [] if patience == NO_COLUMN else [table.column(patience, "patience_column")]
    for name in (_VALUE, _LIKE_VALUE):
        values = values or [column for column in table.columns if name.fullmatch(column.name)]
    if not values:
        values, waits = _by_position(table, waits, patience is None)
    for same, option in ((values, "value_column"), (waits, "patience_column")):
        if len(same) > 1:
            raise Question(
                f"The header names the same thing in {same[0]} and {same[1]}.", f"Name one with {{{option}}}."
            )
    if values == waits:
        raise Question(f"The values and the patience cannot both be {values[0]}.", "Change {patience_column}.")
    if not _VALUE.fullmatch(values[0].name):
        roles = zip((*values, *waits), ("value", "patience"), strict=False)
        table.notes.add(" ".join(f"Read {column} as {role}." for column, role in roles))
    return values[0], waits[0] if waits else None


def _by_position(table: Table, waits: list[Column], may_wait: bool) -> tuple[list[Column], list[Column]]:
    """With no header, the value comes first and the patience second. With one, only a lone column is clear."""
    rest = [
        column for column in (without_labels(table) if len(table.columns) > 1 else table.columns) if column not in waits
    ]
    if not table.has_header and len(rest) == 2 and not waits:
        return rest[:1], rest[1:] if may_wait else []
    rest = [column for column in rest if column.is_numeric] if len(rest) > 1 and table.has_header else rest
    if len(rest) == 1:
        return rest, waits
    if not table.has_header:
        raise Question(
            f"There are {len(rest)} columns of numbers.", "Name the one with the values with {value_column}."
        )
    if len(rest) == 2:
        for offer, answer in (rest, rest[::-1]):
            check_offers(table, offer, [answer], named=False, chosen=False)
    found = ", ".join(quoted(column.name) for column in table.columns[:8])
    raise Question(
        f"No column is named 'value'. The header has: {found}. A sales history, with prices and how many sold at each, "
        "holds no values.",
        "If a column does hold the most that each buyer would pay, name it with {value_column}.",
    )

"""Which columns of a log name the arm, hold the outcome and count the pulls.

Where a header leaves it open and another column would make another arm the best, the user is asked.
"""

import re

import numpy as np

from smb_core.files.cells import ARM_NAME
from smb_core.files.logs import Log
from smb_core.files.lookalikes import relation
from smb_core.files.notes import Question
from smb_core.files.options import Options
from smb_core.files.roles import describes_a_person, without_labels
from smb_core.files.table import Column, Table
from smb_core.support.arrays import Floats

GAIN = re.compile(r"(reward|payoff|click(ed)?|conver(sion|ted)|success(es)?|revenue|win)s?", re.IGNORECASE)
_LOSS = re.compile(r"loss(es)?|costs?", re.IGNORECASE)
_OUTCOME = re.compile(rf"{GAIN.pattern}|{_LOSS.pattern}|(outcome|result|response|score|value)s?", re.IGNORECASE)
_PULLS = re.compile(r"impressions|visitors|trials|pulls", re.IGNORECASE)
_LEAST_UNNAMED_ROWS = 20
_MANY_PULLS = 10


def find_log(table: Table, options: Options) -> Log | None:
    """None for a table that does not look like a log, unless the user says that it is one."""
    expected = options.names_a_log
    if len(table.columns) > 40 and not expected:
        return None
    rest = without_labels(table)
    if options.arm_column is not None:
        arm = table.column(options.arm_column, "arm_column")
    elif (found := _arm_column(table, rest, expected)) is not None:
        arm = found
    elif expected:
        raise Question("It is not clear which column of the log names the arm.", "Name it with {arm_column}.")
    else:
        return None
    count = None if options.count_column is None else table.optional_column(options.count_column, "count_column")
    others = [column for column in table.columns if column not in (arm, count)]
    numeric = [column for column in rest if column in others and column.is_numeric]
    if options.value_column is not None:
        log = Log(table, arm, table.column(options.value_column, "value_column"), count)
    elif named := [column for column in others if _OUTCOME.fullmatch(column.name)]:
        outcome, rivals = _outcome_by_name(named, numeric, options)
        log = Log(table, arm, outcome, count)
        _check_rivals(log, rivals, options.rewards)
    elif len(numeric) == 1 and (expected or _surely_names_arms(arm)):
        log = Log(table, arm, numeric[0], count)
    elif expected:
        raise Question(
            "It is not clear which column of the log holds the loss or the reward.", "Name it with {value_column}."
        )
    else:
        return None
    if options.arm_column is None:
        _check_other_arms(log)
    if options.count_column is None and (count := _count_column(log, numeric, options.rewards)):
        return Log(table, arm, log.outcome, count)
    return log


def _arm_column(table: Table, rest: list[Column], expected: bool) -> Column | None:
    if named := _named_as_arms(table):
        return named[0]
    if expected:
        words = [column for column in table.columns if column.holds_words]
        # A table of totals has one row for each arm.
        words = [column for column in words if column.repeats] or words
        if len(words) == 1 and not words[0].named_as_label:
            return words[0]
    if len(rest) != 2:
        return None
    first, second = rest
    if first.numbers is None:
        return first if first.repeats and first.holds_words else None
    # Codes 0, 1, 2, … beside outcomes within [0, 1] are no second arm.
    codes = np.unique(first.numbers)
    coded = first.is_whole and np.all(np.diff(codes) == 1) and codes[0] in (0, 1) and first.repeats
    plain = len(codes) > 2 and second.within_unit and len(first.cells) >= _LEAST_UNNAMED_ROWS
    return first if coded and (plain or expected or _OUTCOME.fullmatch(second.name)) else None


def _named_as_arms(table: Table) -> list[Column]:
    named = [column for column in table.columns if ARM_NAME.fullmatch(column.name) and column.repeats]
    named = [column for column in named if column.numbers is None or column.is_whole]
    return [column for column in named if column.name.lower() == "arm"] or named


def _surely_names_arms(column: Column) -> bool:
    """Numbers under a name such as "action" or "treatment" may be one arm's own."""
    name = column.name.lower()
    return column.numbers is None or name == "arm" or name.endswith("id") or not ARM_NAME.fullmatch(name)


def _check_other_arms(log: Log) -> None:
    for other in _named_as_arms(log.table):
        if other in (log.arm, log.outcome):
            continue
        # An arm's number and its name part the rows alike.
        pairs = set(zip(log.arm.cells, other.cells, strict=True))
        if not len(pairs) == log.arm.distinct == other.distinct:
            raise Question(f"Either {log.arm} or {other} could name the arm.", "Name one with {arm_column}.")


def _outcome_by_name(named: list[Column], numeric: list[Column], options: Options) -> tuple[Column, list[Column]]:
    """The likeliest column, and those that its name does not rule out."""
    word, kind = ("reward", GAIN) if options.rewards else ("loss", _LOSS)
    fitting = [column for column in named if kind.fullmatch(column.name)]
    fitting = [column for column in fitting if column.name.lower().startswith(word)] or fitting
    if fitting:
        return fitting[0], fitting[1:]
    playable = [column for column in numeric if options.rescale or column.numbers is None or column.within_unit]
    if _is_yes_or_no(named[0]):  # which a chance or a position beside it is not
        playable = list(filter(_is_yes_or_no, playable))
    return named[0], [
        column for column in named + playable if column is not named[0] and not _PULLS.fullmatch(column.name)
    ]


def _is_yes_or_no(column: Column) -> bool:
    return column.counts is not None and column.counts.max() <= 1


def _check_rivals(log: Log, rivals: list[Column], rewards: bool) -> None:
    if log.outcome.numbers is None:
        return  # its faulty cell is reported when it is read
    for rival in rivals:
        if rival.numbers is None:
            differs = rival.is_numeric
        else:
            differs = not _best(log, log.outcome.numbers, rewards) <= _best(log, rival.numbers, rewards)
        if differs:
            raise Question(
                f"Either {log.outcome} or {rival} could be the outcome, and the best arm depends on which.",
                "Name one with {value_column}.",
            )


def _count_column(log: Log, numeric: list[Column], rewards: bool) -> Column | None:
    """The column that says out of how many pulls each outcome came, as impressions do for clicks."""
    totals = log.outcome.numbers if log.outcome.counts is None else log.outcome.counts
    if totals is None or totals.max() <= 1:
        return None
    named = [column for column in log.table.columns if _PULLS.fullmatch(column.name) and column is not log.outcome]
    for column in named:
        if column.numbers is None and column.is_numeric:
            log.table.numbers([column])  # reports its faulty cell
    if len(named) == 1 and log.outcome.counts is not None and _bounds(named[0], totals):
        return named[0]
    for column in named + numeric:
        if column is log.outcome or describes_a_person(column):
            continue
        if column.counts is None:
            doubtful = column in named
        elif column in named or _could_count(log, column.counts, totals):
            doubtful = _best(log, totals, rewards) != _best(log, totals, rewards, column.counts)
        else:
            doubtful = False
        if doubtful:
            raise Question(
                f"Each row may sum up several pulls, counted in {column}, and the best arm depends on that.",
                "If each outcome is the total of that many, name them with {count_column}; if not, set it to none.",
            )
    return None


def _could_count(log: Log, counts: Floats, totals: Floats) -> bool:
    """Unlike an age, say, a number of pulls goes with the totals or with the arm. A few rows cannot show that."""
    if not (np.all(totals <= counts) or (totals.min() > 0 and counts.max() >= _MANY_PULLS)):
        return False
    names, arms = log.arms
    usual = np.bincount(arms, counts) / np.bincount(arms)
    by_arm = np.var(usual[arms]) > np.var(counts - usual[arms])
    return bool(by_arm or relation(counts, totals) > 0 or len(arms) <= 2 * len(names))


def _bounds(column: Column, totals: Floats) -> bool:
    return column.counts is not None and bool(np.all(totals <= column.counts))


def _best(log: Log, totals: Floats, rewards: bool, pulls: Floats | None = None) -> set[int]:
    """The arms that tie for the best mean."""
    _, arms = log.arms
    means = np.bincount(arms, totals) / np.maximum(np.bincount(arms, pulls), 1)
    return set(np.flatnonzero(np.isclose(means, means.max() if rewards else means.min())).tolist())

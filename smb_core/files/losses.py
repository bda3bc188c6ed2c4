"""From a file to a table of losses."""

import re
from dataclasses import replace

import numpy as np

from smb_core.fields import Flag
from smb_core.files.cells import ARM_NAME, LABEL_NAME, TOTAL_NAME, as_text, is_date, is_number, is_word
from smb_core.files.layout import MAX_FILE_MB, counts_up, read_table
from smb_core.files.log_columns import GAIN, find_log
from smb_core.files.logs import Log
from smb_core.files.lookalikes import check_arms
from smb_core.files.notes import Notes, listed
from smb_core.files.roles import Meaning, columns_named, without_labels, without_totals
from smb_core.files.source import Source, read_bytes
from smb_core.files.table import Column, Dialect, Parsed, Table
from smb_core.files.times import check_order
from smb_core.games.data import MAX_CELLS, LossTable
from smb_core.games.places import Places, loosely
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import InputError, quoted
from smb_core.support.formatting import counted

REWARDS = Flag("rewards", "Higher is better", "The numbers are rewards: the loss is 1 minus the reward.", False)
RESCALE = Flag("rescale", "Rescale to [0, 1]", "Map the table's smallest number to 0 and its largest to 1.", False)
TRANSPOSE = Flag("transpose", "Arms in rows", "The file has a row per arm and a column per round.", False)
FROM_LOG = Flag("from_log", "A log of pulls", "Each row names an arm and its outcome. Play each arm's mean.", False)

LOWER_IS_BETTER = "Lower counted as better; --rewards (Higher is better, in the app) reverses that."
HIGHER_IS_BETTER = "Higher counted as better."

_A_TIME = re.compile(
    r"(mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*|q[1-4].*", re.IGNORECASE
)


def parse_losses(
    source: Source, name: str, dialect: Dialect, meaning: Meaning, places: Places | None = None
) -> Parsed[LossTable]:
    """A column that is named after one of the `places` is an arm, whatever it looks like."""
    content, known = read_bytes(source, MAX_FILE_MB), set(map(loosely, places.names if places else ()))
    table = read_table(content, dialect)
    may_have_header = dialect.header == "auto" and not table.has_header and not meaning.transpose
    if known and may_have_header and known <= {loosely(as_text(column.cells[0])) for column in table.columns}:
        table = read_table(content, replace(dialect, header="yes"))  # of names that are numbers
    table = _transposed(table) if meaning.transpose else table
    of_places = {column for column in table.columns if loosely(column.name) in known}
    if meaning.arms is not None:
        if meaning.names_a_log:
            raise InputError("arms picks the columns of a table of rounds, and a log has no such columns.", "arms")
        arms = columns_named(table, meaning.arms, "arms")
        values = _numbers(table, arms)
        labels = [column for column in table.columns if is_date(column.cells[0])]
    elif len(of_places) > 1 and not meaning.names_a_log:
        # Any other column of losses stays, so that it is reported as having no place.
        played = of_places | {column for column in without_labels(table) if not TOTAL_NAME.fullmatch(column.name)}
        arms = [column for column in table.columns if column in played]
        labels = [column for column in table.columns if column not in played]
        values = _numbers(table, arms)
    elif log := find_log(table, meaning):
        return _from_log(log, name, meaning)
    else:
        if not meaning.transpose:
            _check_arms_in_rows(table)
        arms, labels = without_labels(table), []
        measured, judged = set(arms), Notes()
        for column in table.columns:
            if column not in measured:
                labels.append(column)
                judged.add(f"Skipped {column}: it labels the rows.")
            elif column.named_as_label:
                judged.add(f"Kept {column}: it is named like a label, but its values do not count the rows.")
        values = _numbers(table, arms)
        kept = without_totals(arms, values, judged)
        arms, values = [arms[i] for i in kept], values if len(kept) == len(arms) else values[:, kept]
        check_arms(table, arms, values)
        if judged.details:
            table.notes.extend(judged)
            table.notes.add("To choose the columns yourself, name them as arms (--arms).")
    losses, done = _as_losses(table, arms, values, meaning)
    names = [arm.name or str(index) for index, arm in enumerate(arms)] if table.has_header else []
    if known and not of_places and names == list(map(str, range(len(names)))):
        names = []  # as pandas numbers the columns of an array
    check_order(labels, table.notes)
    reading = table.reading(f"{listed([arm.title for arm in arms])} as arms", arms, _direction(meaning))
    return Parsed(LossTable(losses, names, name, done, reading=reading), table.notes.details, table.row_numbers)


def _direction(meaning: Meaning) -> str:
    return HIGHER_IS_BETTER if meaning.rewards else LOWER_IS_BETTER


def _numbers(table: Table, arms: list[Column]) -> Floats:
    if len(arms) < 2:
        hint = " If a column was wrongly skipped, name the arms." if len(table.columns) > 1 else ""
        raise InputError(
            f"A loss table needs a column for each of at least 2 arms; found {len(arms)}.{hint}",
            "arms" if hint else None,
        )
    return table.numbers(arms)[0]


def _as_losses(table: Table, columns: list[Column], values: Floats, meaning: Meaning) -> tuple[Floats, list[str]]:
    done = []
    if meaning.rescale:
        low, high = float(values.min()), float(values.max())
        if not 0 < high - low < np.inf:
            raise InputError(f"The numbers run from {low:g} to {high:g}, which cannot be rescaled.", "rescale")
        values = (values - low) / (high - low)
        done.append(f"The numbers were rescaled from [{low:g}, {high:g}] to [0, 1].")
    table.require(
        (values >= 0) & (values <= 1), columns, "is outside [0, 1]. Correct it, or turn on rescale.", "rescale"
    )
    if meaning.rewards:
        values = 1 - values
        done.append("The numbers are rewards: each loss is 1 minus the reward.")
    return values, done


def _from_log(log: Log, name: str, meaning: Meaning) -> Parsed[LossTable]:
    values, pulls = log.outcomes()
    if GAIN.match(log.outcome.name) and not meaning.rewards:
        log.table.notes.add(f"The numbers in {log.outcome} were read as losses. If higher is better, turn on rewards.")
    if meaning.from_log:
        data = _means(log, values, pulls, name, meaning)
    elif rounds := log.rounds():
        data = _pivoted(log, values, *rounds, name, meaning)
    else:
        raise InputError(
            f"This is a log of one arm a round: {log.arm} names the arm, and {log.outcome} is its outcome. It does not "
            "say what the other arms would have given. --from-log plays each arm's mean; if these columns really "
            "are arms, name them with --arms."
        )
    return Parsed(data, log.table.notes.details, [])


def _means(log: Log, values: Floats, pulls: Floats, name: str, meaning: Meaning) -> LossTable:
    if log.count and log.outcome.counts is not None and 0 <= values.min() <= values.max() <= 1:
        meaning = replace(meaning, rescale=False)  # the pulls behind these rates gave 0 or 1 already
    losses, done = _as_losses(log.table, [log.outcome], values, meaning)
    names, arms = log.arms
    total, by_arm = int(pulls.sum()), np.bincount(arms, pulls)
    done.append(
        f"Each arm's loss is its mean in a log of {counted(total, 'pull')}, from as few as {int(by_arm.min()):,}. This "
        "assumes that the means never change, that pulls are independent, and that the log's choice of arm did not "
        "depend on who came."
    )
    means = np.bincount(arms, losses[:, 0] * pulls) / by_arm
    # The pulls are the default horizon, which totals could make too long to play.
    return LossTable(means, names, name, done, pulls=min(total, MAX_CELLS), reading=_log_reading(log, None, meaning))


def _pivoted(log: Log, values: Floats, labels: Column, rounds: Ints, name: str, meaning: Meaning) -> LossTable:
    losses, done = _as_losses(log.table, [log.outcome], values, meaning)
    names, arms = log.arms
    wide = np.empty((rounds.max() + 1, len(names)))
    wide[rounds, arms] = losses[:, 0]
    shape = f"{counted(len(wide), 'round')} of {len(names):,} arms"
    log.table.notes.add(f"The file logs every arm in every round, and was pivoted by {log.arm} into {shape}.")
    if labels.numbers is None:
        check_order([replace(labels, cells=list(dict.fromkeys(labels.cells)))], log.table.notes)
    return LossTable(wide, names, name, done, reading=_log_reading(log, labels, meaning))


def _log_reading(log: Log, rounds: Column | None, meaning: Meaning) -> tuple[str, ...]:
    played = log.outcome.title
    if log.count:
        played += f" divided by {log.count.title}"
    if rounds:
        played += f" for each {rounds.title} and"
    played += f" for each {log.arm.title}, in the order {listed([quoted(name) for name in log.arms[0]])}"
    return log.table.reading(played, [log.arm, log.outcome, log.count, rounds], _direction(meaning))


def _check_arms_in_rows(table: Table) -> None:
    first, *rest = table.columns
    if first.numbers is not None or not table.has_header or len(rest) < 2 or first.named_as_label:
        return
    cells = [as_text(cell) for cell in first.cells]
    are_times = all(_A_TIME.fullmatch(cell) or LABEL_NAME.fullmatch(cell.rstrip("0123456789 _")) for cell in cells)
    if are_times or not all(map(is_word, cells)) or not 1 < len(set(cells)) == len(cells):
        return
    names = [column.name for column in rest]
    if (
        counts_up(list(names))
        or all(map(is_date, names))
        or all(LABEL_NAME.fullmatch(n.rstrip("0123456789 _")) or re.fullmatch(r"t\d+", n) for n in names)
    ):
        raise InputError(
            "The arms seem to be in rows, with a column for each round. Turn on transpose to read them so, "
            "or name the columns that are arms.",
            "transpose",
        )
    if ARM_NAME.fullmatch(first.name) or _hold_totals(rest):
        raise InputError(
            f"The arms seem to be in rows, named in {first}. If the other columns are totals, such as visitors and "
            "sales, --from-log plays each arm's rate. Only if they are rounds, turn on transpose. If they are arms, "
            "name them with --arms."
        )


def _hold_totals(columns: list[Column]) -> bool:
    """Whether one count is a small part of the other in every row, as sales are of visitors."""
    counts = sorted((column.counts for column in columns if column.counts is not None), key=np.sum)
    return len(counts) == 2 and counts[1].min() > 1 and bool(np.all(2 * counts[0] < counts[1]))


def _transposed(table: Table) -> Table:
    """The first column names the arms if it holds words, or if its heading says so."""
    first = table.columns[0]
    named = not any(map(is_number, first.cells)) or (
        table.has_header and (not first.name or bool(ARM_NAME.fullmatch(first.name)))
    )
    rounds = table.columns[named:]
    if not rounds:
        raise InputError("There is no column of numbers to transpose.", "transpose")
    rows = zip(table.row_numbers, first.cells, zip(*(column.cells for column in rounds), strict=True), strict=True)
    columns = [Column(number, as_text(label) if named else "", list(cells), "row") for number, label, cells in rows]
    table.notes.add("The file was transposed: each row is an arm.")
    if table.has_header:
        table.notes.caution(f"The rounds were {listed([column.title for column in rounds])}.")
        check_order([Column(1, "", [column.name for column in rounds], "row")], table.notes)
    return replace(table, columns=columns, row_numbers=[column.number for column in rounds], has_header=named)

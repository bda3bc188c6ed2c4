"""From a file to a table of losses."""

import re
from dataclasses import replace

import numpy as np

from smb_core.files.cells import ARM_NAME, LABEL_NAME, as_text, is_date, is_number, is_word
from smb_core.files.layout import MAX_FILE_MB, counts_up, read_table
from smb_core.files.log_columns import GAIN, find_log
from smb_core.files.logs import Log
from smb_core.files.lookalikes import check_arms
from smb_core.files.notes import Question, listed
from smb_core.files.options import Options
from smb_core.files.roles import Role, roles_of, without_labels
from smb_core.files.source import Source, read_bytes
from smb_core.files.table import Column, Parsed, Table
from smb_core.files.times import check_order
from smb_core.files.totals import check_rows
from smb_core.games.data import MAX_CELLS, LossTable
from smb_core.games.places import Places, loosely
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import InputError, quoted
from smb_core.support.formatting import counted
from smb_core.support.summaries import SUMMARY_WORD, TOTAL_NAME, summary_columns

_A_TIME = re.compile(
    r"(mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*|q[1-4].*", re.IGNORECASE
)
_CHOOSE_ARMS = "To choose the columns yourself, name them with {arms}."


def parse_losses(source: Source, name: str, options: Options) -> Parsed[LossTable]:
    """A column that is named after one of the map's places is an arm, whatever it looks like."""
    table, places = _table(read_bytes(source, MAX_FILE_MB), options), options.places
    known = _place_names(places, [column.name for column in table.columns])
    of_places = {column for column in table.columns if loosely(column.name) in known}
    if options.arms is not None:
        if options.names_a_log:
            raise Question("A log has no column for each arm.", "Leave out {arms}, which is for a table of rounds.")
        arms = table.several_columns(options.arms, "arms")
        values = _numbers(table, arms)
        labels = [column for column in table.columns if is_date(column.cells[0])]
    elif len(of_places) > 1 and not options.names_a_log:
        # Any other column of losses stays, so that it is reported as having no place.
        played = of_places | {column for column in without_labels(table) if not SUMMARY_WORD.search(column.name)}
        arms = [column for column in table.columns if column in played]
        labels = [column for column in table.columns if column not in played]
        values = _numbers(table, arms)
    elif log := find_log(table, options):
        return _from_log(log, name, options)
    else:
        if not options.transpose:
            _check_arms_in_rows(table)
        arms, values, labels = _found_arms(table, options.rewards)
        check_arms(table, arms, values)
    losses, done = _as_losses(table, arms, values, options)
    names = [arm.name or str(index) for index, arm in enumerate(arms)] if table.has_header else []
    if known and not of_places and names == list(map(str, range(len(names)))):
        names = []  # as pandas numbers the columns of an array
    check_order(labels, table.notes)
    reading = table.reading(f"{listed([arm.title for arm in arms])} as arms", arms, _direction(options))
    data = LossTable(losses, _after_places(names, places), name, done, reading=reading)
    return Parsed(data, table.notes, table.row_numbers)


def _table(content: bytes, options: Options) -> Table:
    table = read_table(content, options)
    if options.transpose:
        return _transposed(table, options)
    if options.places and options.header == "auto" and not table.has_header:
        first_row = [as_text(column.cells[0]) for column in table.columns]
        known = _place_names(options.places, first_row)
        if known and known.keys() <= set(map(loosely, first_row)):
            table = read_table(content, replace(options, header="yes"))  # of names that are numbers
    check_rows(table, options.last_row)
    return table


def _place_names(places: Places | None, headings: list[str]) -> dict[str, str]:
    """From what the headings call each place, which may be its id, to its name."""
    if places is None:
        return {}
    used = set(map(loosely, headings))
    ways = (places.names, *places.other_names)
    way = next((way for way in ways if used.issuperset(map(loosely, way))), places.names)
    return dict(zip(map(loosely, way), places.names, strict=True))


def _after_places(names: list[str], places: Places | None) -> list[str]:
    known = _place_names(places, names)
    if all(called == loosely(name) for called, name in known.items()):
        return names
    return [known.get(loosely(name), name) for name in names]


def _found_arms(table: Table, rewards: bool) -> tuple[list[Column], Floats, list[Column]]:
    """The arms, their numbers, and the labels. Where the best arm depends on a guess, the user is asked."""
    roles = roles_of(table)
    arms = [column for column, role in roles.items() if role.is_played]
    values = _numbers(table, arms)
    summaries = {arms[i]: found for i, found in summary_columns([arm.name for arm in arms], values).items()}
    skipped = {arm for arm, found in summaries.items() if found == "sum" or SUMMARY_WORD.search(arm.name)}
    if skipped:
        values = values[:, [arm not in skipped for arm in arms]]
        arms = [arm for arm in arms if arm not in skipped]
    details = []
    for column, role in roles.items():
        if role is Role.LABEL:
            details.append(f"Skipped {column}: it labels the rows.")
        elif column in skipped:
            details.append(f"Skipped {column}: it is the {summaries[column]} of the others.")
        elif column in summaries or role is not Role.MEASURE:
            doubt = (
                f"is the {summaries[column]} of the others" if column in summaries else "runs one way like a counter"
            )
            if (column in summaries or role is Role.UNCLEAR) and _would_be_best(column, values, rewards):
                text = f"{column.title} {doubt}, so it may be no arm, and the best arm depends on that."
                raise Question(text, "Name the columns that are arms with {arms}.")
            done = "but was played as an arm" if role.is_played else "so it was not played"
            table.notes.caution(f"{column.title} {doubt}, {done}.", _CHOOSE_ARMS)
        elif column.named_as_label:
            details.append(f"Kept {column}: it is named like a label, but its values do not count the rows.")
        elif TOTAL_NAME.fullmatch(column.name) and len(arms) > 2:
            details.append(f"Kept {column}: it is named like a total, but is not the others' sum or mean.")
    for text in details:
        table.notes.add(text, _CHOOSE_ARMS if text == details[-1] else "")
    return arms, values, [column for column, role in roles.items() if not role.is_played]


def _would_be_best(column: Column, values: Floats, rewards: bool) -> bool:
    assert column.numbers is not None
    own, others = column.numbers.mean(), values.mean(axis=0)
    best = others.max() if rewards else others.min()
    return bool(np.isclose(own, best) or (own > best) == bool(rewards))


def _direction(options: Options) -> str:
    return f"{'Higher' if options.rewards else 'Lower'} counted as better."


def _numbers(table: Table, arms: list[Column]) -> Floats:
    if len(arms) < 2:
        text = f"A loss table needs a column for each of at least 2 arms; found {len(arms)}."
        if len(table.columns) == 1:
            raise InputError(text)
        raise Question(text, "If a column was wrongly skipped, name the arms with {arms}.")
    return table.numbers(arms)[0]


def _as_losses(table: Table, columns: list[Column], values: Floats, options: Options) -> tuple[Floats, list[str]]:
    done = []
    if options.rescale:
        low, high = float(values.min()), float(values.max())
        if not 0 < high - low < np.inf:
            raise Question(
                f"The numbers run from {low:g} to {high:g}, which cannot be rescaled.", "Do without {rescale}."
            )
        values = (values - low) / (high - low)
        done.append(f"The numbers were rescaled from [{low:g}, {high:g}] to [0, 1].")
    table.require((values >= 0) & (values <= 1), columns, "is outside [0, 1].", "Correct it, or use {rescale}.")
    if options.rewards:
        values = 1 - values
        done.append("The numbers are rewards: each loss is 1 minus the reward.")
    return values, done


def _from_log(log: Log, name: str, options: Options) -> Parsed[LossTable]:
    values, pulls = log.outcomes()
    if GAIN.match(log.outcome.name) and not options.rewards:
        log.table.notes.add(f"The numbers in {log.outcome} were read as losses.", "If higher is better, use {rewards}.")
    if options.from_log:
        data = _means(log, values, pulls, name, options)
    elif rounds := log.rounds():
        data = _pivoted(log, values, *rounds, name, options)
    else:
        raise Question(
            f"This is a log of one arm a round: {log.arm} names the arm, and {log.outcome} is its outcome. It does not "
            "say what the other arms would have given.",
            "Use {from_log} to play each arm's mean. If these columns really are arms, name them with {arms}.",
        )
    return Parsed(data, log.table.notes, [])


def _means(log: Log, values: Floats, pulls: Floats, name: str, options: Options) -> LossTable:
    if log.count and log.outcome.counts is not None and 0 <= values.min() <= values.max() <= 1:
        options = replace(options, rescale=False)  # the pulls behind these rates gave 0 or 1 already
    losses, done = _as_losses(log.table, [log.outcome], values, options)
    names, arms = log.arms
    total, by_arm = int(pulls.sum()), np.bincount(arms, pulls)
    done.append(
        f"Each arm's loss is its mean in a log of {counted(total, 'pull')}, from as few as {int(by_arm.min()):,}. This "
        "assumes that the means never change, that pulls are independent, and that the log's choice of arm did not "
        "depend on who came."
    )
    means = np.bincount(arms, losses[:, 0] * pulls) / by_arm
    # The pulls are the default horizon, which totals could make too long to play.
    return LossTable(
        means,
        _after_places(names, options.places),
        name,
        done,
        pulls=min(total, MAX_CELLS),
        reading=_log_reading(log, None, options),
    )


def _pivoted(log: Log, values: Floats, labels: Column, rounds: Ints, name: str, options: Options) -> LossTable:
    losses, done = _as_losses(log.table, [log.outcome], values, options)
    names, arms = log.arms
    wide = np.empty((rounds.max() + 1, len(names)))
    wide[rounds, arms] = losses[:, 0]
    shape = f"{counted(len(wide), 'round')} of {len(names):,} arms"
    log.table.notes.add(f"The file logs every arm in every round, and was pivoted by {log.arm} into {shape}.")
    if labels.numbers is None:
        check_order([replace(labels, cells=list(dict.fromkeys(labels.cells)))], log.table.notes)
    return LossTable(wide, _after_places(names, options.places), name, done, reading=_log_reading(log, labels, options))


def _log_reading(log: Log, rounds: Column | None, options: Options) -> tuple[str, ...]:
    played = log.outcome.title
    if log.count:
        played += f" divided by {log.count.title}"
    if rounds:
        played += f" for each {rounds.title} and"
    played += f" for each {log.arm.title}, in the order {listed([quoted(name) for name in log.arms[0]])}"
    return log.table.reading(played, [log.arm, log.outcome, log.count, rounds], _direction(options))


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
        raise Question(
            "The arms seem to be in rows, with a column for each round.",
            "Use {transpose} to read them so, or name the columns that are arms with {arms}.",
        )
    if ARM_NAME.fullmatch(first.name) or _hold_totals(rest):
        raise Question(
            f"The arms seem to be in rows, named in {first}.",
            "If the other columns are totals, such as visitors and sales, {from_log} plays each arm's rate. Only if "
            "they are rounds, use {transpose}. If they are arms, name them with {arms}.",
        )


def _hold_totals(columns: list[Column]) -> bool:
    """Whether one count is a small part of the other in every row, as sales are of visitors."""
    counts = sorted((column.counts for column in columns if column.counts is not None), key=np.sum)
    return len(counts) == 2 and counts[1].min() > 1 and bool(np.all(2 * counts[0] < counts[1]))


def _transposed(table: Table, options: Options) -> Table:
    """The first column names the arms if it holds words, or if its heading says so."""
    first = table.columns[0]
    named = not any(map(is_number, first.cells)) or (
        table.has_header and (not first.name or bool(ARM_NAME.fullmatch(first.name)))
    )
    rounds = table.columns[named:]
    if not rounds:
        raise Question("There is no column of numbers to transpose.", "Do without {transpose}.")
    rows = zip(table.row_numbers, first.cells, zip(*(column.cells for column in rounds), strict=True), strict=True)
    columns = [Column(number, as_text(label) if named else "", list(cells), "row") for number, label, cells in rows]
    table.notes.add("The file was transposed: each row is an arm.")
    transposed = replace(table, columns=columns, row_numbers=[column.number for column in rounds], has_header=named)
    headings = [Column(1, "", [column.name for column in rounds], "row")] if table.has_header else []
    check_rows(replace(transposed, columns=headings + columns), options.last_row)
    if table.has_header:
        table.notes.caution(f"The rounds were {listed([column.title for column in rounds])}.")
        check_order(headings, table.notes)
    return transposed

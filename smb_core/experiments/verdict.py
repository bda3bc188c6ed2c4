"""Sentences about a result, all computed from it."""

from collections.abc import Collection

from smb_core.experiments.handicaps import handicaps_of, leaving_no_trace
from smb_core.experiments.settings import Settings
from smb_core.games.phases import phase_lengths
from smb_core.games.settings import MoveSettings
from smb_core.own.adversary import notes_on_adversary
from smb_core.support import formatting
from smb_core.support.estimates import Estimate, differ, difference_half_width

INTERVAL_NOTE = "± is a 95% interval over the learners' seeds, all on one drawn sequence."
REACTING_INTERVAL_NOTE = "± is a 95% interval over the learners' seeds."
AGAINST_MOVING = "Regret is against the moving benchmark."
AGAINST_POLICY = "This is policy regret."
NO_GUARANTEE = "SMB's guarantee does not apply, as it needs losses that are fixed in advance."


def why_negative(settings: Settings) -> str:
    """For a regret below zero, where the two benchmarks differ."""
    if settings.reacts:
        return "Negative regret means that the other arms only looked bad: try policy regret."
    return f"Negative regret means that the best {settings.rules.words.action} moves: try the moving benchmark."


def verdict_on(
    found: dict[str, Estimate], settings: Settings, measure: str = "regret", with_intervals: bool = True
) -> str:
    """A learner that is broken on purpose comes last, and is not ranked, since that would read as advice."""

    def has(name: str) -> str:
        value = formatting.amount(found[name].mean, settings.currency)
        if with_intervals:
            value = formatting.with_error(found[name], settings.currency)
        return f"{settings.roster[name].label} has {measure} {value}"

    sound = {name: estimate for name, estimate in found.items() if not settings.roster[name].wrong}
    broken = [f"{has(name)}, but is broken on purpose, and has no guarantee." for name in found if name not in sound]
    if len(sound) > 1:
        return " ".join([_standings(sound, settings, measure, with_intervals), *broken])
    if broken:
        return " ".join([*(f"{has(name)}." for name in sound), *broken])
    return f"{has(*sound)}, with no rival playing."


def _standings(found: dict[str, Estimate], settings: Settings, measure: str, with_intervals: bool) -> str:
    """The two leaders, and then where SMB stands against the rest."""

    def money(value: float) -> str:
        return formatting.amount(value, settings.currency)

    def gap(a: str, b: str) -> str:
        size = money(abs(found[a].mean - found[b].mean))
        return f"{size} ± {money(difference_half_width(found[a], found[b]))}" if with_intervals else size

    def against_smb(rival: str) -> str:
        if not differ(found["smb"], found[rival]):
            return f"is within noise of {label[rival]}"
        return f"{'beats' if found['smb'].mean < found[rival].mean else 'trails'} {label[rival]} by {gap('smb', rival)}"

    label = {name: settings.roster[name].label for name in found}
    leader, *others = sorted(found, key=lambda name: found[name].mean)
    if found[leader].stderr is None:
        standings = ", ".join(f"{label[name]} {money(found[name].mean)}" for name in (leader, *others))
        return f"{measure.capitalize()} in this one run: {standings}. One seed cannot tell a lead from noise."
    second, *rest = others
    both = f"{measure} {money(found[leader].mean)} against {money(found[second].mean)}"
    if differ(found[leader], found[second]):
        text = f"{label[leader]} is ahead of {label[second]} by {gap(leader, second)}: {both}."
    else:
        text = f"{label[leader]} and {label[second]} are within noise of each other: {both}."
    rivals = [leader] if "smb" in rest else rest if "smb" in found else []
    return f"{text} SMB {' and '.join(map(against_smb, rivals))}." if rivals else text


def verdict_on_pair(found: dict[str, Estimate], pair: list[str], settings: Settings) -> str:
    """The learners in view, and then the best sound one of the others. The chart beside it has the intervals."""
    text = verdict_on({name: found[name] for name in pair}, settings, with_intervals=False)
    sound = (name for name in found.keys() - pair if not settings.roster[name].wrong)
    others = sorted(sound, key=lambda name: (found[name].mean, name))
    if others:
        best, ahead = found[others[0]], min((found[name] for name in pair), key=lambda estimate: estimate.mean)
        label, regret = settings.roster[others[0]].label, formatting.amount(best.mean, settings.currency)
        if best.mean < ahead.mean and differ(best, ahead):
            text += f" {label} beats both, with {regret}."
        else:
            text += f" {label}{', the best of the rest,' if others[1:] else ''} has {regret}."
    return text + lesson_of_staying(found, settings)


def lesson_of_staying(found: dict[str, Estimate], settings: Settings) -> str:
    """A sentence to append, if a learner that never moves beats all the sound ones that do, beyond noise."""
    roster = settings.roster
    looking = [one for name, one in found.items() if not (roster[name].baseline or roster[name].wrong)]
    for name, staying in found.items():
        wins = all(staying.mean < one.mean and differ(staying, one) for one in looking)
        if roster[name].baseline and looking and wins:
            return f" {roster[name].label} never moves, yet wins: here, looking costs more than it gains."
    return ""


def stall_warning(settings: Settings) -> str | None:
    tree = settings.tree
    if "smb" not in settings.learners or settings.smb_eta <= tree.greatest_eta:
        return None
    limit = f"1/k = {tree.greatest_eta:.3g}"
    if tree.greatest_eta != 1 / tree.leaves:
        limit = f"{tree.greatest_eta:.3g}, the most that this map's tree allows"
    elif tree.leaves != settings.arms:
        limit = f"1/{tree.leaves:,}, one over the number of leaves"
    return f"η = {settings.smb_eta:.3g} is above {limit}, so every round is truncated and SMB never learns."


def data_notes(settings: Settings) -> list[str]:
    if settings.data is None:
        return []
    rows, horizon = settings.data.rows, formatting.counted(settings.rounds, settings.time_unit)
    notes = [*settings.data.reading, *settings.data.notes]
    if settings.data.starts:
        if unplayed := int((phase_lengths(settings.data.starts, settings.rounds) == 0).sum()):
            notes.append(f"A game of {horizon} is too short for {unplayed:,} of the {rows:,} phases.")
    elif settings.data.pulls:
        if settings.feedback == "coin":
            notes.append("A learner sees a coin toss with that mean.")
    elif settings.rounds > rows:
        notes.append(f"The data has {formatting.counted(rows, 'row')}; the {horizon} cycle through it.")
    elif settings.rounds < rows:
        notes.append(f"Only the first {settings.rounds:,} of the data's {rows:,} rows are played.")
    return notes


def tuning_note(settings: Settings) -> str | None:
    if "tsallis-switch" not in settings.learners:
        return None
    if MoveSettings.of(settings) == MoveSettings(move_cost=1, metric="unit"):
        return None
    return "Tsallis-Switch is tuned as if every move cost 1, whatever the metric and move_cost are."


def own_notes(settings: Settings, alike: Collection[str] = ()) -> list[str]:
    """How we may have handicapped the users' own code that plays. `alike` names those whose runs were all one."""
    notes: list[str] = []
    if settings.own_adversary is not None:
        with leaving_no_trace():
            notes += notes_on_adversary(settings.rules.own_recipe(settings))
    for name in settings.learners:
        if name not in settings.own:
            continue
        notes += handicaps_of(settings, name)
        if name in alike and settings.seeds > 1:
            notes.append(
                f"{name}'s runs are all the same, so its interval is 0. That is right if it draws no random numbers. "
                "If it does, make them from a constructor parameter named seed."
            )
    return notes


def warnings_on(settings: Settings) -> list[str]:
    """About the built-in learners, at these settings."""
    return [warning for warning in (stall_warning(settings), tuning_note(settings)) if warning]


def notes_on(settings: Settings, alike: Collection[str] = ()) -> list[str]:
    return warnings_on(settings) + own_notes(settings, alike) + data_notes(settings) + settings.rules.notes(settings)

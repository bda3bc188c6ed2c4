"""Sentences about a result, all computed from it."""

from smb_core import formatting
from smb_core.estimates import Estimate, differ, difference_half_width
from smb_core.experiments.roster import ROSTER
from smb_core.experiments.settings import Settings


def verdict_on(regrets: dict[str, Estimate], currency: str = "") -> str:
    def money(value: float) -> str:
        return formatting.amount(value, currency)

    def gap(ahead: str, behind: str) -> str:
        reach = difference_half_width(regrets[ahead], regrets[behind])
        return f"{money(regrets[behind].mean - regrets[ahead].mean)} ± {money(reach)}"

    ranked = sorted(regrets, key=lambda name: regrets[name].mean)
    leader, label = ranked[0], {name: ROSTER[name].label for name in ranked}
    best = regrets[leader]
    if len(ranked) == 1:
        return f"{label[leader]} has regret {formatting.with_error(best, currency)}. Add a rival to compare."
    second = ranked[1]
    both = f"regret {money(best.mean)} against {money(regrets[second].mean)}"
    if best.stderr is None:
        return f"{label[leader]} led {label[second]} in this one run, {both}. One seed cannot tell that from noise."
    if differ(best, regrets[second]):
        text = f"{label[leader]} is ahead of {label[second]} by {gap(leader, second)}: {both}."
    else:
        text = f"{label[leader]} and {label[second]} are within noise of each other: {both}."
    # SMB is what the reader came for, and Exp3 is its usual rival.
    rival = leader if "smb" in ranked[2:] else "exp3" if "smb" in ranked and "exp3" in ranked[2:] else None
    if rival is None:
        return text
    if not differ(regrets["smb"], regrets[rival]):
        return f"{text} SMB is within noise of {label[rival]}."
    if rival == leader:
        return f"{text} SMB trails {label[rival]} by {gap(rival, 'smb')}."
    return f"{text} SMB beats {label[rival]} by {gap('smb', rival)}."


def stall_warning(settings: Settings) -> str | None:
    leaves = settings.tree.leaves
    if "smb" not in settings.learners or settings.smb_eta <= 1 / leaves:
        return None
    limit = "1/k" if leaves == settings.arms else f"1/{leaves:,}, one over the number of leaves"
    value = f" = {1 / leaves:.3g}" if leaves == settings.arms else ""
    return f"η = {settings.smb_eta:.3g} is above {limit}{value}, so every round is truncated and SMB never learns."


def data_notes(settings: Settings) -> list[str]:
    if settings.data is None:
        return []
    rows, horizon = settings.data.rows, formatting.counted(settings.rounds, settings.time_unit)
    notes = list(settings.data.notes)
    if settings.rounds > rows:
        notes.append(f"The data has {formatting.counted(rows, 'row')}; the {horizon} cycle through it.")
    elif settings.rounds < rows:
        notes.append(f"Only the first {settings.rounds:,} of the data's {rows:,} rows are played.")
    return notes


def notes_on(settings: Settings) -> list[str]:
    warning = stall_warning(settings)
    return ([warning] if warning else []) + data_notes(settings)


def action_label(settings: Settings, action: float) -> str:
    if settings.game == "pricing":
        return formatting.price(action, settings.currency)
    if settings.game == "continuum":
        return f"{action:.4g}"
    return settings.arm_names[int(action)] if settings.arm_names else str(int(action))


def action_noun(settings: Settings) -> str:
    return {"pricing": "price", "bandit": "arm", "continuum": "point"}[settings.game]

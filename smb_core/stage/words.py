"""What the stage says, frame by frame."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence

import numpy as np

from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import NO_GUARANTEE, verdict_on_pair
from smb_core.games import Game
from smb_core.learners.base import NO_NOTE
from smb_core.learners.smb import unpack_notes
from smb_core.stage.frames import Frames
from smb_core.stage.window import WHOLE, Window
from smb_core.support import formatting
from smb_core.support.arrays import Floats
from smb_core.support.errors import shortened

_MOST_NAMED = 6


def regret_key(result: Result) -> str:
    text, action = result.settings.rules.explain_regret(result.settings), result.settings.rules.words.action
    if result.settings.reacts:
        return (
            f"{text} The adversary reacts, so the best {action} is that of the losses which each run was dealt. "
            f"Policy regret measures it against the best {action} if it had been played from the start, with the "
            f"adversary reacting to that. {NO_GUARANTEE}"
        )
    if not result.benchmarks_differ:
        return text
    return (
        f"{text} Moving benchmark measures it against the best {action} of each phase instead, with free moves. "
        "SMB's bound does not apply to that."
    )


def sentences(result: Result, game: Game, window: Window, frames_of: Mapping[str, Frames], preview: bool) -> list[str]:
    """One for each frame, about the learners that have `frames_of`. A preview has too few runs for a verdict."""
    settings, unit = result.settings, result.settings.time_unit
    labels = [settings.roster[name].label for name in frames_of]

    def moves() -> list[str]:
        each = (_moves(game, settings.roster[name].label, frames) for name, frames in frames_of.items())
        return [
            f"{unit.capitalize()} {time + 1:,}: {', and '.join(said)}."
            for time, *said in zip(window.times, *each, strict=True)
        ]

    if window.stepwise:
        return moves()
    if window.zoom != WHOLE:
        charges = np.transpose([frames.over_spans[:, 1].cumsum() for frames in frames_of.values()])
        return [
            f"Since {unit} {window.start + 1:,} of one run, {_paid(settings, labels, paid)}."
            for paid in charges.tolist()
        ]

    def means(measure: str) -> Floats:
        return np.transpose([result.learners[name].curves[measure].mean(axis=0) for name in frames_of])

    charges, regrets = means(game.charge), means("regret")
    won = means("waiting_sales") if game.buyers_wait else np.zeros_like(charges)
    point_at = {time - 1: point for point, time in enumerate(result.times.tolist())}
    # Short, since a second line would shift the stage in mid-play.
    pointer = f"Below 0? Try {'policy regret' if settings.reacts else 'the moving benchmark'}."

    def sentence(time: int) -> str:
        if time not in point_at:  # the result has no numbers for it
            if time == 0:
                return f"{unit.capitalize()} 1: nothing is known yet about any {game.words.action}."
            return moves()[window.times.index(time)]
        if time == settings.rounds - 1 and not preview:
            finals = result.finals()
            verdict = verdict_on_pair(finals, list(frames_of), settings)
            verdict = result.in_context(verdict, (one.mean for one in finals.values()))
            return f"{verdict} {what_waiting_does(result, list(frames_of)[-1])}" if game.buyers_wait else verdict
        regret = " against ".join(formatting.amount(value, settings.currency) for value in regrets[point_at[time]])
        paid = _paid(settings, labels, charges[point_at[time]].tolist())
        if game.buyers_wait:
            paid = _drops(settings, labels, charges[point_at[time]].tolist(), won[point_at[time]].tolist())
        text = f"By {unit} {time + 1:,}, {paid}. Regret so far: {regret}."
        return result.in_context(text, regrets[point_at[time]], pointer)

    return list(map(sentence, window.times))


def _paid(settings: Settings, labels: Sequence[str], charges: Sequence[float]) -> str:
    first, *others = (formatting.amount(charge, settings.currency) for charge in charges)
    rest = "".join(
        f", and {label} has {settings.rules.words.paid.split()[0]} {charge}"
        for label, charge in zip(labels[1:], others, strict=True)
    )
    return f"{labels[0]} has {settings.rules.words.paid.format(first)}{rest}"


def _drops(settings: Settings, labels: Sequence[str], given: Sequence[float], won: Sequence[float]) -> str:
    amounts = ([formatting.amount(value, settings.currency) for value in values] for values in (given, won))
    said = [f"cost {label} {cost} and won it {gain}" for label, cost, gain in zip(labels, *amounts, strict=True)]
    return "price drops have " + "; they have ".join(said)


def what_waiting_does(result: Result, seller: str) -> str:
    """Whether a seller's drops cost it more than they won, over the whole run."""
    given, won = (result.learners[seller].final(part).mean for part in ("discounts", "waiting_sales"))
    label = result.settings.roster[seller].label
    cost, gain = (formatting.amount(value, result.settings.currency) for value in (given, won))
    if given == won == 0:
        return f"No buyer waits for one of {label}'s prices."
    if won > given:
        return f"At {label}'s prices waiting helps: drops win {gain} from buyers who would have left, and cost {cost}."
    return f"{label}'s drops cost it {cost} in discounts, and win {gain} in sales."


def _named(game: Game, frames: Frames, arms: Sequence[int]) -> list[str]:
    actions = game.actions(frames.tree.arms)[list(arms)].tolist()
    return [shortened(game.action_label(game.settings, action), 20) for action in actions]


def _moves(game: Game, label: str, frames: Frames) -> list[str]:
    noun, arms, previous = game.words.action, frames.arms.tolist(), frames.previous_arms.tolist()
    return [
        f"{label} moves from {noun} {source} to {target}"
        if 0 <= before != arm
        else f"{label} {'starts' if before < 0 else 'stays'} at {noun} {target}"
        for arm, before, target, source in zip(
            arms, previous, _named(game, frames, arms), _named(game, frames, previous), strict=True
        )
    ]


def readouts(game: Game, window: Window, frames: Frames) -> tuple[list[str], list[str]]:
    """A learner's loss or revenue and what its move cost: in each frame's own round, and on average up to it."""
    words, currency = game.words, game.settings.currency

    def money(value: float) -> str:
        return formatting.price(value, currency) if currency else formatting.amount(value)

    def pair(outcome: float, charge: float, per: str = "") -> str:
        return f"{words.outcome} {money(outcome)}{per} · {words.move_charge} {money(charge)}"

    lengths = np.diff(frames.spans)[:, 0].tolist()
    if window.stepwise:  # a seller's draw holds for many days
        sums = zip(frames.over_spans.tolist(), lengths, strict=True)
        own = [pair(got / n, charge, f" a {words.time_unit}" if n > 1 else "") for (got, charge), n in sums]
    else:
        own = [pair(*row) for row in frames.at_frames.tolist()]
    if window.stepwise and max(lengths) > 1:
        return own, own  # the sentence names the price, and a heading has no room for more
    now = [
        f"{words.action} {name} · {text}"
        for name, text in zip(_named(game, frames, frames.arms.tolist()), own, strict=True)
    ]
    if window.stepwise:
        return now, now
    return now, [f"average {pair(*row)}" for row in (frames.over_spans / np.diff(frames.spans)).tolist()]


def travel(window: Window, frames: Frames) -> list[str]:
    since = f"since round {window.start + 1:,}" if window.start else "in this run"
    return [
        f"paid {formatting.amount(paid)} for distance {since}" for paid in frames.over_spans[:, 1].cumsum().tolist()
    ]


def lazy_states(game: Game, frames: Frames, wrong: bool) -> list[str]:
    """What each frame's level means, for a learner that draws one."""

    def state(note: int, truncated: bool, level: int) -> str:
        if note == NO_NOTE:
            return "The last draw: the game ends before it can teach."
        if level == 0:
            then = f"the next draw keeps this {game.words.action}"
        else:
            then = "the next draw " + ("is from the whole tree" if level == frames.tree.depth else "stays in the box")
        update = "Truncated, so no update. " if truncated else ""
        proviso = "in a right SMB, " if wrong else ""
        return f"{update}The coins give level {level}: {proviso}{then}."

    _, truncated, levels = unpack_notes(frames.notes)
    return list(map(state, frames.notes.tolist(), truncated.tolist(), levels.tolist()))


def lap_states(game: Game, frames: Frames) -> list[str] | None:
    """Where each frame stands in its lap, for a learner that goes in laps."""

    def state(round_: int) -> str:
        lap = frames.laps[bisect_right(starts, round_) - 1]
        resting = any(first <= round_ < stop for first, stop in lap.rests)
        doing = "a rest, so that no lesson's buyer sees a drop" if resting else f"a lesson, {game.words.lap_order}"
        when = f"{game.words.time_unit} {round_ - lap.start + 1:,} of {lap.stop - lap.start:,}"
        return f"Lap {lap.number:,}, {when}: {doing}."

    starts = [lap.start for lap in frames.laps]
    return list(map(state, frames.rounds.tolist())) if starts else None


def change_states(window: Window, frames: Frames) -> list[str] | None:
    """What the marks mean, round by round, for a learner with nothing else to say."""
    if frames.after is None:
        return None
    when = (
        f"as it learns from the buyer {formatting.counted(frames.delay, 'day')} back"
        if frames.delay
        else "in this round's update"
    )
    return [f"▲ rises and ▼ falls {when}."] * len(window.times)


def best_actions(game: Game) -> str:
    def listed(actions: list[float]) -> str:
        names = [game.action_label(game.settings, action) for action in actions[:_MOST_NAMED]]
        return ", ".join(names) + (f" and {len(actions) - len(names):,} more" if len(actions) > len(names) else "")

    if game.reacts:
        return "The adversary reacts, so each learner has losses of its own."
    best, near = sorted(game.best_actions()), game.near_best_actions()
    text = f"★ The best fixed {game.words.action}{'s, tied' if len(best) > 1 else ''}: {listed(best)}."
    return text + (f" ☆ Behind only by the luck of the draw: {listed(near)}." if near else "")

"""What each of the five steps of a round says: a sentence, what its formula means, and this round's numbers."""

from typing import TypedDict

import numpy as np

from smb_core.experiments.one_round import OneRound, Update
from smb_core.games import Game
from smb_core.support.errors import shortened
from smb_core.support.formatting import significant


class Term(TypedDict):
    name: str  # one of the symbols in web/views/formulas.js
    level: int | None
    meaning: str
    value: str


class StepWords(TypedDict):
    sentence: str
    about: str
    terms: list[Term]


def decimal(probability: float, digits: int = 2) -> str:
    """Without an exponent, while that stays short."""
    if 0 < abs(probability) < 1e-7:
        return significant(probability, digits)
    return np.format_float_positional(probability, digits, fractional=False, trim="-").replace("-", "−")


def change_between(before: float, after: float) -> str:
    if abs(after - before) <= 1e-12 * before:  # only rounding
        return "same"
    return f"{'+' if after > before else ''}{decimal(after - before)}"


def _term(name: str, meaning: str, value: float | str, level: int | None = None) -> Term:
    text = value if isinstance(value, str) else significant(value)
    return {"name": name, "level": level, "meaning": meaning, "value": text}


class RoundWords:
    def __init__(self, game: Game, shown: OneRound) -> None:
        self._game, self._shown = game, shown
        self._actions = game.actions(shown.tree.arms)[shown.tree.arm_of_leaf]
        self._noun = game.words.action
        self._played = self._over(0)

    def label(self, leaf: int) -> str:
        return shortened(self._game.action_label(self._game.settings, self._actions[leaf].item()), 20)

    def span(self, leaves: range) -> str:
        first, last = self.label(leaves[0]), self.label(leaves[-1])
        if self._actions[leaves[0]] == self._actions[leaves[-1]]:
            return f"{self._noun} {first}"
        if self._shown.tree.uneven:  # its places are in no order that a reader knows
            return f"a group of {len(leaves):,} {self._noun}s"
        return f"{self._noun}s {first} to {last}"

    def column_labels(self, leaves: range) -> tuple[str, str]:
        """For a wide column, and for a narrow one."""
        first, last = self.label(leaves[0]), self.label(leaves[-1])
        if self._actions[leaves[0]] == self._actions[leaves[-1]]:
            return f"{self._noun} {first}", first
        if self._shown.tree.uneven:
            return f"{len(leaves):,} {self._noun}s", f"×{len(leaves):,}"
        return f"{self._noun}s {first}–{last}", f"{first}–{last}"

    def _over(self, level: int) -> str:
        return self.span(self._shown.tree.subtree(self._shown.leaf, level))

    def steps(self, update: Update, rebalancing: bool) -> list[StepWords]:
        take = self._take(update) if rebalancing else self._take_as_exp3(update)
        return [self._draw(), self._toss(), self._balance(rebalancing), take, self._give_back(update, rebalancing)]

    def _draw(self) -> StepWords:
        shown, level = self._shown, self._shown.previous_level
        if level == shown.tree.depth:
            drawn = f"The whole tree is free, and SMB draws {self._played}."
        elif level == 0:
            drawn = f"The last round's coins allow no move, so SMB stays at {self._played}."
        else:
            drawn = f"The last round's coins left {self._over(level)} free. Among them SMB draws {self._played}."
        about = f"SMB keeps a probability for every {self._noun}, but draws only inside one subtree: lazy sampling."
        if shown.tree.arms < shown.tree.leaves:
            about += f" Here {shown.tree.arms:,} {self._noun}s share {shown.tree.leaves:,} leaves."
        return {
            "sentence": f"{drawn} Its loss is {significant(shown.loss, 3)}.",
            "about": about,
            "terms": [
                _term("arm", f"the {self._noun} played, a leaf of the tree", self.label(shown.leaf)),
                _term("probability", "its probability", shown.path_mass(0)),
                _term("free", "the probability of the free subtree", shown.path_mass(level)),
                _term("chance", "its chance in this draw", shown.path_mass(0) / shown.path_mass(level)),
            ],
        }

    def _toss(self) -> StepWords:
        level, depth = self._shown.level, self._shown.tree.depth
        coins = ["heads"] * level + (["tails"] if level < depth else [])
        if level == 0:
            free = "The next draw must stay where it is."
        elif level == depth:
            free = "That is the root, so the next draw is from the whole tree."
        else:
            free = f"The next draw will be among {self._over(level)}."
        signs = {"heads": "heads, +1", "tails": "tails, −1"}
        return {
            "sentence": f"{', '.join(coins).capitalize()}: level {level}. {free}",
            "about": "SMB tosses a fair coin until it shows tails, and climbs one level for each heads. "
            "So a subtree twice as wide is freed half as often.",
            "terms": [
                *(_term("coin", f"the coin at level {d}", signs[coin], d) for d, coin in enumerate(coins)),
                _term("level", f"the level reached, with chance 1/{2 ** len(coins):,}", str(level)),
            ],
        }

    def _balance(self, rebalancing: bool) -> StepWords:
        shown = self._shown
        values = shown.step.balancing[:, shown.leaf]
        top = min(shown.level, shown.tree.depth - 1) if rebalancing else 0
        own = f"The loss over its probability gives {self._played} a term of {significant(values[0], 3)}."
        if not rebalancing:
            spread = "Without rebalancing, that is the only term."
        elif shown.level == 0:
            spread = "Tails subtracts it again."
        elif shown.level == shown.tree.depth:
            spread = f"Each heads adds a term, on ever wider subtrees up to {self._over(top)}."
        else:
            spread = f"Each heads adds a term, on ever wider subtrees. Tails subtracts one from {self._over(top)}."
        about = "The first term is Exp3's estimate of the loss."
        if rebalancing:
            about += (
                " The terms so far shrink a subtree A by some factor."
                " Heads (σ = +1) shrinks all of A by it again, and tails (σ = −1) undoes it."
            )
        return {
            "sentence": f"{own} {spread}",
            "about": about,
            "terms": [
                _term("loss", f"the loss of {self._played}", shown.loss),
                *(_term("balancing", f"on {self._over(d)}", significant(values[d], 3), d) for d in range(top + 1)),
                _term("eta", "the learning rate", shown.eta),
            ],
        }

    def _take(self, update: Update) -> StepWords:
        shown, depth = self._shown, self._shown.tree.depth
        values = shown.step.balancing[:, shown.leaf]
        tightest = min(range(depth), key=lambda d: shown.path_mass(d) / 2**d)
        mass, limit = significant(shown.path_mass(tightest), 3), significant(2**tightest * shown.eta, 3)
        about = "Below the coins' level the terms add up, and take probability away. The next term gives it back."
        if shown.step.truncated:
            return {
                "sentence": f"The round is truncated: the probability of {self._over(tightest)} is only {mass}, "
                f"under the limit of {limit}. Nothing is taken.",
                "about": "A very unlikely subtree would make the terms huge, so SMB throws such a round away.",
                "terms": [
                    _term("truncation", f"too low at level {tightest}", f"{mass} < {limit}"),
                    _term("estimate", "the estimate, everywhere", "0"),
                ],
            }
        added = " + ".join(significant(value, 3) for value in (values[0], *values[: shown.level]))
        if shown.level < depth:
            given = _term("given", f"on {self._over(shown.level)}", significant(values[shown.level], 3))
        else:
            given = _term("given", "the root has no term: scaling to a sum of 1 gives back", "0")
        shared = shown.level > 1 and len(shown.tree.subtree(shown.leaf, shown.level - 1)) > 1
        neighbours = f", and some from the rest of {self._over(shown.level - 1)}" if shared else ""
        return {
            "sentence": f"Probability is taken from {self._played}{neighbours}: {self._total(update)} in all."
            if shown.loss
            else "The loss is 0, so nothing is taken.",
            "about": about,
            "terms": [
                _term("taken", f"on {self._played}: {added}", update.charge[shown.leaf]),
                given,
                _term("estimate", f"the estimate for {self._played}", shown.step.estimate[shown.leaf]),
                _term("truncation", f"no level is too unlikely; the closest is {tightest}", f"{mass} ≥ {limit}"),
            ],
        }

    def _take_as_exp3(self, update: Update) -> StepWords:
        return {
            "sentence": f"Probability is taken from {self._played} alone: {self._total(update)}.",
            "about": "This is Exp3's estimate. It has no term that gives anything back to the subtree.",
            "terms": [_term("estimate", f"the estimate for {self._played}", update.charge[self._shown.leaf])],
        }

    def _give_back(self, update: Update, rebalancing: bool) -> StepWords:
        shown, level = self._shown, self._shown.level
        before, after = shown.path_mass(level), shown.path_mass(level, update.after)
        if not update.taken.any():
            sentence = "Nothing was taken, so no probability changes."
        elif level == shown.tree.depth:
            sentence = "The whole tree is free, so what was taken flows back to all of it. Nothing needs freezing."
        elif not rebalancing:
            sentence = (
                f"It leaks: the probability of {self._over(level)} falls by {decimal(before - after)}, "
                "yet the next draw must stay there."
            )
        elif len(shown.tree.subtree(shown.leaf, level)) == 1:
            sentence = f"What was taken flows straight back to {self._played}, so no probability changes."
        else:
            sentence = (
                f"The {self._total(update)} that was taken flows back inside {self._over(level)}. "
                "Their total is frozen, and so is all above it."
            )
        if rebalancing:
            about = "The subtree keeps its probability, so staying in it is as fair as drawing it afresh."
        else:
            about = "SMB would now stay in a subtree more often than its probability says, and miscount its losses."
        own = (shown.path_mass(0), shown.path_mass(0, update.after))
        return {
            "sentence": sentence,
            "about": about,
            "terms": [
                _term("probability", f"{self._played}, before", significant(own[0], 6)),
                _term("next", f"{self._played}, after", significant(own[1], 6)),
                _term("subtree", f"{self._over(level)}, before", significant(before, 6)),
                _term("nextSubtree", f"{self._over(level)}, after", significant(after, 6)),
            ],
        }

    def _total(self, update: Update) -> str:
        return decimal(update.taken.sum())

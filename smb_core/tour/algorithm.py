"""SMB written out: one update in plain arithmetic, and the whole algorithm."""

import math

from smb_core.experiments.one_round import OneRound
from smb_core.tour.panels import stop, stops
from smb_core.tour.payloads import Stop, StopsContent, TablePanel, TableRow

# Each line, after the step that teaches it. tests/tour/test_algorithm.py runs them against the printed algorithm.
LINES = (
    ("proof", "**Start** with p(j) = 1/k for each of the k = 2^{D} arms. For T rounds, take η = 1/√(kT)."),
    ("hopping", "**Draw** the first arm i from p."),
    ("lazy", "**Play** i, and see its loss ℓ. Let A_{d} be the subtree of 2^{d} arms that holds i."),
    ("lazy", "**Toss** a fair coin until tails, at most D times. The round's level d_{t} is the number of heads."),
    ("proof", "**Truncate:** if p(A_{d}) < 2^{d}η for any d from 0 to D − 1, skip to line 10."),
    ("hopping", "**Weigh** the loss as Exp3 does: ℓ̄_{0} = ℓ/p(i)."),
    (
        "rebalancing",
        "**Balance:** for d from 1 to d_{t}, let q = p(A_{d−1})/p(A_{d}), "
        "and ℓ̄_{d} = −ln(1 − q + q·exp(−2ηℓ̄_{d−1}))/η.",
    ),
    (
        "rebalancing",
        "**Estimate:** ℓ̃ is ℓ̄_{0} for arm i, and 0 for the others. "
        "For each d from 0 to d_{t} − 1, add ℓ̄_{d} on all of A_{d}. "
        "If d_{t} < D, subtract ℓ̄_{d_{t}} on all of A_{d_{t}}.",
    ),
    ("hopping", "**Update:** multiply each p(j) by exp(−ηℓ̃(j)), and scale p to a sum of 1."),
    ("lazy", "**Draw** the next arm i from A_{d_{t}}, in proportion to p. Go to line 3."),
)


def whole() -> StopsContent:
    table: TablePanel = {
        "kind": "table",
        "title": "The Slowly Moving Bandit, and the step that taught each line",
        "columns": [],
        "rows": [{"words": words, "cells": [], "topic": topic} for topic, words in LINES],
    }
    answer = (
        "Now write it, as a Python class that takes k, eta and seed. Give it select(), update(loss), p as "
        "**probabilities** and d_{t} as **level**. Then **smb-explorer check --own** FILE:CLASS finds its mistakes."
    )
    return stops([], [stop(answer, [table])], [[]])


def in_arithmetic(shown: OneRound, rebalancing: bool) -> Stop:
    """The update as a few multiplications. The round must stop below the root, and not be truncated."""
    p, arm = shown.p.copy(), shown.leaf
    free = shown.tree.subtree(arm, shown.level)
    before = p[free].sum()

    def row(words: str, changed: range) -> TableRow:
        cells = [f"**{p[leaf]:.3f}**" if leaf in changed else f"{p[leaf]:.3f}" for leaf in free]
        return {"words": words, "cells": [*cells, f"{p[free].sum():.3f}"]}

    rows = [row(f"Arm {arm} loses {shown.loss:g}, and the learning rate η is {shown.eta:g}.", range(0))]
    factor = math.exp(-shown.eta * shown.loss / p[arm])
    words = f"**Exp3** multiplies its probability by exp(−{shown.eta:g} × {shown.loss:g}/{p[arm]:g}) = {factor:.3f}."
    p[arm] *= factor
    rows.append(row(words, shown.tree.subtree(arm, 0)))
    if rebalancing:
        for level in range(shown.level + 1):
            leaves = shown.tree.subtree(arm, level)
            kept = p[leaves].sum() / shown.p[leaves].sum()
            if level == 0:
                words = f"Arm {arm} has kept {kept:.3f} of what it had."
            else:
                words = f"Arms {leaves[0]} to {leaves[-1]} have kept {kept:.3f}."
            if level < shown.level:
                p[leaves] *= kept
                rows.append(row(f"**Heads.** {words} Multiply by that again.", leaves))
            else:
                p[leaves] /= kept
                rows.append(row(f"**Tails.** {words} Divide by that.", leaves))
        answer = (
            f"Heads repeats a subtree's shrinking, and tails undoes it, so the total is {p[free].sum():.3f} again. "
            "Each factor is exp(−η × a **balancing term**). Press Balance to see those."
        )
    else:
        total = p.sum()
        p /= total
        rows.append(row(f"All {len(p)} arms now add up to {total:.3f}. Divide by that.", free))
        answer = f"The total falls from {before:.3f} to {p[free].sum():.3f}, yet the next draw must stay there."
    table: TablePanel = {
        "kind": "table",
        "title": "The probabilities through one update",
        "columns": [*(f"arm {leaf}" for leaf in free), "total"],
        "rows": rows,
    }
    return stop(answer, [table])

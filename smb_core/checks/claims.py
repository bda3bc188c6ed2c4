"""The claims of the paper's analysis, each as statements about the evidence."""

import math
from dataclasses import dataclass, replace

from smb_core import theory
from smb_core.checks.catalogue import CLAIMS
from smb_core.checks.evidence import Evidence, Means
from smb_core.checks.judging import FALSE_ALARM, HOLDS, UNCHECKED, Comparison, Statement, judge, overall
from smb_core.tree import Tree


@dataclass(frozen=True)
class Check:
    name: str
    comparisons: list[Comparison]
    lacking: tuple[str, ...] = ()  # what a user's learner would need to have for this to be checked

    @property
    def title(self) -> str:
        return CLAIMS[self.name].title

    @property
    def verdict(self) -> str:
        return overall([comparison.verdict for comparison in self.comparisons] or [UNCHECKED])

    @property
    def vacuous(self) -> bool:
        return bool(self.comparisons) and all(comparison.vacuous for comparison in self.comparisons)

    @property
    def closest(self) -> Comparison:
        """The comparison that decides the verdict, or comes nearest to breaking the claim."""

        def strain(found: Comparison) -> float:
            if found.claimed == 0 and found.verdict == HOLDS:
                return -math.inf  # a zero that is met says less than any other comparison
            excess = (found.measured - found.claimed) / (abs(found.claimed) or 1)
            return abs(excess) if found.relation == "=" else excess

        return max((found for found in self.comparisons if found.verdict == self.verdict), key=strain)


def check_claims(*sources: tuple[int | None, dict[str, list[Statement]]]) -> dict[str, Check]:
    """Each source is a number of games, or None if they were enumerated, and statements about them."""
    statements = {name: (games, group) for games, source in sources for name, group in source.items()}
    sampled = sum(len(s.labels) for _, group in statements.values() for s in group if s.means.stderr is not None)
    alpha = FALSE_ALARM / max(sampled, 1)
    return {
        name: Check(name, [found for s in statements[name][1] for found in judge(s, statements[name][0], alpha)])
        for name in CLAIMS
        if name in statements
    }


def _subtree_labels(tree: Tree, level: int) -> list[str]:
    spans = (tree.subtree(first, level) for first in tree.starts(level))
    where = f" at level {level}" if level and tree.uneven else ""  # a group can be on several
    return [(f"arms {span[0]}–{span[-1]}" if len(span) > 1 else f"arm {span[0]}") + where for span in spans]


def smb_statements(evidence: Evidence) -> dict[str, list[Statement]]:
    losses, eta, rounds, means = evidence.losses, evidence.eta, evidence.rounds, evidence.means
    tree = evidence.tree
    assert eta is not None and tree is not None
    depth, scaled_total = tree.depth, sum(tree.scaled_counts)  # k log₂k on the binary tree, and V on a map's
    levels = [f"level {d}" for d in range(depth + 1)]
    arms = _subtree_labels(tree, 0)
    subtrees = [label for d in range(depth) for label in _subtree_labels(tree, d)]
    truncation = eta * scaled_total
    regret_bound = theory.loss_regret_bound_on(tree.leaves, tree.scaled_counts, eta, rounds)
    movement_bound = (rounds - 1) * theory.movement_bound(2**depth)
    regret = replace(means["total_loss"], values=means["total_loss"].values - rounds * losses.min())
    widest_gap = float(losses.max() - losses.min())

    def always(name: str, labels: list[str], bound: float) -> Statement:
        return Statement(labels, Means(evidence.worst[name][None]), "≤", bound)

    return {
        "marginals": [always("frozen_change", levels[:-1], 0)],
        "level_law": [Statement(levels, means["level"], "=", theory.level_law(depth), is_rate=True)],
        "switching": [Statement(levels[:-1], means["switch"], "≤", theory.switch_bound(depth), is_rate=True)],
        "inverse_weight": [Statement(subtrees, means["inverse_weight"], "=", 1, never_negative=True)],
        "balancing": [
            always("balancing", levels[:-1], 1),
            always("balancing_below_zero", ["below zero"], 0),
            always("balancing_above_level", ["above level"], 0),
            always("estimate_floor", ["−η × estimate"], 1),
        ],
        "balance": [always("imbalance", levels[:-1], 0)],
        "bias": [
            Statement(arms, means["estimate"], "≤", losses, tight=True),
            Statement(["shortfall"], means["shortfall"], "≤", truncation, largest=float(losses.max())),
        ],
        "second_moment": [
            Statement(["second moment"], means["second_moment"], "≤", 2 * scaled_total, never_negative=True)
        ],
        "truncation": [Statement(["truncated rounds"], means["truncated"], "≤", truncation, largest=1, is_rate=True)],
        "weights": [always("weights", ["regret ÷ bound"], 1)],
        "movement": [Statement(["movement"], means["total_movement"], "≤", movement_bound, never_negative=True)],
        "loss_regret": [Statement(["loss regret"], regret, "≤", regret_bound, rounds * widest_gap)],
    }

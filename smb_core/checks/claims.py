"""The claims of the paper's analysis, each as statements about the evidence."""

import math
from dataclasses import dataclass, replace

from smb_core import theory
from smb_core.checks.evidence import Evidence, Means
from smb_core.checks.judging import FALSE_ALARM, HOLDS, Comparison, Statement, judge, overall
from smb_core.tree import depth_for

# name -> title, formula in LaTeX, and the claim in words
CLAIMS = {
    "marginals": (
        "Frozen marginals",
        r"p_{t+1}(A)=p_t(A)\ \text{at levels}\ d\ge d_t",
        "At and above the round's random level, the update changes no subtree's probability.",
    ),
    "level_law": (
        "Law of the level",
        r"\Pr[d_t=d]=2^{-(d+1)},\quad \Pr[d_t=D]=2^{-D}",
        "Each level is half as likely as the one below, except the root, level D.",
    ),
    "switching": (
        "Switch frequency",
        r"\Pr[A_d(i_t)\ne A_d(i_{t-1})]\le 2^{-(d+1)}",
        "The played arm rarely leaves its subtree at a high level d.",
    ),
    "inverse_weight": (
        "Inverse weights",
        r"\mathbb E\left[\mathbf 1\{i_t\in A\}/p_t(A)\right]=1",
        "For every subtree A, a visit weighted by one over its probability averages 1, as under a fresh draw.",
    ),
    "balancing": (
        "Balancing vectors",
        r"0\le\bar\ell_{t,d}\le 2^d/p_t(A_d(i_t)),\quad \tilde\ell_t\ge -1/\eta",
        "The balancing vectors are bounded and vanish above the round's level, so no estimate is very negative.",
    ),
    "bias": (
        "Bias of the estimate",
        r"\mathbb E[\tilde\ell_t(i)]\le\ell_t(i),\quad \mathbb E[\ell_t(i_t)-p_t\cdot\tilde\ell_t]\le\eta k\log_2k",
        "On average the estimate never exceeds an arm's true loss, and falls only a little short of the loss paid.",
    ),
    "second_moment": (
        "Second moment",
        r"\mathbb E[p_t\cdot\tilde\ell_t^{\,2}]\le 2k\log_2k",
        "The estimate is noisier than Exp3's by no more than a logarithm.",
    ),
    "truncation": (
        "Truncation rate",
        r"\Pr[\text{round truncated}]\le\eta k\log_2k",
        "Few rounds are thrown away because the played arm's path was too unlikely.",
    ),
    "movement": (
        "Movement",
        r"\mathbb E[\text{movement}]\le (T-1)(\log_2k+1)/(2k)",
        "The total tree distance moved in T rounds. The paper prints log₂k for log₂k + 1.",
    ),
    "loss_regret": (
        "Loss regret",
        r"\mathbb E[\text{loss regret}]\le \ln k/\eta+3\eta Tk\log_2k",
        "The total loss above the best arm's. The paper prints 2 for 3, dropping the bias.",
    ),
}


@dataclass(frozen=True)
class Check:
    name: str
    comparisons: list[Comparison]

    @property
    def title(self) -> str:
        return CLAIMS[self.name][0]

    @property
    def verdict(self) -> str:
        return overall([comparison.verdict for comparison in self.comparisons])

    @property
    def vacuous(self) -> bool:
        return all(comparison.vacuous for comparison in self.comparisons)

    @property
    def closest(self) -> Comparison:
        """The comparison that decides the verdict, or comes nearest to breaking the claim."""

        def strain(found: Comparison) -> float:
            if found.claimed == 0 and found.verdict == HOLDS:
                return -math.inf  # a zero that is met says less than any other comparison
            excess = (found.measured - found.claimed) / (abs(found.claimed) or 1)
            return abs(excess) if found.relation == "=" else excess

        return max((found for found in self.comparisons if found.verdict == self.verdict), key=strain)


def check_claims(evidence: Evidence) -> dict[str, Check]:
    statements = _statements(evidence)
    sampled = sum(len(s.labels) for group in statements.values() for s in group if s.means.stderr is not None)
    alpha = FALSE_ALARM / max(sampled, 1)
    return {
        name: Check(name, [found for s in statements[name] for found in judge(s, evidence.games, alpha)])
        for name in CLAIMS
    }


def _statements(evidence: Evidence) -> dict[str, list[Statement]]:
    losses, eta, rounds, means = evidence.losses, evidence.eta, evidence.rounds, evidence.means
    k, depth = len(losses), depth_for(len(losses))
    levels = [f"level {d}" for d in range(depth + 1)]
    arms = [f"arm {i}" for i in range(k)]
    subtrees = arms + [f"arms {i}–{i + 2**d - 1}" for d in range(1, depth) for i in range(0, k, 2**d)]
    truncation = theory.truncation_bound(k, eta)
    regret = replace(means["total_loss"], values=means["total_loss"].values - rounds * losses.min())
    widest_gap = float(losses.max() - losses.min())

    def always(name: str, labels: list[str], bound: float) -> Statement:
        return Statement(labels, Means(evidence.worst[name][None]), "≤", bound)

    return {
        "marginals": [always("frozen_change", levels[:-1], 0)],
        "level_law": [Statement(levels, means["level"], "=", theory.level_law(depth), is_rate=True)],
        "switching": [Statement(levels[:-1], means["switch"], "≤", theory.switch_bound(depth), is_rate=True)],
        "inverse_weight": [Statement(subtrees, means["inverse_weight"], "=", 1)],
        "balancing": [
            always("balancing", levels[:-1], 1),
            always("balancing_below_zero", ["below zero"], 0),
            always("balancing_above_level", ["above level"], 0),
            always("estimate_floor", ["−η × estimate"], 1),
        ],
        "bias": [
            Statement(arms, means["estimate"], "≤", losses, tight=True),
            Statement(["shortfall"], means["shortfall"], "≤", truncation, largest=float(losses.max())),
        ],
        "second_moment": [Statement(["second moment"], means["second_moment"], "≤", theory.second_moment_bound(k))],
        "truncation": [Statement(["truncated rounds"], means["truncated"], "≤", truncation, largest=1, is_rate=True)],
        "movement": [Statement(["movement"], means["total_movement"], "≤", (rounds - 1) * theory.movement_bound(k))],
        "loss_regret": [
            Statement(["loss regret"], regret, "≤", theory.loss_regret_bound(k, eta, rounds), rounds * widest_gap)
        ],
    }

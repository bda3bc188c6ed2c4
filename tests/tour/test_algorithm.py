"""The algorithm as the Tour writes it out, against the printed one."""

import math
import random
import re

import numpy as np
import pytest

from smb_core import run_checks, smb_step
from smb_core.tour.moving import EIGHT_ARMS, HOME
from smb_core.tour.outline import STEPS
from tests.stage.sentences import assert_says
from tests.tour.test_tour import stops

# What `FromTheTour` transcribes. If the Tour's words change, transcribe them afresh.
TRANSCRIBED = """\
Start with p(j) = 1/k for each of the k = 2^D arms. For T rounds, take η = 1/√(kT).
Draw the first arm i from p.
Play i, and see its loss ℓ. Let A_d be the subtree of 2^d arms that holds i.
Toss a fair coin until tails, at most D times. The round's level d_t is the number of heads.
Truncate: if p(A_d) < 2^dη for any d from 0 to D − 1, skip to line 10.
Weigh the loss as Exp3 does: ℓ̄_0 = ℓ/p(i).
Balance: for d from 1 to d_t, let q = p(A_d−1)/p(A_d), and ℓ̄_d = −ln(1 − q + q·exp(−2ηℓ̄_d−1))/η.
Estimate: ℓ̃ is ℓ̄_0 for arm i, and 0 for the others. \
For each d from 0 to d_t − 1, add ℓ̄_d on all of A_d. If d_t < D, subtract ℓ̄_d_t on all of A_d_t.
Update: multiply each p(j) by exp(−ηℓ̃(j)), and scale p to a sum of 1.
Draw the next arm i from A_d_t, in proportion to p. Go to line 3."""


class FromTheTour:
    def __init__(self, k, eta, seed):
        self.random, self.eta, self.depth = random.Random(seed), eta, round(math.log2(k))
        self.probabilities = [1 / k] * k  # 1
        (self.i,) = self.random.choices(range(k), self.probabilities)  # 2

    def select(self):
        return self.i  # 3

    def update(self, loss):
        p, i, eta, depth = self.probabilities, self.i, self.eta, self.depth
        subtrees = [[j for j in range(len(p)) if j // 2**d == i // 2**d] for d in range(depth + 1)]  # 3
        mass = [sum(p[j] for j in arms) for arms in subtrees]
        d_t = 0
        while d_t < depth and self.random.random() < 0.5:  # 4
            d_t += 1
        self.level, self.estimate = d_t, [0] * len(p)
        if not any(mass[d] < 2**d * eta for d in range(depth)):  # 5
            terms = [loss / p[i]]  # 6
            for d in range(1, d_t + 1):  # 7
                q = mass[d - 1] / mass[d]
                terms.append(-math.log(1 - q + q * math.exp(-2 * eta * terms[d - 1])) / eta)
            self.estimate[i] = terms[0]  # 8
            for d in range(d_t):
                for j in subtrees[d]:
                    self.estimate[j] += terms[d]
            if d_t < depth:
                for j in subtrees[d_t]:
                    self.estimate[j] -= terms[d_t]
            p = [p[j] * math.exp(-eta * self.estimate[j]) for j in range(len(p))]  # 9
            self.probabilities = p = [weight / sum(p) for weight in p]
        (self.i,) = self.random.choices(subtrees[d_t], [p[j] for j in subtrees[d_t]])  # 10


def lines():
    return stops("recap")["algorithm"]["panels"][0]["rows"]


def test_the_lines_are_those_transcribed_and_each_leads_to_an_earlier_step():
    unmarked = [line["words"].translate(dict.fromkeys(map(ord, "*{}"))) for line in lines()]
    assert unmarked == TRANSCRIBED.splitlines()
    topics = [step.topic for step in STEPS]
    assert {line["topic"] for line in lines()} <= set(topics[: topics.index("recap")])


def test_the_lines_update_as_the_printed_algorithm_does():
    rng, seen = np.random.default_rng(0), set()
    for seed in range(20):
        learner = FromTheTour(16, 0.02, seed)
        for loss in rng.random(60):
            before, arm = learner.probabilities, learner.select()
            learner.update(loss)
            step = smb_step(before, arm, loss, learner.level, 0.02)
            np.testing.assert_allclose(learner.estimate, step.estimate, atol=1e-10)
            np.testing.assert_allclose(learner.probabilities, step.p_next, rtol=1e-10)
            seen.add((learner.level, step.truncated))
    assert len(seen) == 5 * 2  # every level, truncated and not


def test_the_lines_pass_the_checks_of_a_students_smb():
    report = run_checks(own=FromTheTour, games=150)
    assert report.passed


@pytest.mark.parametrize("rebalancing", ["on", "off"])
def test_each_row_of_the_arithmetic_follows_from_the_last_and_they_end_on_the_update(rebalancing):
    stop = stops("rebalancing")[f"numbers {rebalancing}"]
    rows = stop["panels"][0]["rows"]
    table = np.array([[float(cell.strip("*")) for cell in row["cells"]] for row in rows])
    np.testing.assert_allclose(table[:, :4].sum(axis=1), table[:, 4], atol=0.0021)
    assert table[0, :4].tolist() == EIGHT_ARMS[4:].tolist()
    for before, after, row in zip(table, table[1:], rows[1:], strict=False):
        factor = float(re.findall(r"0\.\d+", row["words"])[-1]) ** (-1 if "Divide" in row["words"] else 1)
        changed = np.array([cell.startswith("*") for cell in row["cells"][:4]])
        np.testing.assert_allclose(after[:4], before[:4] * factor**changed, atol=0.0015)
    step = smb_step(EIGHT_ARMS, HOME, 1, 2, 0.05)
    if rebalancing == "on":
        np.testing.assert_allclose(table[-1, :4], step.p_next[4:], atol=0.0005)
        for row, term in zip(rows[2:], step.balancing[:, HOME], strict=True):
            assert_says(row["words"], "kept {}", np.exp(-0.05 * term))
        assert_says(stop["answer"], "the total is {} again", 0.5)
    else:
        weights = EIGHT_ARMS * np.exp(-0.05 * step.balancing[0])
        assert_says(stop["answer"], "falls from {} to {}", 0.5, weights[4:].sum() / weights.sum())

"""SMB in plain Python, from docs/algorithm.md: a start for your own. smb-explorer check --own plain_smb.py:PlainSMB"""

import math
import random


class PlainSMB:
    def __init__(self, k: int, eta: float, seed: int) -> None:
        if k & (k - 1):
            raise ValueError("PlainSMB needs k to be a power of two")
        self.eta, self.random, self.depth = eta, random.Random(seed), k.bit_length() - 1
        self.probabilities = [1 / k] * k
        self.arm, self.level = 0, self.depth

    def subtree(self, level: int) -> range:
        first = self.arm >> level << level
        return range(first, first + (1 << level))

    def mass(self, level: int) -> float:
        return sum(self.probabilities[i] for i in self.subtree(level))

    def select(self) -> int:
        free = self.subtree(self.level)
        self.arm = self.random.choices(free, [self.probabilities[i] for i in free])[0]
        return self.arm

    def update(self, loss: float) -> None:
        self.level = 0
        while self.level < self.depth and self.random.random() < 0.5:
            self.level += 1
        if any(self.mass(d) < 2**d * self.eta for d in range(self.depth)):
            return
        p = self.probabilities
        balancing = loss / p[self.arm]
        estimate = [balancing * (i == self.arm) for i in range(len(p))]
        for d in range(min(self.level + 1, self.depth)):
            for i in self.subtree(d):
                estimate[i] += balancing if d < self.level else -balancing
            share = self.mass(d) / self.mass(d + 1)
            balancing = -math.log(1 - share + share * math.exp(-2 * self.eta * balancing)) / self.eta
        weights = [chance * math.exp(-self.eta * one) for chance, one in zip(p, estimate, strict=True)]
        total = sum(weights)
        self.probabilities = [weight / total for weight in weights]

"""What a learner and a seller must offer. The built-in ones and users' own meet the same contract."""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable


@runtime_checkable
class Learner(Protocol):
    """It may also have `probabilities`, one for each arm, and `level`, the d_t of its last update."""

    def select(self) -> int:
        """The next arm, numbered from 0."""

    def update(self, loss: float) -> None:
        """Learn from the loss, in [0, 1], of the arm just selected."""


@runtime_checkable
class SellerLike(Protocol):
    """It may also have `probabilities`, one for each price of the grid."""

    @property
    def prices(self) -> Sequence[float]:
        """Today's price and the next τ̄ days'. A price, once announced, stays."""

    def observe(self, revenue: float) -> None:
        """Learn what today's buyer paid, or 0. Then it is tomorrow."""

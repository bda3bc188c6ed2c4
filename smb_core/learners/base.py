"""What every learner shares: two compiled verbs on a state, and a Python face over them.

A learner's state is a NamedTuple of arrays. `register_kernels` ties its class to two kernels:

    draw(state, u) -> (arm, the probability with which it was drawn)
    learn(state, arm, chance, loss, u) -> a note on the round, or NO_NOTE

where each `u` is a fresh uniform number. Game loops call `draw` and `learn` below, and numba picks the
kernels by the state's class when it compiles the loop.
"""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple, Self

import numpy as np

from smb_core.fields import Number
from smb_core.support.arrays import Floats
from smb_core.support.bits import uint64
from smb_core.support.compiling import brief_kernel, compiled_for, kernel
from smb_core.support.dispatch import by_state
from smb_core.support.errors import InputError
from smb_core.tree import Tree

MAX_ARMS = 65_536
NO_NOTE = -1
SELECTED_TWICE = "select() was called twice in a row: call update(loss) after each select()."
NOT_SELECTED = "update() was called before select(): there is no arm to charge the loss to."

ARMS = Number("k", "", "", None, 2, MAX_ARMS, whole=True)
ETA = Number("eta", "Learning rate η", "SMB's learning rate, in place of the paper's.", None, 1e-12, 1e6)
LOSS = Number("loss", "Loss", "The loss of the arm just played.", 0.5, 0, 1, step=0.01)


class _Seed(Number):
    def check(self, value: Any) -> Any:
        """A generator stands for the next number that it draws."""
        return super().check(value.integers(2**53) if isinstance(value, np.random.Generator) else value)


SEED = _Seed("seed", "Random seed", "All randomness follows from this number.", 0, 0, 2**53 - 1, whole=True)

Seed = int | np.random.SeedSequence | np.random.Generator | None

_DRAW: dict[type, Any] = {}
_LEARN: dict[type, Any] = {}
# The same, compiled for `select` and `update`. A learner's state has fields of fixed types, so its class is key enough.
_DIRECT_DRAW: dict[type, Any] = {}
_DIRECT_LEARN: dict[type, Any] = {}


def register_kernels(state_class: type, draw: Callable[..., Any], learn: Callable[..., Any]) -> None:
    if not state_class.__module__.startswith("smb_core."):  # numba would cache loops that no other program can load
        raise InputError("Compiled learners must live in smb_core/learners. From outside, pass a class as own=.")
    _DRAW[state_class], _LEARN[state_class] = draw, learn


draw: Callable[[Any, float], tuple[int, float]] = by_state(_DRAW)
learn: Callable[[Any, int, float, float, float], int] = by_state(_LEARN)


@brief_kernel
def _draw_once(state: Any, u: float) -> tuple[int, float]:
    return draw(state, u)


@brief_kernel
def _learn_once(state: Any, arm: int, chance: float, loss: float, u: float) -> None:
    learn(state, arm, chance, loss, u)


@kernel
def descend(node: Any, target: float, left: float) -> tuple[Any, float]:
    """One step of inverting a distribution on a heap: the child that holds `target`, and the target within it."""
    # Arithmetic in place of an `if`, because the side is random and would be mispredicted half the time.
    goes_right = 0.5 + math.copysign(0.5, target - left)
    return node + node + uint64(target >= left), target - left * goes_right


def generator(seed: Seed) -> np.random.Generator:
    if seed is not None and not isinstance(seed, np.random.SeedSequence):
        seed = SEED.check(seed)
    return np.random.Generator(np.random.SFC64(seed))


def checked_loss(loss: Any) -> float:
    """NumPy's floats, 0 and 1 are common enough to skip the full check."""
    if isinstance(loss, float | int) and 0 <= loss <= 1:
        return float(loss)
    return LOSS.check(float(loss) if np.ndim(loss) == 0 and np.asarray(loss).dtype == bool else loss)


def restore(instance: object, stored: Any) -> None:
    """What unpickling does by default. A user's subclass may have slots."""
    attributes, slots = stored if isinstance(stored, tuple) else (stored, {})
    for name, value in (attributes | slots).items():
        setattr(instance, name, value)


def _owned(part: Any) -> Any:
    """A state or a part of one, with a copy of each array that rests on other memory, such as a file's."""
    if isinstance(part, tuple):
        return type(part)(*map(_owned, part))
    if isinstance(part, np.ndarray) and not (type(part) is np.ndarray and part.flags.owndata and part.flags.writeable):
        return np.array(part)
    return part


class Lap(NamedTuple):
    """Rounds count from 0, and each span stops before its second number."""

    number: int
    start: int
    stop: int
    rests: tuple[tuple[int, int], ...]
    surprised: bool | None = None  # whether a surprise shortened it; None if the learner's laps keep to a timetable


class CompiledLearner(ABC):
    """A bandit learner on `k` arms. In each round, call `select` for an arm and then `update` with its loss.

    A learner can be pickled or copied at any point, and goes on as it would have. Each round takes two uniform
    numbers from its own random stream. A subclass sets `state` and gives `leaf_probabilities`.

    Parameters
    ----------
    k
        The number of arms, from 2 to 65,536.
    eta
        The learning rate η, or None for a learner that has none.
    seed
        A whole number, a NumPy `SeedSequence` or a `Generator`. With None, every learner plays differently.

    Examples
    --------
    >>> from smb_core import Exp3
    >>> learner = Exp3(k=2, eta=0.5, seed=0)
    >>> arm = learner.select()
    >>> learner.update(1.0)
    >>> round(float(learner.probabilities[arm]), 3)  # 1/(1 + e), down from ½
    0.269
    """

    state: Any
    has_rate = True
    _changing: tuple[str, ...] = ("state", "_rng", "_uniforms")  # what a round changes in place

    def __init__(self, k: int, eta: float | None, seed: Seed = None) -> None:
        self.tree = Tree(ARMS.check(k))
        self._eta = math.nan if eta is None and not self.has_rate else ETA.check(eta)
        self._rng = generator(seed)
        self._uniforms: list[float] = []
        self._pending: tuple[int, float] | None = None

    def __setstate__(self, stored: Any) -> None:
        """Kernels write to `state` without looking, so it must be this learner's own."""
        restore(self, stored)
        self.state = _owned(self.state)
        seed: Any = self._rng.bit_generator.seed_seq
        if _owned(seed.pool) is not seed.pool:
            self._rng = copy.deepcopy(self._rng)

    def __copy__(self) -> Self:
        """It plays on by itself. Whatever else a subclass holds is shared, as in any shallow copy."""
        twin = object.__new__(type(self))
        twin.__setstate__(self.__getstate__())
        for name in self._changing:
            setattr(twin, name, copy.deepcopy(getattr(self, name)))
        return twin

    @property
    def k(self) -> int:
        """The number of arms."""
        return self.tree.arms

    @property
    def eta(self) -> float:
        """The learning rate, or NaN for a learner that has none."""
        return self._eta

    @property
    def probabilities(self) -> Floats:
        """The current probability of each arm, as a new array."""
        return self.tree.gather(self.leaf_probabilities())

    def select(self) -> int:
        """Draw the next arm, numbered from 0."""
        if self._pending is not None:
            raise InputError(SELECTED_TWICE)
        if not self._uniforms:
            self._uniforms = self._rng.random(512)[::-1].tolist()
        try:
            draw_once = _DIRECT_DRAW[type(self.state)]
        except KeyError:
            draw_once = _DIRECT_DRAW[type(self.state)] = compiled_for(_draw_once, self.state, 0.0)
        self._pending = draw_once(self.state, self._uniforms.pop())
        return self._pending[0]

    def update(self, loss: float) -> None:
        """Learn from the loss, in [0, 1], of the arm just selected."""
        if self._pending is None:
            raise InputError(NOT_SELECTED)
        if type(loss) is not float or not 0.0 <= loss <= 1.0:
            loss = checked_loss(loss)
        try:
            learn_once = _DIRECT_LEARN[type(self.state)]
        except KeyError:
            learn_once = _DIRECT_LEARN[type(self.state)] = compiled_for(_learn_once, self.state, 0, 0.0, 0.0, 0.0)
        arm, chance = self._pending
        learn_once(self.state, arm, chance, loss, self._uniforms.pop())
        self._pending = None

    def uniforms(self, rounds: int) -> Floats:
        """The next rounds' random numbers, for a compiled loop that plays `state`."""
        return self._rng.random((rounds, 2))

    @abstractmethod
    def leaf_probabilities(self) -> Floats:
        """The current probability of each leaf of `tree`, as a new array."""

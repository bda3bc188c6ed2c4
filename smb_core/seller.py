"""A built-in seller at work, day by day, outside the simulator."""

import copy
import warnings
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from smb_core import theory
from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import stall_warning, warnings_on
from smb_core.fields import Choice, Number
from smb_core.games.base import run_seed
from smb_core.games.data import MAX_PRICE, BuyerTable
from smb_core.games.options import ROUNDS
from smb_core.games.pricing import PricingGame
from smb_core.games.roster import ROSTER
from smb_core.games.settings import PricingSettings
from smb_core.games.starters import Selling, side_stream
from smb_core.learners.base import restore
from smb_core.pricing.market import price_grid
from smb_core.pricing.money import Price, checked_price_list, checked_revenue
from smb_core.pricing.schedules import CoinLessons, Daily, EvenLessons, HeldPrices
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError, quoted

_TUNING = ("eta", "eta_scale", "rival_eta_scale", "stretch", "epoch_prices")
_BUYERS = Number("buyers_per_day", "", "", 1, 1, 1_000_000, whole=True)


class SellerWarning(UserWarning):
    """A seller was made with arguments that keep it from learning, or that it does not use."""


class Seller:
    """A seller that announces prices some days ahead, and learns from what each day's buyers pay.

    Buyers may wait up to `patience` days for a lower price. Each day, read `prices` and then call `observe` with what
    that day's buyers pay. The seller can be pickled on any day, and its memory does not grow. With the same seed, grid
    and buyers, one a day, it posts the prices of an experiment's first run. docs/shop.md has a worked example.

    Parameters
    ----------
    name : str
        The learner that chooses the prices: "smb", "exp3", "exp3-blocks", "exp3-epochs", "ucb2", or
        "staircase" or "tracker", which are this project's own and unreviewed.
    k : int or "auto"
        How many prices there are to choose from, by default 16. They are evenly spaced, from `max_price` / k to
        `max_price`. "auto" is the paper's choice for these `days` and this `patience`.
    patience : int
        The most days that a buyer waits, and so how far ahead prices are announced.
    days : int
        How long you expect to sell. It only tunes the learner, which goes on selling afterwards.
    max_price : float
        The highest price, in your own currency. By default it is 1.
    seed : int, numpy.random.Generator or None
        The source of its random choices. With None they differ each time.
    price_list : list of float, int or decimal.Decimal
        The prices that it may post, in any order. It takes the place of `k` and `max_price`.
    buyers_per_day : int
        The most buyers that can come in a day. Keep it tight: a day's revenue is judged as a share of what they
        could pay, so a generous limit slows most learners.
    **tuning
        For "smb": `eta`, its learning rate, or `eta_scale`, a multiple of the paper's rate; and `stretch`, which
        makes it change its price less often. For the Exp3 sellers: `rival_eta_scale`, a multiple of their usual
        rate. For "exp3-epochs": `epoch_prices`, which takes the place of `k`.

    Raises
    ------
    InputError
        If an argument is unknown or out of range, or disagrees with `price_list`.

    Warns
    -----
    UserWarning
        If "smb" could never learn, as when `days` is too short for k prices, or if an argument has no effect on
        the seller that is named.

    Examples
    --------
    Every buyer would pay up to 30, and waits for the lowest price in view.

    >>> seller = Seller("staircase", k=5, patience=2, days=2000, max_price=50, seed=0)
    >>> for _ in range(2000):
    ...     lowest = min(seller.prices)
    ...     seller.observe(lowest if lowest <= 30 else 0)
    >>> grid = [10, 20, 30, 40, 50]
    >>> grid[seller.probabilities.argmax()]
    30

    In a shop, up to 40 buyers come each day, and it was closed on the second.

    >>> seller = Seller("tracker", price_list=[9.99, 12.49, 14.99], patience=3, buyers_per_day=40, seed=0)
    >>> seller.observe(25 * seller.prices[0])
    >>> seller.observe(None)

    References
    ----------
    "smb" is Algorithm 2 of Koren, Livni and Mansour, "Bandits with Movement Costs and Adaptive Pricing", COLT 2017.
    docs/comparing.md describes the other sellers.
    """

    _buyers = 1  # for pickles that lack it

    def __init__(
        self,
        name: str = "smb",
        k: int | str | None = None,
        patience: int = 20,
        days: int = 100_000,
        max_price: float | None = None,
        seed: Any = None,
        *,
        price_list: Iterable[Price] | None = None,
        buyers_per_day: int = 1,
        **tuning: Any,
    ) -> None:
        for unknown in tuning.keys() - _TUNING:
            raise InputError(
                f"{quoted(unknown)} is not a setting of a seller. It also takes: {', '.join(_TUNING)}.", unknown
            )
        sellers = {
            one: ""
            for one, registration in PricingGame.registrations().items()
            if not (registration.wrong or registration.baseline)
        }
        self.name = Choice("name", "", "", "smb", sellers).check(name)
        self._buyers = _BUYERS.check(buyers_per_day)
        listed, sizes = None, {"k": k, "epoch_prices": tuning.pop("epoch_prices", None)}
        if price_list is not None:
            listed = checked_price_list(price_list, MAX_PRICE)
            _check_agreement(listed, sizes, max_price)
            sizes, max_price = {ROSTER[name].grid: len(listed)}, float(listed[-1])
        settings = Settings(
            data=BuyerTable([0], max_price=1.0 if max_price is None else max_price),
            patience=patience,
            rounds=replace(ROUNDS, name="days").check(days),
            seed=np.random.default_rng() if seed is None else seed,
            **sizes | tuning,
        )
        for warning in _warnings_on(settings.replace(learners=[name])):
            warnings.warn(warning, SellerWarning, stacklevel=2)
        selling, stream = settings.roster[name].on_buyers, run_seed(settings.seed, name, 0)
        assert isinstance(selling, Selling)
        pricing = PricingSettings.of(settings)
        self._learner = learner = selling.learner(settings, stream)
        self._schedule: Daily | HeldPrices
        if selling.schedule == "daily":
            self._schedule = Daily(learner)
        elif selling.schedule == "blocks":
            length = theory.block_length(pricing.patience)
            self._schedule = HeldPrices(learner, CoinLessons(length, side_stream(stream)), length, length)
        else:
            epoch = pricing.epoch
            self._schedule = HeldPrices(learner, EvenLessons(epoch), epoch - pricing.patience, pricing.patience)
        self._grid: list[Any] = listed or price_grid(learner.k, settings.max_price).tolist()
        self._announced: deque[Any] = deque(
            self._grid[self._schedule.announce(day)] for day in range(pricing.patience + 1)
        )
        self._day = 0

    @property
    def prices(self) -> tuple[float, ...]:
        """Today's price, followed by those of the next `patience` days. An announced price never changes.

        They are floats, or the very `Decimal`s of `price_list`.

        >>> seller = Seller(patience=2, seed=0)
        >>> today, tomorrow, day_after = seller.prices
        >>> seller.observe(0)
        >>> seller.prices[:2] == (tomorrow, day_after)
        True
        """
        return tuple(self._announced)

    @property
    def day(self) -> int:
        """How many days have passed, which is how often `observe` has been called.

        >>> Seller().day
        0
        """
        return self._day

    @property
    def probabilities(self) -> Floats:
        """The probability that the learner now gives each of its prices, from the lowest price to the highest.

        >>> Seller(k=4).probabilities.tolist()
        [0.25, 0.25, 0.25, 0.25]
        """
        return self._learner.probabilities

    def observe(self, revenue: Price | None) -> None:
        """Learn what today's buyers pay, and move on to tomorrow.

        Parameters
        ----------
        revenue : float, int, decimal.Decimal or None
            The takings from today's buyers, including those who order today at a later day's price. With one buyer a
            day it is 0 or one of `prices`, which may be rounded to the cent. With more, each pays today's price, or
            a later one that is lower than all before it. None is a day that teaches nothing, as when the shop is
            closed, whereas 0 says that nobody would pay.

        Raises
        ------
        InputError
            If today's buyers cannot have paid `revenue`. The seller is then unchanged, and you can call again.

        Examples
        --------
        >>> seller = Seller(patience=2, seed=0)
        >>> seller.observe(min(seller.prices))  # this buyer waits for the lowest price
        >>> seller.observe(0)  # and the next one leaves
        >>> seller.day
        2
        """
        top = self._buyers * float(self._grid[-1])
        if revenue is None:
            self._schedule.skip(self._day, top)
        else:
            self._schedule.observe(self._day, self._checked(revenue), top)
        self._day += 1
        self._announced.popleft()
        self._announced.append(self._grid[self._schedule.announce(self._day + len(self._announced))])

    def _checked(self, revenue: Price) -> float:
        if type(revenue) is float and (not revenue or (self._buyers == 1 and revenue in self._announced)):
            return revenue  # the usual day of a simulation, which must be quick
        return checked_revenue(revenue, list(map(float, self._announced)), self._buyers, MAX_PRICE)

    def __setstate__(self, stored: Any) -> None:
        """A copy or an unpickled seller owns its memory, and sells on by itself."""
        restore(self, stored)
        self._learner, self._schedule, self._announced = copy.deepcopy((self._learner, self._schedule, self._announced))

    def __repr__(self) -> str:
        return f"<Seller {self.name!r} after {self._day:,} days, asking {self._announced[0]:g}>"


def _check_agreement(prices: list[Price], sizes: dict[str, Any], max_price: Any) -> None:
    """Arguments that a price list makes needless may stay, if they say the same."""
    for argument, size in sizes.items():
        if size is not None and not (isinstance(size, Real) and size == len(prices)):
            raise InputError(
                f"price_list has {len(prices):,} prices, so leave out {argument}; got {quoted(size)}.", argument
            )
    if max_price is not None and MAX_PRICE.check(max_price) != float(prices[-1]):
        raise InputError(
            f"price_list goes up to {float(prices[-1]):.15g}, so leave out max_price; got {quoted(max_price)}.",
            "max_price",
        )


def _warnings_on(settings: Settings) -> list[str]:
    """An experiment's own warnings, and one for each argument that the seller would ignore."""
    (name,) = settings.learners
    registration, found = settings.roster[name], warnings_on(settings)
    if stall_warning(settings):
        found[0] += " Give it more days, fewer prices k or a lower eta, or choose the seller 'staircase'."
    used = [registration.grid]
    if name == "smb":
        used += ["eta", "eta_scale", "stretch"]
    elif registration.rate:
        used.append(registration.rate)
    for argument in ("k", *_TUNING):
        if argument in used or getattr(settings, argument) == settings.fields[argument].default:
            continue
        warning = f"{argument} has no effect on the seller {name!r}, which is tuned by {' and '.join(used)}."
        if argument == "eta" and settings.eta and (rate := settings.rules.eta_of(settings, name)):
            scale = settings.rival_eta_scale * settings.eta / rate
            warning += f" Its rate is {rate:.4g}; for {settings.eta:g}, give rival_eta_scale={scale:.6g}."
        found.append(warning)
    return found


# The names that stored pickles have for the schedules.
_Daily, _EvenLessons, _CoinLessons = Daily, EvenLessons, CoinLessons
_HeldPrices = _Spells = HeldPrices

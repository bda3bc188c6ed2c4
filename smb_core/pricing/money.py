"""What a shop tells its `Seller` about money: the prices that it may post, and what a day brought in."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from smb_core.fields import Number
from smb_core.learners.base import MAX_ARMS
from smb_core.support.errors import InputError, quoted, shortened

Price = float | Decimal

_SINGLE = 1e-6  # as near as single precision gets
_DOUBLE = 1e-12
_UNDER_HALF_A_CENT = 0.004
_MOST_CENTS = 10**7  # the largest table of sums that is worth filling for one day


def checked_price_list(given: Any, price: Number) -> list[Price]:
    """In rising order. A `Decimal` stays one, since the float nearest to it is not equal to it."""
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) != 1:
        raise InputError(
            f"price_list must be a list of prices, such as [9.99, 12.49]; got {quoted(given)}.", "price_list"
        )
    prices: list[Price] = []
    for one in given:
        try:
            number = price.check(one)
        except InputError:
            raise InputError(
                f"Each price in price_list must be {price.expects}; got {quoted(one)}.", "price_list"
            ) from None
        if isinstance(one, np.floating):
            number = float(str(one))  # 9.99 in single precision is still 9.99
        prices.append(one if isinstance(one, Decimal) else number)
        if len(prices) > MAX_ARMS:
            raise InputError(f"price_list must have at most {MAX_ARMS:,} prices.", "price_list")
    if len(prices) < 2:
        raise InputError(f"price_list must have at least 2 prices to choose from; got {len(prices)}.", "price_list")
    prices.sort(key=float)
    for lower, higher in pairwise(map(float, prices)):
        if lower == higher:
            raise InputError(f"price_list must have each price once; got {lower:.15g} twice.", "price_list")
    return prices


def checked_revenue(revenue: Any, announced: Sequence[float], buyers: int, price: Number) -> float:
    """A day's revenue as a float, if that many buyers could have paid it. `announced` begins with today's price."""
    residue = _rounding_error(min(announced))  # what voided sales can leave of takings of 0
    try:
        paid = replace(price, low=-residue, high=buyers * price.high).check(revenue)
    except InputError:
        most = buyers * max(announced)
        raise InputError(
            f"revenue must be a number from 0 to {most:,.15g}; got {quoted(revenue)}.", "revenue"
        ) from None
    if paid <= residue:
        return 0.0
    slack = _rounding_error(revenue if isinstance(revenue, np.floating) else paid)
    if buyers == 1:
        return _one_sale(paid, slack, announced)
    # Each buyer pays the lowest price within her own patience, so nobody pays a price that follows a lower one.
    payable = sorted(set(accumulate(announced, min)))
    if not _could_be_takings(paid, slack, payable, buyers):
        raise InputError(
            f"revenue must be a sum of at most {buyers:,} sales, at the prices that today's buyers can pay "
            f"({_listed(payable)}); got {paid:.15g}. For a day that you cannot account for, give None.",
            "revenue",
        )
    return paid


def _rounding_error(amount: float | np.floating[Any]) -> float:
    """How far float arithmetic may have moved an amount. It is a cent only if the amount's type cannot hold cents."""
    return max(min(_SINGLE * float(amount), _UNDER_HALF_A_CENT), float(np.spacing(amount)))


def _listed(prices: Iterable[float]) -> str:
    return shortened(", ".join(f"{price:.15g}" for price in sorted(set(prices))), 200)


def _one_sale(paid: float, slack: float, announced: Sequence[float]) -> float:
    """The announced price that was paid, exactly or rounded to the cent."""
    nearest = min(announced, key=lambda price: abs(price - paid))
    if abs(paid - nearest) <= slack or _whole_cents(paid, slack) in _roundings(nearest):
        return nearest
    raise InputError(
        f"revenue must be 0 or a price announced today ({_listed(announced)}); got {paid:.15g}.", "revenue"
    )


def _whole_cents(amount: float, slack: float) -> int | None:
    cents = round(100 * amount)
    return cents if abs(amount - cents / 100) <= slack else None


def _roundings(price: float) -> tuple[int, int]:
    """To the nearest cent. The two differ for half a cent, which tills round either way."""
    return math.ceil(100 * price * (1 - _DOUBLE) - 0.5), math.floor(100 * price * (1 + _DOUBLE) + 0.5)


def _could_be_takings(paid: float, slack: float, prices: list[float], buyers: int) -> bool:
    """Exact for prices in whole cents. A till may round others in several ways, so only their range counts."""
    in_cents = [cents for price in prices if (cents := _whole_cents(price, _DOUBLE * price))]
    if len(in_cents) < len(prices):
        return _is_in_range(paid, slack, prices, buyers)
    total, step = _whole_cents(paid, slack), math.gcd(*in_cents)
    if total is None or total % step:
        return False
    if total // step > _MOST_CENTS:
        return _is_in_range(paid, slack, prices, buyers)
    return _is_sum(total // step, [price // step for price in in_cents], buyers)


def _is_in_range(paid: float, slack: float, prices: list[float], buyers: int) -> bool:
    """Whether it lies between n sales at the lowest price and n at the highest, for some n up to `buyers`."""
    low = min(prices[0], _roundings(prices[0])[0] / 100)
    high = max(prices[-1], _roundings(prices[-1])[1] / 100)
    if _whole_cents(paid, slack):
        slack += 0.005  # the day's total may have been rounded, instead of each sale
    sales = max(1, math.ceil((paid - slack) / high))
    return sales <= buyers and sales * low <= paid + slack


def _is_sum(total: int, prices: list[int], most: int) -> bool:
    """The change-making problem: whether `total` is a sum of at most `most` of these prices, with repeats."""
    fewest = np.full(total + 1, most + 1, np.int32)
    fewest[0] = 0
    for price in prices:
        sales = 1
        while sales * price <= total:  # in bundles of 1, 2, 4, …, from which any number of sales can be made
            bundle = sales * price
            fewest[bundle:] = np.minimum(fewest[bundle:], fewest[:-bundle] + sales)
            sales *= 2
    return bool(fewest[total] <= most)

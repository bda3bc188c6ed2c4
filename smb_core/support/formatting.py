"""Numbers as people read them."""

import math

from smb_core.support.estimates import Estimate


def amount(value: float, currency: str = "") -> str:
    """Whole from 100 up, three significant digits below, with a real minus sign."""
    size = abs(value) if abs(value) > 1e-7 else 0
    return _signed(value if size else 0, f"{size:,.0f}" if size >= 99.95 else f"{size:.3g}", currency)


def with_error(found: Estimate, currency: str = "") -> str:
    return amount(found.mean, currency) + ("" if found.stderr is None else f" ± {amount(found.half_width, currency)}")


def price(value: float, currency: str = "") -> str:
    in_cents = value >= 10 or (currency and value >= 0.1)
    return _signed(value, f"{value:,.2f}" if in_cents else f"{value:.4g}", currency)


def significant(value: float, digits: int = 4) -> str:
    size = abs(value)
    return _signed(value, f"{size:,.0f}" if 10**digits <= size + 0.5 < 1e9 else f"{size:.{digits}g}", "")


def compact(value: float) -> str:
    """1,500,000 as 1.5M, where that loses nothing."""
    for size, suffix in ((1e6, "M"), (1e3, "k")):
        if value >= size and math.isclose(float(f"{value:.3g}"), value):
            return f"{value / size:.3g}{suffix}"
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def multiple(scale: float) -> str:
    inverse = 1 / scale
    return f"1/{inverse:.0f}×" if scale < 1 and math.isclose(inverse, round(inverse)) else f"{scale:.4g}×"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def _signed(value: float, digits: str, currency: str) -> str:
    text = f"{digits} {currency}" if currency[-1:].isalpha() else currency + digits
    return "−" + text if value < 0 else text

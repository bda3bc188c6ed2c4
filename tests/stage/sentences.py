"""Reads the numbers out of a sentence."""

import re

_NUMBER = r"(−?\d(?:[\d,]*\d)?(?:\.(\d+))?(?:e([-+]\d+))?)"


def assert_says(sentence, pattern, *values):
    """Each {} of the pattern is a number of the sentence, and must be its value, rounded. An … is any text."""
    found = re.search(re.escape(pattern).replace(r"\{\}", _NUMBER).replace("…", ".*?"), sentence, re.DOTALL)
    assert found, f"{sentence!r} does not say {pattern!r}"
    parts = found.groups()
    for text, decimals, exponent, value in zip(parts[::3], parts[1::3], parts[2::3], values, strict=True):
        last_digit = 10.0 ** (int(exponent or 0) - len(decimals or ""))
        # Final zeros are not printed, but there are always two digits.
        allowed = min(0.5001 * last_digit, 0.05 * abs(value)) + 1e-9
        assert abs(float(text.replace("−", "-").replace(",", "")) - value) <= allowed, f"{value} is not in {sentence!r}"

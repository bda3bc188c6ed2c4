"""Reads a canvas as a person would: values come from the places of its marks and of its axes' labels."""

import re
from types import SimpleNamespace

import numpy as np

from tests.browser.driver import settle


def number(text):
    found = re.fullmatch(r"(−?[\d,.]+)([kM]?)", text)
    return found and float(found[1].replace("−", "-").replace(",", "")) * {"": 1, "k": 1e3, "M": 1e6}[found[2]]


class Drawing:
    def __init__(self, page, selector, index=0):
        settle(page)
        self.canvas = page.locator(f"{selector} canvas").nth(index)
        self.marks = [SimpleNamespace(**mark) for mark in self.canvas.evaluate("canvas => stillMarks(canvas)")]

    def find(self, kind, colour=None, **exactly):
        return [
            mark
            for mark in self.marks
            if mark.kind == kind
            and (colour is None or mark.colour == colour.lower())
            and all(getattr(mark, name) == value for name, value in exactly.items())
        ]

    def shapes(self, kind, colour=None, corners=None, **exactly):
        found = [np.array(mark.points) for mark in self.find(kind, colour, **exactly)]
        return [points for points in found if corners in (None, len(points))]

    def axis(self, along, scale=lambda value: value):
        """From a place to a value, by the numbers printed along the bottom (x) or the left (y)."""
        texts = self.find("text", align="center" if along == "x" else "right")
        texts = [mark for mark in texts if number(mark.text) is not None]
        if along == "x":
            texts = [mark for mark in texts if mark.y == max(other.y for other in texts)][:2]
        places, values = [getattr(mark, along) for mark in texts], [scale(number(mark.text)) for mark in texts]
        assert len(texts) >= 2
        return np.poly1d(np.polyfit(places, values, 1))

    def point_at(self, page, x, y):
        box = self.canvas.bounding_box()
        page.mouse.move(box["x"] + x, box["y"] + y, steps=3)

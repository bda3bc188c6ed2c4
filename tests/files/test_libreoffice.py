"""Sheets with formulas and number formats, as LibreOffice 7.4 saved them: workbooks, and English and German CSV."""

from pathlib import Path

import numpy as np
import pytest

from smb_core import InputError, read_buyers, read_losses, read_places

SAVED = Path(__file__).with_name("libreoffice")
in_each_format = pytest.mark.parametrize("ending", [".xlsx", ".csv", "-de.csv"])


@in_each_format
def test_formulas_give_their_values(ending):
    losses = read_losses(SAVED / f"losses{ending}")  # C is 1 − A, and a last column has =MIN(…)
    expected = [[0.8, 0.5, 0.6, 0.3, 0.75], [0.5, 0.2, 0.9, 0.7, 0.6], [0.2, 0.5, 0.4, 0.7, 0.25]]
    assert losses.arm_names == ("A", "B", "C") and pytest.approx(np.array(expected)) == losses.losses.T
    buyers = read_buyers(SAVED / f"buyers{ending}")  # with two last rows whose formulas give ""
    assert (buyers.values.tolist(), buyers.patience.tolist()) == ([1250.5, 400, 355, 1280, 310], [0, 1, 4, 2, 3])


def test_distances_from_formulas():
    assert read_places(SAVED / "distances.xlsx").given.tolist() == [[0, 3, 5], [3, 0, 4], [5, 4, 0]]


@in_each_format
@pytest.mark.parametrize(
    ("read", "name", "message"),
    [
        (read_buyers, "autosum", "Row 7 looks like the sum"),
        (read_losses, "average", "Row 7 looks like the mean"),
        (read_losses, "errors", r"Row 4, column 3 \('B'\): '#DIV/0!' is not a number"),
    ],
)
def test_what_is_no_data_is_refused(read, name, message, ending):
    with pytest.raises(InputError, match=message):
        read(SAVED / f"{name}{ending}")


@pytest.mark.parametrize("ending", [".xls", ".ods"])
def test_other_workbooks_are_to_be_saved_as_xlsx(ending):
    with pytest.raises(InputError, match=rf"\({ending}\).* Save it as \.xlsx"):
        read_losses(SAVED / f"losses{ending}")

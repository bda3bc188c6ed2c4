"""`Places` itself: its checks, its notes, and its distances."""

import math

import numpy as np
import pandas as pd
import pytest

from smb_core import InputError, LossTable, Places

TRIANGLE = [[0, 0], [3, 0], [3, 4]]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "Give one of"),
        ({"points": TRIANGLE, "distances": np.zeros((3, 3))}, "Give one of"),
        ({"points": [[0, 0]]}, "2 to 2,048 places; got 1"),
        ({"points": np.zeros((2049, 2))}, "2 to 2,048 places; got 2,049"),
        ({"points": [[0, 0], [1]]}, "rows of equal length"),
        ({"points": np.zeros((4, 3))}, "two numbers for each place; got 4 × 3"),
        ({"points": [[0, 0], [1, np.inf]]}, "The y of place 1 is inf"),
        ({"points": TRIANGLE, "names": ["a"]}, "name all 3 places"),
        ({"degrees": [[0, 0], [91, 0]], "names": ["a", "b"]}, "latitude of 'b' is 91"),
        ({"distances": np.zeros((2, 3))}, "square table"),
        ({"distances": [[0, None], [1, 0]]}, "from place 0 to place 1 is missing"),
        ({"distances": [[0, 1], [-1, 0]]}, "from place 1 to place 0 is -1"),
        ({"distances": [[0, 1], [1, 2]]}, "to itself must be 0"),
    ],
)
def test_bad_places(given, message):
    with pytest.raises(InputError, match=message):
        Places(**given)


def test_notes_on_direction_and_on_shortcuts():
    assert Places(distances=[[0, 1, 2], [1, 0, 1], [2, 1, 0]]).notes == ()
    (note,) = Places(distances=[[0, 1], [2, 0]]).notes
    assert "differ by direction" in note
    (note,) = Places(distances=[[0, 1, 5], [1, 0, 2], [5, 2, 0]], names=["a", "b", "c"]).notes
    assert "from 'a' to 'c' is 5, but only 3 by way of 'b'" in note


def test_places_may_coincide():
    assert Places([[1, 1], [1, 1], [4, 5]]).distances.tolist() == [[0, 0, 1], [0, 0, 1], [1, 1, 0]]
    assert not Places([[1, 1], [1, 1]]).distances.any()


def test_a_frames_columns_are_put_in_the_order_of_its_rows():
    places = Places(distances=pd.DataFrame([[4, 0], [0, 2]], ["a", "b"], ["b", "a"]))
    assert (places.names, places.given.tolist()) == (("a", "b"), [[0, 4], [2, 0]])
    assert Places(distances=pd.DataFrame([[0, 4], [2, 0]], ["a", "b"], ["a", "to b"])).names == ("a", "b")


def columns(names, arm_names):
    return Places(TRIANGLE, names).columns_in(LossTable(np.zeros(len(arm_names) or 3), arm_names)).tolist()


def test_losses_are_matched_by_name_or_else_by_position():
    assert columns(["a", "Caf\u00e9  Nord", "c"], ["C", "a", "cafe\u0301 nord"]) == [1, 2, 0]
    assert columns(["a", "A", "c"], ["A", "c", "a"]) == [2, 0, 1]
    assert columns([], ["c", "b", "a"]) == columns(["c", "b", "a"], []) == [0, 1, 2]


@pytest.mark.parametrize(
    ("names", "arm_names", "message"),
    [
        ("abc", "abd", "The place 'c' has no column of losses"),
        ("abc", "abcd", "'d' has no place"),
        ("aab", "aba", "More than one place is named 'a'"),
        ("", "ab", "2 columns, and there are 3 places"),
    ],
)
def test_losses_that_do_not_match(names, arm_names, message):
    with pytest.raises(InputError, match=message):
        columns(list(names), list(arm_names))


def haversine(start, end):
    (lat1, lon1), (lat2, lon2) = np.radians([start, end])
    half = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * math.asin(math.sqrt(half))


@pytest.mark.parametrize("reach", [0.01, 89])
def test_great_circles_are_the_haversine_formulas(reach):
    degrees = np.random.default_rng(0).uniform(-reach, reach, (12, 2)) * [1, 2] + [0, 180]  # across the date line
    expected = np.array([[haversine(start, end) for end in degrees] for start in degrees])
    assert Places(degrees=degrees).distances == pytest.approx(expected / expected.max(), abs=1e-9)


def test_classical_scaling_recovers_a_plane():
    on_a_plane = Places(np.random.default_rng(0).random((20, 2))).distances
    picture = Places(distances=7 * on_a_plane).picture
    assert np.linalg.norm(picture[:, None] - picture, axis=2) == pytest.approx(on_a_plane, abs=1e-9)


@pytest.mark.parametrize(
    "degrees", [[[10, 180], [10, -180]], [[90, 0], [90, 77]], [[-90, -30], [-90, 150]], [[5, 350.1], [5, -9.9]]]
)
def test_one_point_of_the_globe_is_one_place(degrees):
    places = Places(degrees=degrees)
    assert not places.distances.any() and not np.ptp(places.picture, axis=0).any()
    assert Places(degrees=[*degrees, [0, 0]]).distances[0] == pytest.approx([0, 0, 1], abs=1e-15)


def test_a_frames_headings_say_which_coordinate_is_which():
    frame = pd.DataFrame({"longitude": [10, 12, 10], "latitude": [60, 60, 62]})
    with pytest.warns(UserWarning, match="great circles"):
        unsaid = Places(frame.assign(town=list("abc")))
    assert unsaid.names == ("a", "b", "c")
    with pytest.warns(UserWarning, match="x was read as the longitude"):
        exported = Places(degrees=frame.set_axis(["X", "Y"], axis=1))
    for places in (Places(degrees=frame), exported, unsaid):
        assert places.distances[0] == pytest.approx([0, 0.4499, 0.8999], abs=5e-5)
    assert Places(pd.DataFrame({"y": [1, 2], "x": [3, 4]})).given.tolist() == [[3, 1], [4, 2]]
    with pytest.raises(InputError, match=r"read_places\(frame\)"):
        Places(degrees=frame.assign(NS=list("NSN"), EW=list("EEW")))
    with pytest.raises(InputError, match=r"read_places\(frame\)"):
        Places(degrees=frame.assign(NS=list("NSN")))


@pytest.mark.parametrize("names", ["abc", [0, 1, 2], [1, 2, 3]])
@pytest.mark.parametrize("both_ways", [False, True])
def test_a_pivot_of_trips(names, both_ways):
    a, b, c = names
    trips = [(a, b, 5), (a, c, 7), (b, c, 4)]
    if both_ways:
        trips += [(end, start, km) for start, end, km in trips]
    frame = pd.DataFrame(trips, columns=["from", "to", "km"]).pivot(index="from", columns="to", values="km")
    assert Places(distances=frame).given.tolist() == [[0, 5, 7], [5, 0, 4], [7, 4, 0]]

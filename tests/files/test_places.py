"""Reading places, and the losses that go with them."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from smb_core import InputError, Places, Settings, read_losses, read_places, run_experiment
from smb_core.files import places as reader
from tests.helpers import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::smb_core.files.readers.ReadingNote")

TOWNS = ROOT / "tests" / "maps"
CASES = ROOT / "tests" / "files" / "cases"
ABC, IDS = ("a", "b", "c"), ("17", "4", "9")
POINTS = [[1, 2], [3.5, -4], [5, 6]]
TABLE = [[0, 5, 7], [5, 0, 3], [7, 3, 0]]
ONE_WAY = [[0, 5, 7], [6, 0, 3], [8, 4, 0]]


def read(text, **options):
    return read_places(text.replace("/", "\n").encode(), **options)


def said(places):
    return " ".join(places.reading)


@pytest.mark.parametrize(
    ("text", "kind", "names", "words"),
    [
        ("name,x,y/a,1,2/b,3.5,-4/c,5,6", "points", ABC, "'x' as x and 'y' as y"),
        ("Y (km);X (km);Ort/2;1;a/-4;3,5;b/6;5;c", "points", ABC, "names are from 'Ort'"),
        ("Depots, by x, y//posX,posY,size/1,2,9/3.5,-4,8/5,6,7", "points", (), "Not used: 'size'"),
        (",x,y/0,1,2/1,3.5,-4/2,5,6", "points", (), "no names"),
        ("x,y,stop_id/1,2,17/3.5,-4,4/5,6,9", "points", IDS, "names are from 'stop_id'"),
        ("code,land,name,x,y/p,UK,a,1,2/q,UK,b,3.5,-4/r,UK,c,5,6", "points", ABC, "Not used: 'code', 'land'"),
        ("name,x,y/a,1,2/,3.5,-4/c,5,6", "points", ("a", "1", "c"), ""),
        ("name,x,y/x,1,2/y,3.5,-4/z,5,6", "points", ("x", "y", "z"), ""),
        ("1,2/3.5,-4/5,6", "points", (), "a guess"),
        ("a 1 2/b 3.5 -4/c 5 6", "points", ABC, "a guess"),
        ("name,street,x,y/a,at 1 2 3 4,1,2/b,at 5 6 7 8,3.5,-4/c,at 9 8 7 6,5,6", "points", ABC, "Not used: 'street'"),
        ("1,2,a/3.5,-4,b/5,6,c", "points", ABC, "a guess"),
        ("x,y,z/1,2,0/3.5,-4,7/5,6,1", "points", (), "'z' adds nothing"),
        ("lat,lon,grade/1,2,E/3.5,-4,A/5,6,E", "degrees", ("E", "A", "E"), "'lon' as longitude"),
        ("town,east,north/a,1,2/b,3.5,-4/c,5,6", "points", ABC, "a guess"),
        ("lng,lat,town/2,1,a/-4,3.5,b/6,5,c", "degrees", ABC, "great circles"),
        ("long_name,Latitude (deg),Longitude (deg)/a,1,2/b,3.5,-4/c,5,6", "degrees", ABC, ""),
        ("centroid_lat,centroid_lon,x,y/1,2,0,1/3.5,-4,1,0/5,6,1,1", "degrees", (), "Not used: 'x', 'y'"),
        ("end_lat,end_lon,lat,lon/0,0,1,2/0,0,3.5,-4/0,0,5,6", "degrees", (), "'end_lat' could also be the latitude"),
    ],
)
def test_coordinates(text, kind, names, words):
    places = read(text)
    assert (places.kind, places.names, places.given.tolist()) == (kind, names, POINTS)
    assert words in said(places)


@pytest.mark.parametrize(
    ("text", "names", "table", "words"),
    [
        (",a,b,c/a,0,5,7/b,6,0,3/c,8,4,0", ABC, ONE_WAY, "the header and column 1"),
        ("from,C,a,b/a,7,0,5/b,3,6,0/c,0,8,4", ABC, ONE_WAY, ""),
        ("a,b,c/a,0,5,7/b,6,0,3/c,8,4,0", ABC, ONE_WAY, ""),
        ("a,b,c/0,5,7/6,0,3/8,4,0", ABC, ONE_WAY, "from the header."),
        ("a,0,5,7/b,6,0,3/c,8,4,0", ABC, ONE_WAY, "from column 1."),
        ("0,5,7/6,0,3/8,4,0", (), ONE_WAY, "no names"),
        (",5,7/6,,3/8,4,", (), ONE_WAY, "no names"),
        (",5,7/5,,3/7,3,", (), TABLE, "no names"),
        ("Minutes//,,a,b,c/,a,-,5,7/,b,6,-,3/,c,8,4,-", ABC, ONE_WAY, ""),
        (",a,b,c,zone/a,0,5,7,N/b,6,0,3,S/c,8,4,0,N", ABC, ONE_WAY, "Not used: 'zone'"),
        (",zone,a,b,c/a,N,0,5,7/b,S,6,0,3/c,N,8,4,0", ABC, ONE_WAY, "Not used: 'zone'"),
        ("c,b,from,a/7,5,a,0/3,0,b,6/0,4,c,8", ABC, ONE_WAY, "the header and column 3"),
        (",from,a,b,c/0,a,0,5,7/1,b,6,0,3/2,c,8,4,0", ABC, ONE_WAY, "Not used: column 1"),
        (",x,y,z/x,0,5,7/y,6,0,3/z,8,4,0", ("x", "y", "z"), ONE_WAY, ""),
        (",17,4,9/17,0,5,7/4,6,0,3/9,8,4,0", IDS, ONE_WAY, "taken as names"),
        ("id,9,17,4/17,7,0,5/4,3,6,0/9,0,8,4", IDS, ONE_WAY, "taken as names"),
        (",9,17,4/17,7,0,5/4,3,6,0/9,0,8,4", IDS, ONE_WAY, "taken as names"),
        ("17,4,9/0,5,7/6,0,3/8,4,0", IDS, ONE_WAY, "taken as names"),
        ("17,0,5,7/4,6,0,3/9,8,4,0", IDS, ONE_WAY, "taken as names"),
        (",a,b,c/a/b,5/c,7,3", ABC, TABLE, "one way only"),
        (",a,b,c/a,0,5,7/b,NA,0,3/c,NA,NA,0", ABC, TABLE, "one way only"),
        (",a,b,c/a,,5,7/b,,,3/c,,,", ABC, TABLE, "one way only"),
        ("0/5,0/7,3,0", (), TABLE, "both ways"),
        ("a,0/b,5,0/c,7,3,0", ABC, TABLE, "both ways"),
        ("0,5,7/0,0,3/0,0,0", (), np.triu(TABLE).tolist(), "those moves are free"),
        (";a;b/a;0;1,5/b;2,5;0", ("a", "b"), [[0, 1.5], [2.5, 0]], ""),
        ("0,2/3,0", (), [[0, 2], [3, 0]], ""),
    ],
)
@pytest.mark.parametrize("forced", [False, True])
def test_tables_of_distances(text, names, table, words, forced):
    places = read(text, distances=forced)
    assert (places.kind, places.names, places.given.tolist()) == ("distances", names, table)
    assert words in said(places)


def test_a_column_that_counts_the_rows_is_no_coordinate():
    places = read("1 1 2/2 3.5 -4/3 5 6/4 0 0")
    assert (places.names, places.given.tolist()) == (("1", "2", "3", "4"), [*POINTS, [0, 0]])


def test_a_keyword_overrules_a_header_that_names_coordinates():
    text = "x,y,z/0,5,7/5,0,3/7,3,0"
    assert read(text).kind == "points"
    assert read(text, distances=True).given.tolist() == TABLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c/a,0,5,7/b,5,0,/c,7,3,0", "from 'b' to 'c' is missing"),
        (",a,b,c/a,0/b,5,0/c,,3,0", "from 'a' to 'c' is missing"),
        (",a,b,c/a,0,5,7/b,5,0,-3/c,7,3,0", "from 'b' to 'c' is -3"),
        (",a,b,c/a,0,5,7/b,5,0,far/c,7,3,0", r"Row 3, column 4 \('c'\): 'far' is not a number"),
        ("0,5,7/5,1,3/7,3,0", "to itself must be 0; got 1"),
        (",a,b,c/a,0,5,7/b,5,0,3", "must be square; this one has 2 rows and 3 columns"),
        (",a,b/a,0,5/b,5,0/c,7,3", "must be square; this one has 3 rows and 2 columns. The row 'c' has no column"),
        ("0,5,7/5,0,3/7,3,0/2,4,6", "must be square; this one has 4 rows and 3 columns"),
        (",a,b,c/a,0,5,7/b,5,0,3/d,7,3,0", "The row 'd' has no column of that name"),
        (",a,b,c/d,0,5,7/e,5,0,3/f,7,3,0", "The row 'd' has no column of that name"),
        ("name,lat,lon/a,48,2/b,139.7,35.7", "latitude of 'b' is 139.7. It must be from −90 to 90"),
        ("name,lat,lon/a,48,2/b,,35.7", r"Row 3, column 2 \('lat'\): the cell is empty"),
        ("name,lat,lon/a,48 E,2 N/b,35 E,139 N", "'48 E' is not a latitude"),
        ("name,lat,size/a,48,2/b,35,9/c,1,1", "'lat' names a latitude, but no column names a longitude"),
        ("name,x,y/a,1,2", "2 to 2,048 places; got 1"),
        ("name,x,y", "2 to 2,048 places; got 0"),
        ("town/a/b/c", "No columns are headed as coordinates.* x_column"),
        ("", "empty"),
    ],
)
def test_one_clear_message(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_too_many_places_are_refused_before_the_file_is_split(monkeypatch):
    assert read("x,y" + "/1,2" * 2048).rows == 2048
    with pytest.raises(InputError, match="2,048 places; got 2,049"):
        read("x,y" + "/1,2" * 2049)
    never_reached = '/"' + "1" * 200_000
    for text in ("x,y" + "/1,2" * 3000, "0" + ",1" * 3000):
        with pytest.raises(InputError, match="at most 2,048 places"):
            read(text + never_reached)
    monkeypatch.setattr(reader, "MAX_PLACES_MB", 1)
    with pytest.raises(InputError, match=r"limit of 1 MB.*2,048 places"):
        read("x,y" + "/1,2" * 300_000)


@pytest.mark.parametrize("written", [{}, {"sep": ";", "decimal": ","}, {"decimal": ","}])
def test_a_large_table_keeps_every_digit(written):
    table = np.random.default_rng(0).random((120, 120)) * 2000
    np.fill_diagonal(table, np.nan)
    names = [f"stop {i}" for i in range(120)]
    text = pd.DataFrame(table, names, names).iloc[:, ::-1].to_csv(**written)
    assert np.array_equal(read_places(text.encode()).given, np.nan_to_num(table))


def test_a_workbook_with_numbers_for_names():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in ([None, 17, 4, 9], [17, 0], [4, 5, 0], [9, 7, 3, 0]):
        book.active.append(row)
    book.save(content)
    places = read_places(content.getvalue())
    assert (places.names, places.given.tolist()) == (IDS, TABLE)


def test_a_guess_is_a_warning_and_stays_with_the_result():
    with pytest.warns(UserWarning, match="a guess"):
        places = read("1,2/3,4/5,7")
    assert any("a guess" in note for note in run_experiment(Settings(places=places, rounds=10, seeds=1)).notes)


def test_the_towns_are_what_pandas_reads():
    frame, places = pd.read_csv(TOWNS / "towns.csv", index_col=0), read_places(TOWNS / "towns.csv")
    assert places == Places(frame, name="towns.csv")


@pytest.mark.parametrize(
    ("names", "text"),
    [
        (("Day", "Total", "Price"), "round,price,day,total\n1,30,1,31\n2,20,2,22\n3,50,3,53"),
        (IDS, "9,17,4\n30,1,31\n20,2,22\n50,3,53"),
    ],
)
def test_no_places_column_is_lost_to_a_guess(names, text):
    places = Places(POINTS, names)
    table = read_losses(text.encode(), places=places, rescale=True)
    assert table.losses[:, places.columns_in(table)] * 52 + 1 == pytest.approx(
        np.array([[1, 31, 30], [2, 22, 20], [3, 53, 50]])
    )


def test_columns_that_pandas_numbered_are_matched_by_position():
    places = Places(POINTS, ABC)
    table = read_losses(pd.DataFrame([[0.1, 0.5, 0.3]]).to_csv(index=False).encode(), places=places)
    assert table.losses[:, places.columns_in(table)].tolist() == [[0.1, 0.5, 0.3]]


def test_losses_for_a_place_that_does_not_exist_are_not_dropped():
    places = Places(POINTS, ABC)
    with pytest.raises(InputError, match="'d' has no place of that name"):
        Settings(places=places, data=read_losses(b"a,b,c,d\n0.1,0.2,0.3,0.4", places=places))


SHARES = {
    "hemisphere.csv": [0, 0.6043, 0.5317, 1],
    "dms.csv": [0, 0.5942, 0.6769, 0.3265],
    "pairs_km.csv": [0, 0.625, 0.875, 0.375],
    "diagonal_minus_one.csv": [0, 0.7143, 1],
    "diagonal_rounding.csv": [0, 0.7143, 1],
    "two_labels.csv": [0, 0.625, 0.875, 1],
    "xcoord.csv": [0, 0.4704, 0.7584, 0.8519, 0.7982],
    "compass.csv": [0, 0.2542, 1],
    "three_decimals.tsv": [0, 0.8326, 1],
}


@pytest.mark.parametrize("name", SHARES)
def test_files_that_people_bring(name):
    places = read_places(CASES / name)
    assert places.distances[0] == pytest.approx(SHARES[name], abs=5e-5)
    assert ("diagonal" in said(places)) == name.startswith("diagonal")
    if name != "two_labels.csv":
        frame = pd.read_csv(CASES / name, sep="\t" if name.endswith("tsv") else ",")
        assert read_places(frame).distances == pytest.approx(places.distances)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("n,lat,lon/a,0°30′S,10°15′36″W/b,N 2 15,E 3 0 0/c,-1:45,20.5°", {}),
        ("a;0,5° S;10,26° W/b;2,25° N;3° E/c;1,75° S;20,5° E", {}),
        ("n,EW,lon,NS,lat/a,West,10.26,South,0.5/b,East,3,North,2.25/c,East,20.5,South,1.75", {}),
        ("n,lat,p,lon,q/a,0.5,S,10.26,W/b,2.25,N,3,E/c,1.75,S,20.5,E", {}),
        ("n,lat,lat_ref,lon/a,-0.5,S,-10.26/b,2.25,N,3/c,-1.75,S,20.5", {}),
        ("n,lat,min,lon,min/a,-0,30,-10,15.6/b,2,15,3,0/c,-1,45,20,30", {}),
        ("n,lat_deg,lon_deg,lat_min,lon_min/a,-0,-10,30,15.6/b,2,3,15,0/c,-1,20,45,30", {}),
        ("n,lat,lon,minutes,region/a,-0.5,-10.26,5,North/b,2.25,3,7,South/c,-1.75,20.5,9,North", {}),
        ("n,y,x/a,-0.5,-10.26/b,2.25,3/c,-1.75,20.5", {"degrees": True}),
        ("n,L,B,H/a,-10.26,-0.5,7/b,3,2.25,8/c,20.5,-1.75,9", {"latitude_column": "B", "longitude_column": 2}),
        ("a,0,30,S,-10.26/b,2,15,N,3/c,1,45,S,20.5", {"latitude_column": "2,3,4", "longitude_column": "5"}),
    ],
)
def test_degrees_however_they_are_written(text, options):
    places = read(text, **options)
    assert (places.kind, places.names) == ("degrees", ABC)
    assert places.given == pytest.approx(np.array([[-0.5, -10.26], [2.25, 3], [-1.75, 20.5]]))


@pytest.mark.parametrize(
    ("text", "options", "names", "table"),
    [
        ("a,b,5/a,c,7/b,c,3", {}, ABC, TABLE),
        (",origin,dest,km/0,a,b,5/1,c,A,7/2,b,c,3/3,a,a,0", {}, ("a", "c", "b"), [[0, 7, 5], [7, 0, 3], [5, 3, 0]]),
        ("p,q,km/a,b,5/a,c,7/b,a,6/b,c,3/c,a,8/c,b,4", {}, ABC, ONE_WAY),
        ("from,to,km/17,4,5/17,9,7/4,9,3", {"distances": True}, IDS, TABLE),
        ("u,v,s,t/17,4,1,5/17,9,8,7/4,9,2,3", {"from_column": 1, "to_column": "v", "distance_column": "t"}, IDS, TABLE),
        (",a,b,c/a,9999,5,7/b,5,9999,3/c,7,3,9999", {}, ABC, TABLE),
        ("p,a,0/q,b,5,0/r,c,7,3,0", {"name_column": 2}, ABC, TABLE),
    ],
)
def test_lists_of_trips_and_untidy_tables(text, options, names, table):
    places = read(text, **options)
    assert (places.names, places.given.tolist()) == (names, table)


def test_a_list_may_have_more_trips_than_a_map_has_places():
    table = np.random.default_rng(0).random((60, 60)) * (1 - np.eye(60))
    names = [f"stop {i}" for i in range(60)]
    trips = pd.DataFrame(table, names, names).stack().to_csv(header=False)
    assert np.array_equal(read_places(trips.encode()).given, table)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n,lat,lon,p/a,1,2,N/b,3,4,S/c,5,7,N", r"hemisphere of the latitude may be in column 4.* latitude_column"),
        ("n,lat,p,lon,q/a,1,30,2,15/b,3,10,4,45", r"minutes or seconds of the latitude may be in column 3"),
        ("n,lat,NS,lon/a,1,N,2/b,3,,4/c,5,S,6", r"Row 3, column 3 \('NS'\): the cell is empty"),
        ("n,lat,lon,hemisphere/a,1,2,SW/b,3,4,NE", "hemisphere of the latitude may be in column 4"),
        ("n,lat,NS,lon/a,-1,N,2/b,3,S,4", "'-1' is negative, but also marked N"),
        ("LatD,LatM,LonD,LonM/1,75,2,0/3,0,4,0", "'75' is no number of minutes"),
        ("start_lat,start_lon,end_lat,end_lon/1,2,3,4/5,6,7,9", r"Either .*'start_lat'.*'end_lat'.* latitude_column"),
        ("n,p,q,r/a,1,2,9/b,3,5,2/c,7,1,1/d,4,4,5", "x_column and y_column"),
        ("from,to,km/a,b,5/b,c,3/c,d,4", "from 'a' to 'c' is missing"),
        ("from,to,km/a,b,5/a,c,7/b,c,3/a,b,6", "Row 2, .* not the only length of the trip from 'a' to 'b'"),
        (",a,b,c/a,1,0.5,0.7/b,0.5,1,0.3/c,0.7,0.3,1", "to itself must be 0; got 1"),
        ('{"type": "FeatureCollection", "features": []}', "The file is GeoJSON.* CSV, TSV or xlsx"),
    ],
)
def test_what_could_move_a_place_is_never_passed_over(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_questions_and_their_answers():
    with pytest.raises(InputError, match=r"'km', 'minutes'. Name it with distance_column"):
        read_places(CASES / "pairs.csv")
    assert read_places(CASES / "pairs.csv", distance_column="km").distances[0] == pytest.approx([0, 5 / 7, 1])
    with pytest.raises(InputError, match=r"TSPLIB.* CSV, TSV or xlsx"):
        read_places(CASES / "four.tsp")
    with pytest.warns(UserWarning, match=r"could be degrees.*use degrees=True"):
        assert read_places(CASES / "xy_degrees.csv").kind == "points"
    on_the_globe = read_places(CASES / "xy_degrees.csv", degrees=True)
    assert on_the_globe.given[0].tolist() == [59.91, 10.75] and not on_the_globe.reading_notes
    assert read("n,lat,lon,p/a,1,2,N/b,3,4,S", latitude_column="lat").given.tolist() == [[1, 2], [3, 4]]


def test_losses_may_be_headed_by_the_places_ids():
    places = read_places(CASES / "stations.csv")
    for losses, options in (
        (CASES / "station_losses.csv", {}),
        (b"arm,loss\nS3,1\nS2,0\nS1,1\nS1,0", {"from_log": True}),
    ):
        settings = Settings(places=places, data=read_losses(losses, places=places, **options), rounds=10, seeds=1)
        assert places.names[run_experiment(settings).benchmark.action] == "Old Quay"
    with pytest.raises(InputError, match=r"ids.*read_losses\(file, places=places\)"):
        Settings(places=places, data=read_losses(CASES / "station_losses.csv"))

"""What a user can say about a file. The keywords, the flags and the page's controls all follow from these fields."""

from collections.abc import Sequence
from dataclasses import dataclass

from smb_core.fields import Choice, Flag, Number, Text, by_name
from smb_core.games.data import MAX_PRICE
from smb_core.games.places import Places
from smb_core.pricing.market import MAX_PATIENCE

Chosen = str | int  # a column, by its name or by its number from 1
Several = str | int | Sequence[Chosen]  # as text, with commas between them
NO_COLUMN = "none"

DECIMAL = Choice(
    "decimal",
    "Decimal mark",
    "Settles numbers such as 1,234.",
    "auto",
    {"auto": "Detect", "point": "Point", "comma": "Comma"},
)
HEADER = Choice(
    "header",
    "Header row",
    "Whether the table's first row names its columns.",
    "auto",
    {"auto": "Detect", "yes": "Yes", "no": "No"},
)
LAST_ROW = Number("last_row", "Last row", "The last row of data. Rows below it are not read.", None, 1, 10**7, True)


def _column(role: str, help: str) -> Text:
    return Text(f"{role}_column", f"{role.capitalize()} column", help, None)


DIALECT = by_name(
    DECIMAL,
    HEADER,
    Text("encoding", "Encoding", "Such as cp1251, for a file in a legacy code page.", None),
    Text("sheet", "Sheet", "The sheet to read from a workbook.", None),
)
LOSS_OPTIONS = by_name(
    Flag("rewards", "Higher is better", "The numbers are rewards: the loss is 1 minus the reward.", False),
    Flag("rescale", "Rescale to [0, 1]", "Map the table's smallest number to 0 and its largest to 1.", False),
    Flag("transpose", "Arms in rows", "The file has a row per arm and a column per round.", False),
    Flag("from_log", "A log of pulls", "Each row names an arm and its outcome. Play each arm's mean.", False),
    Text("arms", "Arms", "The columns that are arms, with commas between them.", None),
    _column("arm", "In a log, the column that names the arm."),
    _column("value", "In a log, the column with the loss or the reward."),
    _column("count", "In a log, how many pulls a row sums up, or none."),
    LAST_ROW,
)
BUYER_OPTIONS = by_name(
    Number(
        "max_price",
        "Max price",
        "The top of the price grid. By default it is the highest value, and at least 1.",
        None,
        MAX_PRICE.low,
        MAX_PRICE.high,
    ),
    Text("currency", "Currency", "Shown with prices. By default it is the file's own sign.", None),
    _column("value", "The most that each buyer would pay."),
    _column("patience", "How many days each buyer waits, or none."),
    _column("count", "How many buyers a row stands for, or none."),
    LAST_ROW,
)
PLACE_OPTIONS = by_name(
    Flag("distances", "Read as distances", "The file holds distances, whatever its header says.", False),
    Flag("degrees", "Read as degrees", "The places lie on the globe: x is the longitude, and y the latitude.", False),
    _column("name", "The places' names, or none."),
    _column("x", "On a plane, the coordinate that runs across."),
    _column("y", "On a plane, the coordinate that runs up."),
    _column("latitude", "Degrees north. Add any columns of minutes, seconds, and N or S, with commas between them."),
    _column("longitude", "Degrees east. Add any columns of minutes, seconds, and E or W, with commas between them."),
    _column("from", "In a list of trips, where each begins."),
    _column("to", "In a list of trips, where each ends."),
    _column("distance", "In a list of trips, how long each is."),
)
FILE_OPTIONS = DIALECT | LOSS_OPTIONS | BUYER_OPTIONS | PLACE_OPTIONS


@dataclass(frozen=True)
class Options:
    """The values of those fields, and last what the game says about a file."""

    decimal: str = "auto"
    header: str = "auto"
    encoding: str | None = None
    sheet: str | None = None
    last_row: int | None = None

    rewards: bool = False
    rescale: bool = False
    transpose: bool = False
    from_log: bool = False
    arms: Several | None = None
    arm_column: Chosen | None = None
    value_column: Chosen | None = None
    count_column: Chosen | None = None

    max_price: float | None = None
    currency: str = ""
    patience_column: Chosen | None = None

    distances: bool = False
    degrees: bool = False
    name_column: Chosen | None = None
    x_column: Chosen | None = None
    y_column: Chosen | None = None
    latitude_column: Several | None = None
    longitude_column: Several | None = None
    from_column: Chosen | None = None
    to_column: Chosen | None = None
    distance_column: Chosen | None = None

    places: Places | None = None
    max_patience: int = MAX_PATIENCE

    def __post_init__(self) -> None:
        DECIMAL.check(self.decimal)
        HEADER.check(self.header)
        if self.last_row is not None:
            object.__setattr__(self, "last_row", LAST_ROW.check(self.last_row))

    def column(self, role: str) -> Several | None:
        chosen: Several | None = getattr(self, f"{role}_column")
        return chosen

    def names_any(self, *roles: str) -> bool:
        return any(self.column(role) is not None for role in roles)

    @property
    def names_a_log(self) -> bool:
        return self.from_log or self.names_any("arm", "value", "count")

    @property
    def names_coordinates(self) -> bool:
        return self.degrees or self.names_any("x", "y", "latitude", "longitude")

    @property
    def names_trips(self) -> bool:
        return self.names_any("from", "to", "distance")

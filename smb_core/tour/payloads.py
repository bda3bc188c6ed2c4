"""What the tour sends to the browser."""

from typing import Literal, NotRequired, TypedDict

from smb_core.stage.axis import Axis, MapData
from smb_core.stage.market_data import BlockData, Buyer
from smb_core.stage.proof_picture import ProofPicture
from smb_core.stage.round_data import RoundData
from smb_core.stage.window_data import PathData, Shading


class Who(TypedDict):
    label: str
    colour: str
    mark: NotRequired[str]


class BarRow(Who):
    parts: list[float]
    text: str
    target: NotRequired[float]


class BarsPanel(TypedDict):
    kind: Literal["bars"]
    weight: float  # its share of the picture
    title: str
    rows: list[BarRow]
    full: NotRequired[float]


class PathRow(Who, PathData):
    shading: NotRequired[Shading]  # the losses, where they come in phases


class PathsPanel(TypedDict):
    kind: Literal["paths"]
    weight: float
    title: str
    rows: list[PathRow]
    rounds: int
    arms: int
    ends: list[str]
    landscape: NotRequired[list[float]]
    trap: NotRequired[list[int]]
    jump: NotRequired[int]  # when the best arm changes, counted from the path's start


class MarketPanel(Who):
    kind: Literal["market"]
    weight: float
    first: int
    days: int
    prices: list[float]
    buyers: list[Buyer]
    top: float
    money: tuple[str, str]
    blocks: NotRequired[list[BlockData]]
    lit: NotRequired[tuple[int, int]]  # days to look at, from the first up to the second


class RoundPanel(TypedDict):
    kind: Literal["round"]
    round: RoundData
    step: int  # from 0
    rebalancing: bool


class ProofPanel(TypedDict):
    kind: Literal["proof"]
    picture: ProofPicture


class Series(Who):
    values: list[float]  # it may end before the panel's `xs` do
    dashed: NotRequired[bool]


class LinesPanel(TypedDict):
    kind: Literal["lines"]
    weight: float
    title: str
    xs: list[float]
    xLabel: str
    series: list[Series]
    logarithmic: bool
    cursor: NotRequired[float]


class Traveller(Who):
    p: list[float]
    trail: list[int]  # the last leaves played, newest first
    outlined: bool  # whether it moves by the tree's groups


class MapsPanel(TypedDict):
    kind: Literal["maps"]
    weight: float
    title: str
    map: MapData
    axis: Axis
    losses: list[float]
    travellers: list[Traveller]


class TableRow(TypedDict):
    words: str
    cells: list[str]
    topic: NotRequired[str]  # the step that taught it; such rows are numbered


class TablePanel(TypedDict):
    kind: Literal["table"]
    title: str
    columns: list[str]
    rows: list[TableRow]


Panel = MapsPanel | BarsPanel | PathsPanel | MarketPanel | RoundPanel | ProofPanel | LinesPanel | TablePanel


class Stop(TypedDict):
    answer: str
    panels: list[Panel]
    link: str | None
    beside: bool


class Control(TypedDict):
    parameter: str  # its name in a link
    label: str
    slider: bool
    values: list[str]
    labels: list[str]
    about: NotRequired[str]  # introduces the part of the step to which it belongs


class StopsContent(TypedDict):
    kind: Literal["stops"]
    controls: list[Control]
    stops: list[Stop]
    values: list[dict[str, str]]  # for each stop, those of the controls that it shows
    script: list[int]  # the stops through which a presenter's remote goes, from the opening one
    onward: NotRequired[dict[str, str]]


class Best(TypedDict):
    action: float
    total: float


class ArmsContent(TypedDict):
    kind: Literal["arms"]
    losses: list[list[float]]
    means: list[float]
    costs: list[list[float]]
    best: Best
    scores: list[BarRow]


class ChaseContent(TypedDict):
    kind: Literal["chase"]
    rounds: int
    first: list[float]  # the first round's losses
    after: list[list[float]]  # a later round's, by the arm that was played last
    costs: list[list[float]]
    scores: list[BarRow]
    link: str


class CoinsContent(TypedDict):
    kind: Literal["coins"]
    colour: str
    p: list[float]
    start: int
    chances: list[float]


class ShopContent(TypedDict):
    kind: Literal["shop"]
    values: list[float]
    grid: list[float]
    opening: list[float]
    best: Best
    scores: list[BarRow]


Content = StopsContent | ArmsContent | ChaseContent | CoinsContent | ShopContent


class TourStep(TypedDict):
    topic: str
    name: str
    question: str
    setup: str
    formerly: dict[str, dict[str, str]]  # older links' topics and numbers, and the controls' values that go with each
    epilogue: bool
    content: Content | None

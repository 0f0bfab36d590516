"""Format version 3: every field that a project file may hold.

These classes are the format, and are kept apart from those of the program, which may change. A
field may be added, with a default that gives older files their meaning. Any other change needs a
new version and a migration.
"""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import (
    AliasChoices,
    BaseModel,
    ConfigDict,
    Field,
    NonNegativeFloat,
    NonNegativeInt,
    PlainSerializer,
    PlainValidator,
    field_serializer,
)

from routeapp.words.encoding import from_data, to_data

Sentence = Annotated[str, PlainValidator(from_data), PlainSerializer(to_data, when_used="json")]
"""Plain text; or, since version 3, a message's code, arguments and words."""
Side = Literal["right", "left"]
Collect = Literal["corner", "kerbside", "both-sides", "none"]
TurnRound = Literal["turning-place", "dead-end", "reversing", "junction", "median", "map-edge"]


class Stored(BaseModel):
    """An unknown field is refused: dropping it would lose someone's work at the next save."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Header(Stored):
    format: Literal["routeapp project"]
    version: int
    written_by: str = ""


class Location(Stored):
    lat: float
    lon: float


class Truck(Stored):
    weight_t: float
    height_m: float
    width_m: float
    empty_weight_t: float
    top_speed_kmh: float
    collecting_speed_kmh: float
    halt_spacing_m: float
    pull_away_kmh: float
    stop_s: float
    turn_s: float
    u_turn_s: float
    power_kw: float
    frontal_area_m2: float
    drag: float
    rolling_resistance: float
    efficiency: float
    fuel_kwh_per_l: float
    idle_l_per_h: float
    length_m: float = 10.0
    axle_load_t: float = 11.5
    halt_s: float = 5.0


class TruckType(Stored):
    name: str
    count: int
    capacity_kg: float | None
    capacity_m3: float | None
    weight_t: float | None
    height_m: float | None
    width_m: float | None
    length_m: float | None
    axle_load_t: float | None
    shift_h: float | None
    day_cost: float | None
    km_cost: float | None
    fractions: tuple[str, ...]
    one_side: bool


class Fraction(Stored):
    name: str
    waste_kg_per_km: float | None
    fortnightly: bool
    four_weekly: bool = False
    per_week: int | None = None


class Fleet(Stored):
    capacity_kg: float | None
    shift_h: float | None
    trucks: int | None
    waste_kg_per_km: float
    tipping_s: float
    evenness: float
    compactness: float = 0.0
    days: int = 1
    start: str | None = None
    break_min: float | None = None
    break_window: str | None = None
    types: tuple[TruckType, ...] = ()
    fractions: tuple[Fraction, ...] = ()
    keep_rounds: bool = True
    work_days: str | None = None
    shift_starts: tuple[str, ...] = ()
    per_week: int | None = None
    plan_the_rest: bool = False


class Settings(Stored):
    objective: Literal["slope", "distance", "time", "fuel"]
    climb_weight: float
    turns: Literal["legal", "free"]
    u_turn_penalty_m: float
    forbid_u_turns: bool
    cross_traffic_penalty_m: float
    driving_side: Side
    destination_penalty_m: float
    gate_penalty_m: float
    alleys: bool
    service_roads: bool
    collect: Collect
    max_walk_m: float | None
    truck: Truck
    fleet: Fleet
    method: Literal["best", "paper", "asadpour"]
    time_limit_s: float
    seed: int
    iteration_limit: int | None = None
    max_reverse_m: float = 20.0
    skipped_classes: tuple[str, ...] = ("trunk",)
    guess_empty_streets: bool = False
    cores: int | None = None
    time_limit_grows: bool = False


class DirectionEdit(Stored):
    factor: float
    fixed_cost_m: float | None
    closed: bool


class StreetEdit(Stored):
    forward: DirectionEdit
    backward: DirectionEdit
    opened: bool
    collect: Collect | None
    waste_kg: float | None
    traffic: Literal["forward", "backward", "both-ways"] | None = None
    day: str = ""
    truck: int | None = None
    hours: str = ""
    per_week: int | None = None
    round: str = ""


class DayZone(Stored):
    name: str
    area: str
    """As WKT."""
    day: str
    takes_turns: bool = True


class TipTerms(Stored):
    location: Location
    hours: str
    fractions: tuple[str, ...]


_Truck = Annotated[int, Field(ge=1)]
_Day = Annotated[int, Field(ge=1, le=7)]
_Shift = Annotated[int, Field(ge=1, le=3)]
Posting = (
    tuple[_Truck, _Day, Literal["", "A", "B"], str, _Shift, bool, str]
    | tuple[_Truck, _Day, Literal["A", "B", "C", "D"], str, _Shift, Literal[True], str]
    | tuple[_Truck, _Day, Literal["", "A", "B"], str, _Shift, bool]
    | tuple[_Truck, _Day, Literal["A", "B", "C", "D"], str, _Shift, Literal[True]]
    | tuple[_Truck, _Day, Literal["", "A", "B"], str]
)
"""A truck's number, the day, the week and the fraction; then, since version 3, the shift,
whether the week is one of four, and the town's name for the round, which may be left out."""
Mark = tuple[
    Literal["pass", "stop", "tipping"], str, float, float, tuple[str, ...], tuple[str, ...]
]
"""A street's id and two offsets along it; then the ids of demands, and of points."""


class KeptRound(Stored):
    posting: Posting
    marks: tuple[Mark, ...]


class Baseline(Stored):
    rounds: tuple[KeptRound, ...]
    figures: tuple[tuple[float, float, float, float, float], ...]
    """Of each round: metres, seconds, kilograms, litres, and the seconds that it overruns."""


Change = tuple[tuple[Posting, ...], tuple[Posting, ...]]
"""The rounds before, and after."""


class Changes(Stored):
    streets: dict[int, Change]
    points: dict[int, Change]


class TurningMark(Stored):
    location: Location
    can_turn: bool


class TurnEdit(Stored):
    junction: Location
    from_street: str
    from_forward: bool
    to_street: str
    to_forward: bool
    allowed: bool


class Misfit(Stored):
    text: Sentence
    location: Location | None


class DrawnRoad(Stored):
    points: tuple[Location, ...]
    name: str
    joins: tuple[str | None, str | None] | None


class Mend(Stored):
    text: Sentence
    opened: tuple[str, ...]
    reopened: tuple[str, ...]
    two_way: tuple[str, ...]
    turn_edit: TurnEdit | None
    turning_mark: TurningMark | None
    road: DrawnRoad | None


class CutOff(Stored):
    kind: Literal[
        "barrier",
        "closed-road",
        "own-closure",
        "one-way",
        "banned-turn",
        "no-turning",
        "map-edge",
        "gap",
        "other",
    ]
    cause: Sentence
    location: Location
    streets: tuple[int, ...]
    mend: Mend | None


class Position(Stored):
    street: int
    offset_m: float
    side: Side | None = None


Lift = (
    tuple[int, float, float, Side | None, float, Annotated[float, Field(gt=0, le=1)]]
    | tuple[int, float, float, Side | None, float]
)
"""A point's index, the truck's offset, the walk, the driver's side and the load; then, since
version 3, its share of the point."""
Status = Literal[
    "no position",
    "bad row",
    "outside the district",
    "far from any road",
    "not collected",
    "too far to walk",
    "out of reach",
    "left out",
]


class PointDefaults(Stored):
    household_kg: float = 10.4
    household_recycling_kg: float = 4.8
    household_organic_kg: float = 4.9
    bin_120_kg: float = 20.0
    bin_240_kg: float = 32.0
    bin_660_kg: float = 88.0
    bin_1100_kg: float = 140.0
    recycling_kg_per_l: float = 0.06
    organic_kg_per_l: float = 0.34
    glass_kg_per_l: float = 0.33
    lift_s: float = 10.5
    crane_site_s: float = 120.0
    crane_lift_s: float = 60.0
    crane_from_l: float = 2000.0


class Step(Stored):
    street: int
    from_m: float
    to_m: float
    length_m: float
    climb_m: float
    cost: float
    duration_s: float
    fuel_l: float
    turn_round: TurnRound | None
    kerbside: bool
    load_kg: float
    hours: Sentence = ""
    lifts: tuple[Lift, ...] = ()


class Stop(Stored):
    position: Position
    steps_before: int
    demands: tuple[str, ...]
    streets: tuple[int, ...]
    longest_walk_m: float
    pinned: bool
    load_kg: float
    trip: int
    lifts: tuple[Lift, ...] = ()


class Trip(Stored):
    first_step: int
    last_step: int
    tip_step: int
    tip: Position
    load_kg: float
    length_m: float
    duration_s: float


class Shift(Stored):
    trips: tuple[Trip, ...]
    length_m: float
    cost: float
    duration_s: float
    fuel_l: float
    posting: Posting | None = Field(None, validation_alias=AliasChoices("round_key", "posting"))
    """None for the next truck, on the first day."""
    pauses: tuple[tuple[Literal["break", "wait"], NonNegativeInt, NonNegativeFloat], ...] = ()
    """Each with the number of events before it, and its seconds."""
    delay_s: NonNegativeFloat = 0.0


class Notice(Stored):
    kind: Literal[
        "out-of-reach",
        "nothing-to-collect",
        "moved",
        "own-road",
        "heights",
        "unused-setting",
        "map",
        "cut-short",
        "hours",
        "narrow",
        "long-walk",
        "boundary",
        "no-waste",
        "map-edge",
        "points",
        "empty-streets",
        "far-from-bound",
        "week",
        "changes",
        "left-out",
    ]
    text: Sentence = Field(validation_alias=AliasChoices("message", "text"))
    streets: tuple[int, ...] = ()
    location: Location | None = None
    rounds: tuple[Posting, ...] = ()


class Route(Stored):
    """Its violations are not stored: they are found anew, under the rules of the day."""

    depot: Position
    steps: tuple[Step, ...]
    stops: tuple[Stop, ...]
    cost: float
    duration_s: float
    fuel_l: float
    covered: frozenset[int]
    unreachable: dict[int, Sentence]
    lower_bound: float | None
    optimal: bool
    bound_trucks: int | None
    notices: tuple[Notice, ...]
    stopped: bool
    paper: "Route | None"
    shifts: tuple[Shift, ...]
    first_stop: int = 1
    unserved: dict[int, tuple[Status, Sentence]] = {}
    cut_off: tuple[CutOff, ...] = ()
    least_trucks: int | None = None
    cost_without_territories: float | None = None
    changed: tuple[int, int] | None = None
    """Streets, and points."""
    changes: Changes | None = None
    is_settled: bool = True
    left_out: tuple[dict[int, Sentence], dict[int, Sentence]] = ({}, {})
    """Points, and streets: the reasons by index."""

    @field_serializer("steps")
    def _one_by_one(self, steps: tuple[Step, ...]) -> Iterable[Step]:
        """Yield the steps singly, so that other threads can run between them.

        Written in one call, a city would stall the window.
        """
        for step in steps:  # noqa: UP028 - `yield from` would not let them.
            yield step


class Contents(Stored):
    """project.json."""

    depot: Location | None
    settings: Settings
    edits: dict[str, StreetEdit]
    district: str | None
    """As WKT."""
    pinned_stops: tuple[Location, ...]
    tips: tuple[Location, ...]
    at_junctions: tuple[Location, ...]
    turning_marks: tuple[TurningMark, ...] = ()
    turn_edits: tuple[TurnEdit, ...] = ()
    misfits: tuple[Misfit, ...] = ()
    point_defaults: PointDefaults = PointDefaults()
    day_zones: tuple[DayZone, ...] = ()
    tip_terms: tuple[TipTerms, ...] = ()
    locks: tuple[KeptRound, ...] = ()
    today: Baseline | None = None
    route: Route | None


class Restriction(Stored):
    id: int
    only: bool
    approach: tuple[tuple[int, float, float], ...]
    """A move is a street, and the offsets at which it starts and ends."""
    exits: tuple[tuple[int, float, float], ...]


class SampleOrigin(Stored):
    sample: str


class DownloadOrigin(Stored):
    area: str
    """As WKT."""


class FileOrigin(Stored):
    file: str
    """Its name, for messages. It is never opened by this."""
    key: str = Field(pattern=r"^[0-9a-f]{64}$")
    """The SHA-256 of its path, which only a computer that saved the project can look up."""
    window: tuple[float, float, float, float] | None
    """South, north, the middle longitude and half the width, in degrees."""


Origin = SampleOrigin | DownloadOrigin | FileOrigin


class Network(Stored):
    """network.json. The rest of the network is in `ARRAYS`."""

    name: str
    credit: str
    warnings: tuple[Sentence, ...]
    heights_source: Sentence | None
    streets: list[tuple[str, str, str, bool, bool]]
    """Id, name, road class, one-way, minor."""
    tags: list[dict[str, str]]
    """Each distinct set once."""
    barriers: dict[int, dict[str, str]]
    restrictions: tuple[Restriction, ...]
    malformed_restrictions: int
    features: dict[int, Literal["turning-place", "mini-roundabout", "no-exit", "edge"]] = {}
    origin: Origin | None = None


ARRAYS = {
    "node_ids": "each node's OSM id",
    "lat": "each node's latitude",
    "lon": "each node's longitude",
    "node_counts": "how many nodes each street has",
    "nodes": "those nodes, street after street",
    "offsets_m": "their offsets",
    "link_counts": "how many links each street has",
    "links": "a row for each: OSM way, set of tags, first and last of its street's nodes, aligned",
    "sample_counts": "how many heights each street has, if the network has any",
    "sample_offsets_m": "their offsets",
    "sample_heights_m": "those heights",
}
"""Each is a file `NAME.npy`."""

_LINE = "lat lon node_id path"
TABLES = {
    "points": "id lat lon street number count volume_l waste_kg service_s fraction per_week day "
    "earliest latest truck week hours round start by_hand source source_row problem doubtful note",
    "addresses": "lat lon id street number building",
    "buildings": "lat lon id use flats",
    "containers": "lat lon id kind fraction",
    "footpaths": _LINE,
    "rivers": _LINE,
    "traces": "trace source vehicle trip date is_utc time_s lat lon resumes",
}
COLUMNS = frozenset(f"{table}_{column}" for table in TABLES for column in TABLES[table].split())
"""Of a project with points, surroundings or traces. Each is a file `NAME.npy`; one of text holds
indices into its list in `tables.json`."""

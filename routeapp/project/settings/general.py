"""What a planner can set for a whole project: the costs, the rules and the search."""

# Ruff cannot tell that `Setting.field` makes a field, and not a default that is shared.
# ruff: noqa: RUF009

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias, get_args

from routeapp.cover.options import MAX_VERTICES, Method
from routeapp.project.settings.description import (
    ChoiceSetting,
    ExclusionSetting,
    NumberSetting,
    Option,
    Setting,
    SwitchSetting,
    check_fields,
    settings_of,
)
from routeapp.project.settings.fleet import USUAL_COMPACTNESS, Fleet
from routeapp.project.settings.truck import Truck
from routeapp.runtime.cores import MOST_CORES, USUAL_CORES
from routeapp.streets.access import Vehicle
from routeapp.streets.positions import Side
from routeapp.words import Listing, Message, translatable

Objective: TypeAlias = Literal["slope", "distance", "time", "fuel"]
TurnModel: TypeAlias = Literal["legal", "free"]
Collect: TypeAlias = Literal["corner", "kerbside", "both-sides", "none"]
CostUnit: TypeAlias = Literal["m", "s", "L"]
RoadClass: TypeAlias = Literal[
    "trunk",
    "primary",
    "secondary",
    "tertiary",
    "unclassified",
    "residential",
    "living_street",
    "service",
    "pedestrian",
    "road",
]
"""The classes of road that can have waste."""

USUAL_WALK_M = 100.0
USUAL_LIMIT_S = 30.0
LARGEST_COST_M = 1e6
"""Keeps every sum of the solver's integer costs exact in floating point."""

COLLECT_CAPTIONS: dict[Collect, str] = {
    "corner": translatable("At a corner"),
    "kerbside": translatable("Kerbside, one pass"),
    "both-sides": translatable("Kerbside, both sides"),
    "none": translatable("Not collected"),
}
POINT_COLLECT_CAPTIONS: dict[Collect, str] = COLLECT_CAPTIONS | {
    "corner": translatable("Carried to a stop")
}
"""In a project with points, whose stops may lie in mid-street."""
_METHOD_SIZES = Listing(
    tuple(
        Message("method-size", method=method, vertices=vertices)
        for method, vertices in MAX_VERTICES.items()
    )
)


@dataclass(frozen=True)
class Settings:
    """All settings of a project but the defaults for its points.

    Penalties are in metres of level driving, so they keep their meaning in any objective.
    """

    objective: Objective = ChoiceSetting(
        default="slope",
        choices={
            "slope": translatable("Distance and climbing"),
            "distance": translatable("Distance"),
            "time": translatable("Time"),
            "fuel": translatable("Fuel"),
        },
        caption=translatable("Minimise"),
        subject=translatable("The objective"),
        help=translatable("What the route saves on."),
        option=Option("--objective", help=translatable("what to minimise")),
    ).field()
    climb_weight: float = NumberSetting(
        default=20.0,
        bounds=(0, 1000),
        unit=translatable("×"),
        slider_high=100,
        caption=translatable("Climbing"),
        subject=translatable("The weight of climbing"),
        help=translatable(
            "How many metres of level driving one metre of climb is worth. 0 ignores the hills."
        ),
        option=Option("--climb-weight", "K", help=translatable("level metres per metre climbed")),
    ).field()
    """It counts only in the slope objective."""
    turns: TurnModel = ChoiceSetting(
        default="legal",
        choices={
            "legal": translatable("Legal turns only"),
            "free": translatable("Any turn, as in the paper"),
        },
        caption=translatable("Turns"),
        subject=translatable("The turn rule"),
        help=translatable("Legal turns obey the map's turn restrictions and avoid U-turns."),
        option=Option(
            "--turns",
            help=translatable("{free} ignores turn bans and penalties"),
            placeholders={"free": "free"},
        ),
    ).field()
    u_turn_penalty_m: float = NumberSetting(
        default=300.0,
        bounds=(0, LARGEST_COST_M),
        unit=translatable("m"),
        step=50,
        caption=translatable("U-turn penalty"),
        subject=translatable("The U-turn penalty"),
        help=translatable(
            "The longest detour that is worth driving to avoid turning round away from a "
            "turning place."
        ),
        option=Option("--u-turn-penalty", "M", help=translatable("away from turning places")),
    ).field()
    forbid_u_turns: bool = SwitchSetting(
        default=False,
        caption=translatable("Forbid U-turns"),
        help=translatable(
            "Turning places are exempt, and so are the dead ends that must be served."
        ),
        option=Option(
            "--forbid-u-turns",
            help=translatable("but at turning places, and dead ends that must be served"),
        ),
    ).field()
    cross_traffic_penalty_m: float = NumberSetting(
        default=0.0,
        bounds=(0, LARGEST_COST_M),
        unit=translatable("m"),
        step=50,
        caption=translatable("Turning across traffic"),
        subject=translatable("The penalty for crossing traffic"),
        help=translatable(
            "The longest detour that is worth driving to avoid a turn across oncoming traffic."
        ),
        option=Option("--cross-traffic-penalty", "M", help=translatable("for such a turn")),
    ).field()
    driving_side: Side = ChoiceSetting(
        default="right",
        choices={
            "right": translatable("The right"),
            "left": translatable("The left"),
        },
        caption=translatable("Traffic drives on"),
        subject=translatable("The driving side"),
        help=translatable("It decides which turns cross the traffic."),
        option=Option("--driving-side", help=translatable("which turns cross traffic")),
    ).field()
    destination_penalty_m: float = NumberSetting(
        default=1000.0,
        bounds=(0, LARGEST_COST_M),
        unit=translatable("m"),
        step=50,
        caption=translatable("Destination-only penalty"),
        subject=translatable("The penalty for destination-only streets"),
        help=translatable("Keeps the truck from using destination-only streets as short cuts."),
        option=Option("--destination-penalty", "M", help=translatable("to enter such streets")),
    ).field()
    gate_penalty_m: float = NumberSetting(
        default=200.0,
        bounds=(0, LARGEST_COST_M),
        unit=translatable("m"),
        step=50,
        caption=translatable("Gate penalty"),
        subject=translatable("The gate penalty"),
        help=translatable("For each gate that the truck passes."),
        option=Option("--gate-penalty", "M", help=translatable("to pass a gate")),
    ).field()
    alleys: bool = SwitchSetting(
        default=False,
        caption=translatable("Use alleys"),
        help=translatable("Drive and collect in alleys."),
        option=Option("--alleys", help=translatable("drive and collect alleys")),
    ).field()
    service_roads: bool = SwitchSetting(
        default=False,
        caption=translatable("Use service roads"),
        help=translatable("Drive and collect on service roads."),
        option=Option("--service-roads", help=translatable("drive and collect service roads")),
    ).field()
    collect: Collect = ChoiceSetting(
        default="corner",
        choices=COLLECT_CAPTIONS,
        caption=translatable("Collect"),
        subject=translatable("The collection rule"),
        help=translatable(
            "At a corner, residents bring their waste to an end of their street. At the kerb, "
            "the truck drives along it. Single streets can have a rule of their own."
        ),
        option=Option(
            "--collect", help=translatable("the rule for streets that have none of their own")
        ),
    ).field()
    max_walk_m: float | None = NumberSetting(
        default=None,
        bounds=(0, LARGEST_COST_M),
        unit=translatable("m"),
        step=25,
        suggested=150,
        caption=translatable("Walking limit"),
        subject=translatable("The walking limit"),
        help=translatable(
            "The farthest that a resident walks to a corner. A longer street is served from "
            "both ends, or driven."
        ),
        option=Option("--max-walk", "M", help=translatable("the furthest walk to a stop")),
    ).field()
    truck: Truck = field(default_factory=Truck)
    fleet: Fleet = field(default_factory=Fleet)
    method: Method = ChoiceSetting(
        default="best",
        choices={
            "best": translatable("Best found"),
            "paper": translatable("The paper's method"),
            "asadpour": translatable("Asadpour's rounding"),
        },
        caption=translatable("Method"),
        subject=translatable("The method"),
        help=translatable("The first gives the cheapest routes."),
        option=Option(
            "--method",
            help=translatable("ours, or a published one. Vertices at most: {sizes}"),
            placeholders={"sizes": _METHOD_SIZES},
        ),
    ).field()
    time_limit_s: float = NumberSetting(
        default=USUAL_LIMIT_S,
        bounds=(0.001, 1e6),
        unit=translatable("s"),
        step=5,
        caption=translatable("Fixed time limit"),
        subject=translatable("The time limit"),
        help=translatable(
            "The search ends sooner when the route is the best possible or stops improving."
        ),
        option=Option(
            "--time-limit",
            "S",
            help=translatable("it ends sooner when there is no more to gain"),
            default_help=translatable("{seconds:g}, and more on a large map"),
            placeholders={"seconds": USUAL_LIMIT_S},
        ),
    ).field()
    seed: int = NumberSetting(
        default=0,
        bounds=(0, 2**31 - 1),
        is_whole=True,
        caption=translatable("Seed"),
        subject=translatable("The seed"),
        help=translatable("Another number makes the search take other chances."),
        option=Option("--seed", "N", help=translatable("for the search")),
    ).field()
    iteration_limit: int | None = NumberSetting(
        default=None,
        bounds=(0, 10**9),
        is_whole=True,
        step=500,
        suggested=1000,
        caption=translatable("Iteration limit"),
        subject=translatable("The iteration limit"),
        help=translatable(
            "If the search takes this many steps within its time, a seed always gives the same "
            "tour."
        ),
        option=Option(
            "--iteration-limit",
            "N",
            help=translatable("end after so many steps; a seed then always gives the same tour"),
        ),
    ).field()
    max_reverse_m: float = NumberSetting(
        default=20.0,
        bounds=(0, 1000),
        unit=translatable("m"),
        step=5,
        caption=translatable("Longest reversing"),
        subject=translatable("The longest reversing"),
        help=translatable(
            "Along a dead end that is too narrow to turn in. A longer one is served from its mouth."
        ),
        option=Option(
            "--max-reverse", "M", help=translatable("along a dead end too narrow to turn in")
        ),
    ).field()
    skipped_classes: tuple[str, ...] = ExclusionSetting(
        default=("trunk",),
        choices={
            "trunk": translatable("Trunk"),
            "primary": translatable("Primary"),
            "secondary": translatable("Secondary"),
            "tertiary": translatable("Tertiary"),
            "unclassified": translatable("Unclassified"),
            "residential": translatable("Residential"),
            "living_street": translatable("Living street"),
            "service": translatable("Service"),
            "pedestrian": translatable("Pedestrian"),
            "road": translatable("Of unknown class"),
        },
        caption=translatable("Collect along"),
        subject=translatable("The road class"),
        help=translatable(
            "Roads of the other classes are only driven through. Roundabouts, bridges, tunnels "
            "and expressways have no waste in any case."
        ),
        option=Option(
            "--skip-classes",
            "CLASS,...|none",
            help=translatable("road classes that are not collected"),
        ),
    ).field()
    """Road classes that are driven, but not collected."""
    guess_empty_streets: bool = SwitchSetting(
        default=False,
        caption=translatable("Also streets with no points"),
        help=translatable(
            "Residential streets that have no points get the waste per kilometre. Use it if "
            "the list or the map is thin."
        ),
        option=Option(
            "--guess-empty-streets",
            help=translatable("give --waste to residential streets that have no points"),
        ),
    ).field()
    """It counts only in a project with points."""
    cores: int | None = NumberSetting(
        default=None,
        bounds=(1, MOST_CORES),
        is_whole=True,
        suggested=2,
        caption=translatable("Core limit"),
        subject=translatable("The number of cores"),
        help=translatable(
            "The most processor cores that the search keeps busy. A limit leaves the others to "
            "your other programs."
        ),
        option=Option(
            "--cores",
            "N",
            help=translatable("the most that the search keeps busy"),
            default_help=translatable("all, up to {cores}"),
            placeholders={"cores": USUAL_CORES},
        ),
    ).field()
    """None leaves their number to the machine."""
    time_limit_grows: bool = SwitchSetting(
        default=False,
        choices={False: translatable("Fixed"), True: translatable("Automatic")},
        caption=translatable("Time limit"),
        help=translatable(
            "The automatic limit grows with the map. On a large one, a single truck's route is "
            "improved until you stop the search or it stalls."
        ),
    ).field()
    """The automatic limit takes the place of `time_limit_s`."""

    def __post_init__(self) -> None:
        check_fields(self)
        # In one order, so that the same choice is always the same settings.
        skipped = tuple(name for name in get_args(RoadClass) if name in self.skipped_classes)
        object.__setattr__(self, "skipped_classes", skipped)

    @property
    def walk_limit_m(self) -> float:
        """Return the walking limit for points, which have one even where none is set."""
        return USUAL_WALK_M if self.max_walk_m is None else self.max_walk_m

    @property
    def vehicle(self) -> Vehicle:
        """Return the truck's size and permissions, to compare with the map's tags."""
        return Vehicle(
            weight_t=self.truck.weight_t,
            height_m=self.truck.height_m,
            width_m=self.truck.width_m,
            length_m=self.truck.length_m,
            axle_load_t=min(self.truck.axle_load_t, self.truck.weight_t),
            alleys=self.alleys,
            service_roads=self.service_roads,
        )

    @property
    def cost_unit(self) -> CostUnit:
        """Return the unit of every cost and bound."""
        units: dict[Objective, CostUnit] = {"time": "s", "fuel": "L"}
        return units.get(self.objective, "m")


NEW_SETTINGS = Settings(time_limit_grows=True, fleet=Fleet(compactness=USUAL_COMPACTNESS))
"""What a project starts with when it is begun in the window or on the command line."""

SETTINGS: Mapping[str, Setting] = {
    **settings_of(Settings),
    **{f"truck.{name}": setting for name, setting in settings_of(Truck).items()},
    **{f"fleet.{name}": setting for name, setting in settings_of(Fleet).items()},
}
"""The description of each setting by its path, such as `seed` or `truck.height_m`."""

SETTINGS_WITH_POINTS: Mapping[str, Setting] = {
    **SETTINGS,
    "collect": replace(
        settings_of(Settings)["collect"],
        choices=POINT_COLLECT_CAPTIONS,  # type: ignore[call-arg]
        help=translatable(
            "Residents carry their waste to the nearest stop, or the truck passes each point: "
            "on any side, or with the point on its kerb. Single streets can have a rule of "
            "their own."
        ),
    ),
    "max_walk_m": replace(
        SETTINGS["max_walk_m"],
        default=USUAL_WALK_M,
        help=translatable(
            "The farthest that anyone walks from a point to its stop, along streets and footpaths."
        ),
    ),
}
"""As the window shows them in a project with points. There the input is narrower than the check:
points always have a walking limit, so it cannot be switched off."""

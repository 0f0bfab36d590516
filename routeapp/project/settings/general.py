"""What a planner can set for a whole project. Each class checks its own values."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from routeapp.cover import Method
from routeapp.project.settings.checks import require_choice, require_range, require_whole
from routeapp.project.settings.fleet import TYPE_RANGES, USUAL_COMPACTNESS, Fleet
from routeapp.runtime.cores import MOST_CORES
from routeapp.streets.access import Vehicle
from routeapp.streets.positions import Side

Objective: TypeAlias = Literal["slope", "distance", "time", "fuel"]
TurnModel: TypeAlias = Literal["legal", "free"]
Collect: TypeAlias = Literal["corner", "kerbside", "both-sides", "none"]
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
"""Those that can have waste."""

USUAL_WALK_M = 100.0
USUAL_LIMIT_S = 30.0
LONGEST_REVERSE_M = 1000.0
LARGEST_COST_M = 1e6
"""Keeps every sum of the solver's integer costs exact in floating point."""
MOST_ITERATIONS = 10**9


@dataclass(frozen=True)
class Truck:
    """A 26 t refuse truck unless changed. docs/reference/costs.md has each default's source."""

    weight_t: float = 26.0
    """Fully laden: what weight limits are compared with."""
    height_m: float = 3.6
    width_m: float = 2.5
    empty_weight_t: float = 15.25
    top_speed_kmh: float = 50.0
    collecting_speed_kmh: float = 7.2
    """Average along a street that is collected at the kerb, halts included."""
    halt_spacing_m: float = 25.0
    """Between halts at the kerb; each costs the fuel to pull away again."""
    pull_away_kmh: float = 20.0
    """The speed regained after a corner stop or a turn."""
    stop_s: float = 40.0
    """To load one street's waste at a corner."""
    turn_s: float = 5.0
    u_turn_s: float = 45.0
    power_kw: float = 160.0
    """At the wheels; it limits the speed uphill."""
    frontal_area_m2: float = 8.58
    drag: float = 0.63
    rolling_resistance: float = 0.007
    efficiency: float = 0.3705
    fuel_kwh_per_l: float = 10.4
    idle_l_per_h: float = 3.0
    length_m: float = 10.0
    axle_load_t: float = 11.5
    """On its heaviest axle. A figure above `weight_t` counts as `weight_t`."""
    halt_s: float = 5.0
    """To brake and pull away again, at each halt for points."""

    def __post_init__(self) -> None:
        for name, (label, low, high) in TRUCK_RANGES.items():
            require_range(f"The truck's {label}", getattr(self, name), low, high)

    @property
    def mass_kg(self) -> float:
        """Half laden: the average over a round that fills the truck."""
        return 500 * (self.weight_t + min(self.empty_weight_t, self.weight_t))


TRUCK_RANGES: dict[str, tuple[str, float, float]] = {
    "weight_t": TYPE_RANGES["weight_t"],
    "height_m": TYPE_RANGES["height_m"],
    "width_m": TYPE_RANGES["width_m"],
    "empty_weight_t": ("empty weight (t)", 0.1, 100),
    "top_speed_kmh": ("top speed (km/h)", 5, 130),
    "collecting_speed_kmh": ("collecting speed (km/h)", 0.5, 50),
    "halt_spacing_m": ("distance between kerbside halts (m)", 1, 1000),
    "pull_away_kmh": ("speed regained after a stop or turn (km/h)", 0, 60),
    "stop_s": ("loading time at a corner (s)", 0, 3600),
    "turn_s": ("time for a turn (s)", 0, 600),
    "u_turn_s": ("time for a U-turn (s)", 0, 600),
    "power_kw": ("power at the wheels (kW)", 1, 1000),
    "frontal_area_m2": ("frontal area (m²)", 0.5, 20),
    "drag": ("drag coefficient", 0, 2),
    "rolling_resistance": ("rolling resistance", 0.001, 0.1),
    "efficiency": ("drive efficiency", 0.05, 1),
    "fuel_kwh_per_l": ("fuel energy (kWh/L)", 1, 20),
    "idle_l_per_h": ("idle consumption (L/h)", 0, 30),
    "length_m": TYPE_RANGES["length_m"],
    "axle_load_t": TYPE_RANGES["axle_load_t"],
    "halt_s": ("time to brake and pull away at a halt for points (s)", 0, 600),
}
"""For each field of `Truck`: its name in words, and its least and greatest value."""


@dataclass(frozen=True)
class Settings:
    """Penalties are in metres of level driving, so they keep their meaning in any objective."""

    objective: Objective = "slope"
    climb_weight: float = 20.0
    """Metres of level driving that one metre of climb is worth, in the slope objective."""
    turns: TurnModel = "legal"
    u_turn_penalty_m: float = 300.0
    forbid_u_turns: bool = False
    """Turning places are exempt, and so are the dead ends that must be served."""
    cross_traffic_penalty_m: float = 0.0
    driving_side: Side = "right"
    destination_penalty_m: float = 1000.0
    """For entering destination-only streets."""
    gate_penalty_m: float = 200.0
    alleys: bool = False
    service_roads: bool = False
    collect: Collect = "corner"
    max_walk_m: float | None = None
    truck: Truck = field(default_factory=Truck)
    fleet: Fleet = field(default_factory=Fleet)
    method: Method = "best"
    time_limit_s: float = USUAL_LIMIT_S
    seed: int = 0
    iteration_limit: int | None = None
    """If it is reached in time, a seed always gives the same tour."""
    max_reverse_m: float = 20.0
    """How far a truck may reverse along a dead end that is too narrow to turn in."""
    skipped_classes: tuple[str, ...] = ("trunk",)
    """Road classes that are driven, but not collected."""
    guess_empty_streets: bool = False
    """With points: give the waste per kilometre to residential streets that have none."""
    cores: int | None = None
    """The most that a search keeps busy. None leaves that to the machine."""
    time_limit_grows: bool = False
    """Use a limit that grows with the map, in place of `time_limit_s`."""

    def __post_init__(self) -> None:
        require_choice("The objective", self.objective, Objective)
        require_choice("The turn rule", self.turns, TurnModel)
        require_choice("The driving side", self.driving_side, Side)
        require_choice("The collection rule", self.collect, Collect)
        require_choice("The method", self.method, Method)
        require_range("The weight of climbing", self.climb_weight, 0, 1000)
        for what, penalty_m in (
            ("The U-turn penalty", self.u_turn_penalty_m),
            ("The penalty for crossing traffic", self.cross_traffic_penalty_m),
            ("The penalty for destination-only streets", self.destination_penalty_m),
            ("The gate penalty", self.gate_penalty_m),
        ):
            require_range(what, penalty_m, 0, LARGEST_COST_M)
        require_range("The longest reversing", self.max_reverse_m, 0, LONGEST_REVERSE_M)
        for road_class in self.skipped_classes:
            require_choice("The road class", road_class, RoadClass)
        # In one order, so that the same choice is always the same settings.
        skipped = tuple(each for each in get_args(RoadClass) if each in self.skipped_classes)
        object.__setattr__(self, "skipped_classes", skipped)
        if self.max_walk_m is not None:
            require_range("The walking limit", self.max_walk_m, 0, LARGEST_COST_M)
        require_range("The time limit", self.time_limit_s, 0.001, 1e6)
        require_whole("The seed", self.seed)
        require_range("The seed", self.seed, 0, 2**31 - 1)
        if self.iteration_limit is not None:
            require_whole("The iteration limit", self.iteration_limit)
            require_range("The iteration limit", self.iteration_limit, 0, MOST_ITERATIONS)
        if self.cores is not None:
            require_whole("The number of cores", self.cores)
            require_range("The number of cores", self.cores, 1, MOST_CORES)

    @property
    def walk_limit_m(self) -> float:
        """For points, which always have one."""
        return USUAL_WALK_M if self.max_walk_m is None else self.max_walk_m

    @property
    def vehicle(self) -> Vehicle:
        """What the map's tags are held against."""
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
    def cost_unit(self) -> str:
        """The unit of every cost and bound: m, s or L."""
        return {"time": "s", "fuel": "L"}.get(self.objective, "m")


NEW_SETTINGS = Settings(time_limit_grows=True, fleet=Fleet(compactness=USUAL_COMPACTNESS))
"""What a project starts with when it is begun in the window or on the command line."""

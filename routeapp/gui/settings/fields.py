"""An input for every field of the settings, with its words and when it applies."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, get_args

from routeapp.gui.settings.calendar_commands import set_starts, set_work_days
from routeapp.gui.state.command import Command
from routeapp.gui.streets.descriptions import POINT_RULES, RULES
from routeapp.gui.week.descriptions import times_a_week, weekdays_in_words
from routeapp.gui.widgets.editors import (
    Choice,
    Editor,
    Exceptions,
    Number,
    OptionalNumber,
    SlidingNumber,
    Switch,
    Text,
)
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.calendar.hours import parse_period
from routeapp.project.settings.fleet import FLEET_RANGES, Fleet
from routeapp.project.settings.general import (
    LARGEST_COST_M,
    LONGEST_REVERSE_M,
    MOST_ITERATIONS,
    TRUCK_RANGES,
    RoadClass,
    Settings,
    Truck,
)
from routeapp.runtime.cores import MOST_CORES
from routeapp.words.quantities import format_time, sentence

OBJECTIVES = {"slope": "Distance and climbing", "distance": "Distance", "time": "Time"}
OBJECTIVES |= {"fuel": "Fuel"}
ROAD_CLASSES = {each: sentence(each.replace("_", " ")) for each in get_args(RoadClass)}
ROAD_CLASSES["road"] = "Of unknown class"
METHODS = {"best": "Best found", "paper": "The paper's method", "asadpour": "Asadpour's rounding"}


class Field(NamedTuple):
    label: str
    editor: Callable[[], Editor]
    help: str = ""
    applies: Callable[[Settings], bool] = lambda _: True
    read: Callable[[Settings], Any] | None = None
    """The value to show, if not the one at the field's own path."""
    shown: Callable[[Fleet], bool] = lambda _: True
    tidy: Callable[[Any], Any] = lambda value: value
    """From what was entered to what is kept. It may raise `InputError`."""
    command: Callable[[Any], Command] | None = None
    """For an entry that sets more than the field's own path. It may raise `InputError`."""


def _penalty() -> Number:
    return Number(0, LARGEST_COST_M, step=50, unit="m")


def _fleet_number(name: str, step: float, unit: str, whole: bool = False) -> Number:
    _, low, high = FLEET_RANGES[name]
    return Number(low, high, step, unit, whole)


def _legal(settings: Settings) -> bool:
    return settings.turns == "legal"


def _has_rounds(fleet: Fleet) -> bool:
    """Whether the work can be shared among several."""
    has_several = fleet.days > 1 or len(fleet.shift_starts) > 1
    return fleet.shift_h is not None or has_several or bool(fleet.types)


def _days_text(settings: Settings) -> str:
    fleet = settings.fleet
    return weekdays_in_words(fleet.weekdays, fleet) if fleet.weekdays != (1,) else ""


def _starts_text(settings: Settings) -> str | None:
    return ", ".join(settings.fleet.shift_starts) or settings.fleet.start


def _tidy_period(text: str | None) -> str | None:
    return text and "-".join(map(format_time, parse_period(text)))


def _truck_field(name: str) -> Field:
    words, low, high = TRUCK_RANGES[name]
    what, _, unit = words.removesuffix(")").partition(" (")
    step = 10.0 ** math.floor(math.log10(getattr(Truck(), name) or 1) - 0.7)
    return Field(sentence(what), partial(Number, low, high, step, unit))


FIELDS = {
    "objective": Field("Minimise", partial(Choice, OBJECTIVES), "What the route saves on."),
    "climb_weight": Field(
        "Climbing",
        lambda: SlidingNumber(Number(0, 1000, unit="×"), usual_high=100),
        "How many metres of level driving one metre of climb is worth. 0 ignores the hills.",
        lambda settings: settings.objective == "slope",
    ),
    "collect": Field(
        "Collect",
        partial(Choice, RULES),
        "At a corner, residents bring their waste to an end of their street. At the kerb, the "
        "truck drives along it. Single streets can have a rule of their own.",
    ),
    "max_walk_m": Field(
        "Walking limit",
        lambda: OptionalNumber(Number(0, LARGEST_COST_M, step=25, unit="m"), usual=150),
        "The farthest that a resident walks to a corner. A longer street is served from both "
        "ends, or driven.",
    ),
    "guess_empty_streets": Field(
        "Also streets with no points",
        Switch,
        "Residential streets that have no points get the waste per kilometre. Use it if the list "
        "or the map is thin.",
    ),
    "turns": Field(
        "Turns",
        partial(Choice, {"legal": "Legal turns only", "free": "Any turn, as in the paper"}),
        "Legal turns obey the map's turn restrictions and avoid U-turns.",
    ),
    "forbid_u_turns": Field(
        "Forbid U-turns",
        Switch,
        "Turning places are exempt, and so are the dead ends that must be served.",
        _legal,
    ),
    "max_reverse_m": Field(
        "Longest reversing",
        partial(Number, 0, LONGEST_REVERSE_M, 5, "m"),
        "Along a dead end that is too narrow to turn in. A longer one is served from its mouth.",
        _legal,
    ),
    "skipped_classes": Field(
        "Collect along",
        partial(Exceptions, ROAD_CLASSES),
        "Roads of the other classes are only driven through. Roundabouts, bridges, tunnels and "
        "expressways have no waste in any case.",
    ),
    "u_turn_penalty_m": Field(
        "U-turn penalty",
        _penalty,
        "The longest detour that is worth driving to avoid turning round away from a turning "
        "place.",
        _legal,
    ),
    "cross_traffic_penalty_m": Field(
        "Turning across traffic",
        _penalty,
        "The longest detour that is worth driving to avoid a turn across oncoming traffic.",
        _legal,
    ),
    "driving_side": Field(
        "Traffic drives on",
        partial(Choice, {"right": "The right", "left": "The left"}),
        "It decides which turns cross the traffic.",
    ),
    "alleys": Field("Use alleys", Switch, "Drive and collect in alleys."),
    "service_roads": Field("Use service roads", Switch, "Drive and collect on service roads."),
    "destination_penalty_m": Field(
        "Destination-only penalty",
        _penalty,
        "Keeps the truck from using destination-only streets as short cuts.",
    ),
    "gate_penalty_m": Field("Gate penalty", _penalty, "For each gate that the truck passes."),
    "method": Field("Method", partial(Choice, METHODS), "The first gives the cheapest routes."),
    "time_limit_grows": Field(
        "Time limit",
        partial(Choice, {False: "Fixed", True: "Automatic"}),
        "The automatic limit grows with the map. On a large one, a single truck's route is "
        "improved until you stop the search or it stalls.",
    ),
    "time_limit_s": Field(
        "Fixed time limit",
        partial(Number, 0.001, 1e6, 5, "s"),
        "The search ends sooner when the route is the best possible or stops improving.",
        lambda settings: not settings.time_limit_grows,
    ),
    "cores": Field(
        "Core limit",
        lambda: OptionalNumber(Number(1, MOST_CORES, whole=True), usual=2),
        "The most processor cores that the search keeps busy. A limit leaves the others to your "
        "other programs.",
    ),
    "seed": Field(
        "Seed",
        partial(Number, 0, 2**31 - 1, whole=True),
        "Another number makes the search take other chances.",
    ),
    "iteration_limit": Field(
        "Iteration limit",
        lambda: OptionalNumber(Number(0, MOST_ITERATIONS, step=500, whole=True), usual=1000),
        "If the search takes this many steps within its time, a seed always gives the same tour.",
    ),
    "fleet.capacity_kg": Field(
        "Capacity",
        lambda: OptionalNumber(_fleet_number("capacity_kg", 500, "kg"), usual=9000),
        "What a truck holds. When it is full, it drives to a tip.",
    ),
    "fleet.shift_h": Field(
        "Shift",
        lambda: OptionalNumber(_fleet_number("shift_h", 0.5, "h"), usual=8),
        "The longest that a truck may be out.",
    ),
    "fleet.waste_kg_per_km": Field(
        "Waste",
        partial(_fleet_number, "waste_kg_per_km", 50, "kg per km"),
        "Along every street that has no figure of its own.",
    ),
    "fleet.trucks": Field(
        "Truck limit",
        lambda: OptionalNumber(_fleet_number("trucks", 1, "", whole=True), usual=5),
        "How many trucks there are. As few as will do are used in any case.",
        shown=lambda fleet: not fleet.types,
    ),
    "fleet.evenness": Field(
        "Even shifts",
        lambda: SlidingNumber(_fleet_number("evenness", 0.1, ""), usual_high=1),
        "0 gives the cheapest plan. Towards 1, cost is traded for shifts of equal length.",
    ),
    "fleet.compactness": Field(
        "Compactness",
        lambda: SlidingNumber(_fleet_number("compactness", 0.1, ""), usual_high=1),
        "0 gives the cheapest plan. Towards 1, cost is traded for territories that hold together.",
        shown=_has_rounds,
    ),
    "fleet.days": Field(
        "Days",
        partial(Text, "One; or such as 5, or Su-Th", blank=None),
        "The working days: their number, from Monday on, or their names, such as Su-Th or "
        "'Mon, Wed, Fri'. The work is spread evenly over them.",
        read=_days_text,
        command=set_work_days,
    ),
    "fleet.per_week": Field(
        "Collections",
        partial(
            Choice, {None: times_a_week(1)} | {n: times_a_week(n) for n in range(2, DAILY + 1)}
        ),
        "For all streets and points that do not say how often. A fraction can have its own.",
        read=lambda settings: None if settings.fleet.per_week == 1 else settings.fleet.per_week,
        shown=lambda fleet: fleet.days > 1 or fleet.per_week is not None,
    ),
    "fleet.start": Field(
        "Start",
        partial(Text, "Such as 07:00; for shifts, 06:00, 14:00", blank=None),
        "When the trucks leave the depot. With it, all times are clock times. With two or three "
        "starts, each truck can work so many shifts a day.",
        read=_starts_text,
        command=set_starts,
    ),
    "fleet.break_min": Field(
        "Break",
        lambda: OptionalNumber(_fleet_number("break_min", 5, "min"), usual=30),
        "Each crew's, in the course of its round.",
    ),
    "fleet.break_window": Field(
        "Break begins",
        partial(Text, "3 to 5 h after the start", blank=None),
        "When the break may begin, such as 11:00-12:30. In a later shift it is as much later.",
        shown=lambda fleet: bool(fleet.break_min or fleet.break_window),
        tidy=_tidy_period,
    ),
    "fleet.keep_rounds": Field(
        "Keep the rounds when planning again",
        Switch,
        "After a change, as few streets and points as possible get another truck or day.",
        shown=_has_rounds,
    ),
    "fleet.plan_the_rest": Field(
        "Plan the rest, and list what cannot be done",
        Switch,
        "Without it, there is no plan unless everything within reach can be collected.",
        shown=lambda fleet: fleet.plan_the_rest,
    ),
    "fleet.tipping_s": Field("Time for tipping", partial(_fleet_number, "tipping_s", 60, "s")),
    **{f"truck.{name}": _truck_field(name) for name in TRUCK_RANGES},
    "truck.halt_s": _truck_field("halt_s")._replace(
        label="Time for a halt",
        help="To brake and pull away again, wherever the truck halts for points.",
    ),
}

POINT_FIELDS = FIELDS | {
    "collect": Field(
        "Collect",
        partial(Choice, POINT_RULES),
        "Residents carry their waste to the nearest stop, or the truck passes each point: on any "
        "side, or with the point on its kerb. Single streets can have a rule of their own.",
    ),
    "max_walk_m": Field(
        "Walking limit",
        partial(Number, 0, LARGEST_COST_M, 25, "m"),
        "The farthest that anyone walks from a point to its stop, along streets and footpaths.",
        read=lambda settings: settings.walk_limit_m,
    ),
}
"""As they are in a project with points, which always has a walking limit."""

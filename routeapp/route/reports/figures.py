"""A route's totals as values, for the window, the terminal, files and print."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from routeapp.driving.turning.kinds import EXPECTED, TURN_ROUNDS, turn_rounds_in_words
from routeapp.project.today import Baseline
from routeapp.route.changes import Changed, ChangeKind
from routeapp.route.reports.board import busiest_day, overrun_s, running_cost, territories_price
from routeapp.route.reports.round_words import has_days, has_shifts, has_weeks
from routeapp.route.route import Route
from routeapp.words import Listing, Message, Quantity, format_number, tr
from routeapp.words.message import Argument
from routeapp.words.quantities import Unit
from routeapp.words.sentences.figures import CAPTIONS

AGAINST_TODAY = ("distance-against-today", "time-against-today", "trucks-against-today")
"""The figures of a plan whose project has a baseline, unless the plan is that baseline."""
_LEAST_SHARE_SHOWN = 0.0005
"""A smaller share would be written as 0.0%."""
_CHANGE_CODES: dict[ChangeKind, str] = {
    "day": "figure-changed-day",
    "week": "figure-changed-week",
    "truck": "figure-changed-truck",
}


@dataclass(frozen=True, slots=True)
class Figure:
    """One total of a route or a review, or one cell of a table. It is worded when it is shown."""

    name: str
    """Its code, such as "distance": a key of `CAPTIONS`. Look figures up by this."""
    value: Argument

    @property
    def caption(self) -> str:
        return caption_of(self.name)

    @property
    def text(self) -> str:
        """Word the value in the current language."""
        value = self.value
        return format_number(value) if isinstance(value, int | float) else str(value)


def caption_of(name: str) -> str:
    """Return the caption of a figure or the heading of a column, in the current language."""
    return tr(CAPTIONS[name])


def figures_of(route: Route) -> list[Figure]:
    """Return the totals that apply to a route, in the order in which they are shown.

    This takes a pass over every step.
    """
    return [
        *_driving_figures(route),
        *_collection_figures(route),
        Figure("u-turns", _u_turns(route)),
        *_fleet_figures(route),
        *_change_figures(route),
        *_cost_figures(route),
        *_figures_against_today(route),
    ]


def turn_round_counts(route: Route) -> Listing:
    """Count a route's turn-rounds by kind, as in '12 at dead ends, 3 at junctions'."""
    counts = Counter(step.turn_round for step in route.steps)
    kinds = (kind for kind in TURN_ROUNDS if counts[kind])
    return Listing(tuple(turn_rounds_in_words(kind, counts[kind]) for kind in kinds))


def points_and_streets(points: int, streets: int) -> Listing:
    """Count some work, as in '40 points and 12 streets'. A count of 0 is left out."""
    counts = ("figure-points", points), ("figure-streets", streets)
    return Listing(tuple(Message(code, count=count) for code, count in counts if count), "and")


def _driving_figures(route: Route) -> Iterator[Figure]:
    yield Figure("distance", Quantity(route.length_m, "m"))
    if route.project.network.heights:
        yield Figure("climb", Message("figure-climb", climb_m=route.climb_m))
    else:
        yield Figure("climb", Message("figure-no-heights"))
    yield Figure("time", Quantity(route.duration_s, "s"))
    yield Figure("fuel", Quantity(route.fuel_l, "L"))


def _collection_figures(route: Route) -> Iterator[Figure]:
    has_points = len(route.project.points) > 0
    if has_points:
        wanted = route.points_served + len(route.unserved)  # For one truck of several, its own.
        yield Figure("points-served", _part_of(route.points_served, wanted))
    if route.streets_to_collect or not has_points:
        yield Figure("streets-covered", _part_of(len(route.covered), route.streets_to_collect))
    if route.stops or not has_points:  # At the kerb, "no stops" would mislead.
        yield Figure("stops", len(route.stops))
        yield Figure("longest-walk", Quantity(route.longest_walk_m, "m"))
    if has_points and route.stops:
        walked_m = sum(lift.walk_m for lift in route.lifts)  # Those at the kerb count too.
        yield Figure("mean-walk", Quantity(walked_m / max(len(route.lifts), 1), "m"))
    if has_points and not route.shifts:  # A fleet's waste is among its own figures.
        load_kg = sum(step.load_kg for step in route.steps)
        load_kg += sum(stop.load_kg for stop in route.stops)
        yield Figure("waste", Quantity(load_kg, "kg"))


def _part_of(part: int, whole: int) -> Message:
    return Message("figure-part-of-whole", part=part, whole=whole)


def _u_turns(route: Route) -> Argument:
    """Count all turn-rounds, and name the commonest of the kinds that any round must have."""
    kinds = (step.turn_round for step in route.steps if step.turn_round)
    counts = Counter(kind for kind in kinds if kind in EXPECTED)
    if not counts:
        return route.u_turns
    ((kind, count),) = counts.most_common(1)
    commonest = turn_rounds_in_words(kind, count)
    return Message("figure-u-turns", total=route.u_turns, commonest=commonest)


def _fleet_figures(route: Route) -> Iterator[Figure]:
    if not route.shifts:
        return
    yield Figure("waste", Quantity(sum(trip.load_kg for trip in route.trips), "kg"))
    yield Figure("trips", len(route.trips))
    if len(route.shifts) > 1:
        yield from _figures_of_several_rounds(route)


def _figures_of_several_rounds(route: Route) -> Iterator[Figure]:
    yield Figure("trucks", route.truck_count)
    if least := route.least_trucks:
        # A plan that breaks a limit may well have fewer, and so meets no bound.
        is_met = route.truck_count == least and not route.violations
        bound = Message("figure-trucks-proven" if is_met else "figure-trucks-bound", trucks=least)
        yield Figure("fewest-trucks", bound)
    if has_days(route) or has_shifts(route):
        yield Figure("rounds", len(route.shifts))
    if has_days(route):
        yield Figure("days", len({shift.round_key.day for shift in route.shifts}))
        day, above_mean = busiest_day(route)
        yield Figure("busiest-day", Message("figure-busiest-day", day=day, above_mean=above_mean))
    durations_s = [shift.duration_s for shift in route.shifts]
    shortest, longest = Quantity(min(durations_s), "s"), Quantity(max(durations_s), "s")
    yield Figure("shifts", Message("figure-range", least=shortest, most=longest))


def _change_figures(route: Route) -> Iterator[Figure]:
    """Yield what has changed. One truck with no rounds has no need to say that nothing has."""
    if route.changed is not None and (route.shifts or any(route.changed)):
        yield Figure("changed", _changes(route, route.changed))


def _changes(route: Route, changed: Changed) -> Message:
    """Count each street and point once, under the gravest thing that has changed for it."""
    if not any(changed):
        return Message("figure-unchanged")
    if route.changes is None:  # An earlier release stored only the sum.
        return Message("figure-changed", jobs=points_and_streets(changed.points, changed.streets))
    counts = {kind: route.changes.counts_of(kind) for kind in get_args(ChangeKind)}
    kinds = tuple(
        Message(_CHANGE_CODES[kind], jobs=points_and_streets(count.points, count.streets))
        for kind, count in counts.items()
        if any(count)
    )
    return Message("figure-changes", kinds=Listing(kinds, "semicolons"))


def _figures_against_today(route: Route) -> Iterator[Figure]:
    today = route.project.today
    # One round of `by_truck` has the whole project, but is no match for all of today's.
    if today is None or (len(route.shifts) < 2 and route.changed is None):
        return
    is_today = _is_the_baseline(route, today)
    if not is_today:
        distance, time, trucks = AGAINST_TODAY
        yield Figure(distance, _difference(route.length_m, today.length_m, "m"))
        yield Figure(time, _difference(route.duration_s, today.duration_s, "s"))
        yield Figure(trucks, _truck_difference(max(route.truck_count, 1) - today.truck_count))
    fleet = route.project.settings.fleet
    late = sum(overrun_s(shift, fleet) > 0 for shift in route.shifts)
    overruns = Message("figure-no-overruns")
    if late:
        overruns = Message("figure-overruns", part=late, count=len(route.shifts))
    if today.overruns and not is_today:
        overruns = Message("figure-overruns-and-today", now=overruns, today=len(today.overruns))
    yield Figure("overruns", overruns)


def _is_the_baseline(route: Route, today: Baseline) -> bool:
    rounds = [(shift.round_key, shift.length_m, shift.duration_s) for shift in route.shifts]
    return rounds == [
        (kept.round_key, figures.length_m, figures.duration_s)
        for kept, figures in zip(today.rounds, today.figures, strict=True)
    ]


def _difference(now: float, today: float, unit: Unit) -> Message:
    share = abs(now - today) / today if today else 0.0
    if share < _LEAST_SHARE_SHOWN:
        return Message("figure-as-today")
    code = "figure-less-than-today" if now < today else "figure-more-than-today"
    return Message(code, amount=Quantity(abs(now - today), unit), share=share)


def _truck_difference(trucks: int) -> Message:
    if not trucks:
        return Message("figure-as-today")
    return Message("figure-fewer-trucks" if trucks < 0 else "figure-more-trucks", count=abs(trucks))


def _cost_figures(route: Route) -> Iterator[Figure]:
    yield Figure("cost", Quantity(route.cost, route.project.settings.cost_unit))
    if (price := territories_price(route)) is not None:
        # The plan without them comes from a short search, so the true price may be higher.
        if price >= _LEAST_SHARE_SHOWN:
            yield Figure("territories", Message("figure-territories-price", share=price))
        else:
            yield Figure("territories", Message("figure-territories-free"))
    if route.shifts and (amount := running_cost(route)) is not None:
        yield Figure("running-cost", _money_for_its_period(route, amount))


def _money_for_its_period(route: Route, amount: float) -> Message:
    money = Message("figure-money-rounded" if amount >= 1000 else "figure-money", amount=amount)
    if len(route.shifts) == 1 or not has_days(route):
        return money
    if has_weeks(route):
        return Message("figure-money-each-round-once", money=money)
    return Message("figure-money-a-week", money=money)

"""A route as arrays to draw. Built once for each route, on a worker."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.driving.turn_rounds import EXPECTED, TURN_ROUNDS, TurnRound
from routeapp.gui.map.day_sets import DaySets, only_day
from routeapp.gui.map.joining import joined
from routeapp.gui.map.lines import Lines
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.patches import Patch, cut_by_days, outside
from routeapp.gui.map.point_shapes import LiftShapes
from routeapp.gui.map.schedule import Schedule
from routeapp.gui.map.street_shapes import StreetShapes
from routeapp.project.week import Posting
from routeapp.route.board import working_days
from routeapp.route.route import Route
from routeapp.route.territories import territories
from routeapp.streets.areas import Area
from routeapp.streets.positions import as_arrays


@dataclass(frozen=True, eq=False)
class RouteShapes:
    route: Route
    lines: Lines
    """One for each step."""
    kerbside: Bools
    """For each step, like the next."""
    step_round: Ints
    driven: Bools
    """For each street, like the next three."""
    covered: Bools
    unreachable: Bools
    street_round: Ints
    """The index of the round that collects it, or -1."""
    stops: Floats
    stop_round: Ints
    turn_rounds: Mapping[TurnRound, Floats]
    """Where those of each kind are made that the route has."""
    loads: tuple[Floats, Floats] | None
    """Distances in metres and the kilograms on board, where loads are planned."""
    lifts: LiftShapes
    unserved: Ints
    """The points that are not collected."""
    whole: "RouteShapes | None" = None
    """The shapes of all rounds, if these are only some."""
    rounds: tuple[int, ...] = ()
    """Their indices in `whole`."""

    @classmethod
    def of(cls, route: Route, streets: StreetShapes) -> "RouteShapes":
        track, starts = route.track, route.track.step_starts
        lines = Lines.of(streets.to_world(track.lat, track.lon), starts[:-1], starts[1:])
        stops = route.project.network.lat_lon_at(*as_arrays([s.position for s in route.stops]))
        kerbside = np.array([step.kerbside for step in route.steps], dtype=bool)
        kinds = np.array([step.turn_round or "" for step in route.steps], dtype=str)
        step_round, stop_round = _rounds(route)
        street_round = np.full(len(streets.rank), -1)
        street_round[[step.street for step in route.steps if step.kerbside]] = step_round[kerbside]
        served = [street for stop in route.stops for street in stop.streets]
        street_round[served] = np.repeat(stop_round, [len(stop.streets) for stop in route.stops])
        return cls(
            route=route,
            lines=lines,
            kerbside=kerbside,
            step_round=step_round,
            driven=streets.mask(route.driven),
            covered=streets.mask(route.covered),
            unreachable=streets.mask(route.unreachable),
            street_round=street_round,
            stops=streets.to_world(*stops),
            stop_round=stop_round,
            turn_rounds={
                kind: lines.xy[lines.first[kinds == kind]] for kind in TURN_ROUNDS if kind in kinds
            },
            loads=route.load_profile() if route.shifts else None,
            lifts=LiftShapes.of(route, streets),
            unserved=np.fromiter(route.unserved, dtype=np.int64),
        )

    def only(self, rounds: tuple[int, ...], streets: StreetShapes) -> "RouteShapes":
        """The shapes of some of the rounds, by their indices."""
        if len(rounds) == self.round_count:
            return self
        route = joined([self.route.by_truck[index] for index in rounds])
        return replace(RouteShapes.of(route, streets), whole=self, rounds=rounds)

    @cached_property
    def postings(self) -> tuple[Posting, ...]:
        return tuple(shift.posting for shift in self.route.shifts) or (Posting(),)

    def index_of(self, whole_index: int) -> int | None:
        """Return the index here of one of the whole route's rounds, or None if it is not here."""
        if self.whole is None:
            return whole_index
        return self.rounds.index(whole_index) if whole_index in self.rounds else None

    @cached_property
    def by_day(self) -> bool:
        """Whether colours tell days apart, and not trucks."""
        return len({posting.day for posting in self.postings}) > 1

    @cached_property
    def day_sets(self) -> DaySets | None:
        """Only where colours tell days apart."""
        if not (self.by_day and self.schedule):
            return None
        rounds = self.rounds if self.whole else range(self.round_count)
        return DaySets.of(self.schedule, list(rounds), (self.whole or self).covered)

    def colour_number(self, index: int) -> int:
        """Return one round's for `Theme.truck`: its days' among several days, else its truck's."""
        if self.day_sets:
            return self.day_sets.colour_number(self.day_sets.of_round[index])
        return self.postings[index].truck - 1

    def patch_colour_number(self, patch: Patch) -> int:
        if self.day_sets:
            return self.day_sets.colour_number(patch.days)
        return self.colour_number(patch.round)

    @cached_property
    def round_colours(self) -> Ints:
        """Each round's `colour_number`."""
        return np.array([self.colour_number(index) for index in range(self.round_count)])

    @cached_property
    def street_colours(self) -> Ints:
        """For each street that a round collects, the number of its own days, or of that round."""
        numbers = self.round_colours[self.street_round]
        if sets := self.day_sets:
            for day_set in np.unique(sets.of_street[sets.of_street > 0]).tolist():
                numbers[sets.of_street == day_set] = sets.colour_number(day_set)
        return numbers

    @cached_property
    def traced(self) -> Bools:
        """For each step, whether it is drawn. A move that several rounds of one colour make in
        the same manner is drawn once."""
        moves, colours = self.route.moves, self.round_colours[self.step_round]
        keys = np.array([moves.street, moves.from_m, moves.to_m, self.kerbside, colours])
        order = np.lexsort(keys)
        is_first = np.ones(len(order), dtype=bool)
        is_first[order[1:]] = (keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0)
        return is_first

    @cached_property
    def schedule(self) -> Schedule | None:
        """That of the whole route, if it has shifts."""
        if self.whole:
            return self.whole.schedule
        return Schedule.of(self.route) if self.route.shifts else None

    @cached_property
    def stop_numbers(self) -> Ints:
        """Those by which people know the stops."""
        if self.whole:
            return self.whole.stop_numbers[np.isin(self.whole.stop_round, self.rounds)]
        return self.route.first_stop + np.arange(len(self.stops))

    @cached_property
    def territories(self) -> tuple[Area, ...]:
        """One for each round. They are worked out by the worker that first paints them."""
        if self.whole:
            return tuple(self.whole.territories[index] for index in self.rounds)
        return territories(self.route)

    @cached_property
    def filled_fractions(self) -> list[str]:
        """Those whose territories are drawn. Over a week, one fraction covers the map."""
        fractions = list(dict.fromkeys(posting.fraction for posting in self.postings))
        has_one_truck = len({posting.truck for posting in self.postings}) == 1
        return fractions[:1] if self.by_day and not (self.whole and has_one_truck) else fractions

    @property
    def patches(self) -> list[Patch]:
        """What is drawn of the territories."""
        return [patch for name in self.filled_fractions for patch in self._patches[name]]

    @cached_property
    def _patches(self) -> dict[str, list[Patch]]:
        """By fraction."""
        fractions = {posting.fraction for posting in self.postings}
        return {fraction: self._patches_of(fraction) for fraction in fractions}

    def _patches_of(self, fraction: str) -> list[Patch]:
        postings = enumerate(self.postings)
        day_of = {index: posting.day for index, posting in postings if posting.fraction == fraction}
        if not (self.day_sets and self.day_sets.has_repeats):
            return [Patch(n, only_day(day), self.territories[n]) for n, day in day_of.items()]
        by_day: dict[int, dict[int, Area]] = {day: {} for day in working_days(self.route)}
        for index, day in day_of.items():
            by_day[day][index] = self.territories[index]
        return cut_by_days(by_day)

    @cached_property
    def other_territories(self) -> list[Area]:
        """Those of the same fraction that lie around these."""
        if self.whole is None:
            return []
        fraction = self.postings[0].fraction
        around = [patch.area for patch in self.whole._patches[fraction]]
        return outside(around, [patch.area for patch in self._patches[fraction]])

    def collected_box(self, streets: StreetShapes) -> Box:
        """Around what is collected, without the drives to it."""
        served = streets.lines.boxes[self.street_round >= 0].reshape(-1, 2)
        places = np.vstack([served, self.stops])
        return Box.around(places if len(places) else self.lines.xy)

    def round_at(self, distance_m: float) -> tuple[int, float]:
        """The index in the whole route of the round that drives there, and how far it has come."""
        track, firsts = self.route.track, [first for first, _ in self.route.truck_spans]
        starts_m = track.distance_m[track.step_starts[firsts]]
        index = max(int(np.searchsorted(starts_m, distance_m, side="right")) - 1, 0)
        return self.rounds[index] if self.whole else index, distance_m - float(starts_m[index])

    @property
    def u_turns(self) -> Floats:
        """Where the turn-rounds are that a crew is warned of."""
        awkward = (points for kind, points in self.turn_rounds.items() if kind not in EXPECTED)
        return np.vstack([np.zeros((0, 2)), *awkward])

    @property
    def round_count(self) -> int:
        return max(len(self.route.shifts), 1)

    def along(self, distance_m: float) -> float:
        """A distance driven, as a distance along `lines`."""
        return float(np.interp(distance_m, self.route.track.distance_m, self.lines.along))

    def point_at(self, distance_m: float) -> Floats:
        point: Floats = self.lines.at(np.array([self.along(distance_m)]))[0]
        return point

    def stretch(self, start_m: float, end_m: float) -> Floats:
        """The points between two distances driven."""
        first, last = np.searchsorted(self.route.track.distance_m, [start_m, end_m])
        return np.vstack([self.point_at(start_m), self.lines.xy[first:last], self.point_at(end_m)])


def _rounds(route: Route) -> tuple[Ints, Ints]:
    """For each step, and for each stop, the index of its round."""
    step_ends = [shift.last_step for shift in route.shifts[:-1]]
    trip_ends = np.cumsum([len(shift.trips) for shift in route.shifts[:-1]])
    return (
        np.searchsorted(step_ends, np.arange(len(route.steps)), side="right"),
        np.searchsorted(trip_ends, [stop.trip for stop in route.stops], side="right"),
    )

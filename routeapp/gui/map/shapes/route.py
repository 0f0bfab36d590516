"""A route as arrays to draw. Built once for each route, on a worker."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints
from routeapp.driving.turning.kinds import EXPECTED, TURN_ROUNDS, TurnRound
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.shapes.day_sets import DaySet, DaySets, SeenShare, days_of
from routeapp.gui.map.shapes.joined_rounds import joined
from routeapp.gui.map.shapes.lines import Lines
from routeapp.gui.map.shapes.points import LiftShapes
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.map.shapes.territories import Patch, patches_of
from routeapp.gui.map.shapes.visits import VisitIndex
from routeapp.project.week import RoundKey
from routeapp.route.reports.board import working_days
from routeapp.route.reports.shares import Share, shares_of
from routeapp.route.reports.territories import areas_of
from routeapp.route.route import Route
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
    def round_keys(self) -> tuple[RoundKey, ...]:
        return tuple(shift.round_key for shift in self.route.shifts) or (RoundKey(),)

    def index_of(self, whole_index: int) -> int | None:
        """Return the index here of one of the whole route's rounds, or None if it is not here."""
        if self.whole is None:
            return whole_index
        return self.rounds.index(whole_index) if whole_index in self.rounds else None

    @cached_property
    def by_day(self) -> bool:
        """Whether colours tell days apart, and not trucks."""
        return len({round_key.day for round_key in self.round_keys}) > 1

    @cached_property
    def by_shift(self) -> bool:
        """Whether colours tell apart the shifts of one truck's day."""
        is_one_day = len({(round_key.truck, round_key.day) for round_key in self.round_keys}) == 1
        return is_one_day and len({round_key.shift for round_key in self.round_keys}) > 1

    @cached_property
    def shares(self) -> list[SeenShare]:
        """Those of the whole route that these rounds have a part in."""
        week, round_keys = working_days(self.route), self.round_keys
        whole = (
            [each.share for each in self.whole.shares]
            if self.whole
            else shares_of(self.route.by_truck)
        )
        index_of = {n: index for index, n in enumerate(self.rounds or range(self.round_count))}
        seen = []
        for share in whole:
            if rounds := [index_of[n] for n in share.rounds if n in index_of]:
                rounds.sort(key=lambda index: week.index(round_keys[index].day))
                seen.append(SeenShare(share, rounds, days_of(rounds, round_keys)))
        return seen

    @cached_property
    def day_sets(self) -> DaySets | None:
        """Only where colours tell days apart."""
        if not self.by_day:
            return None
        return DaySets.of(self.shares, self.round_keys, self.whole.day_sets if self.whole else None)

    def colour_number(self, index: int) -> int:
        """Return one round's for `Theme.truck`: that of its days, its shift or its truck."""
        if self.day_sets:
            return self.day_sets.colour_number(self.day_sets.of_round[index])
        round_key = self.round_keys[index]
        return (round_key.shift if self.by_shift else round_key.truck) - 1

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
            for share, _, days in self._filled_shares:
                numbers[share.streets] = sets.colour_number(days)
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
    def schedule(self) -> VisitIndex | None:
        """That of the whole route, if it has shifts."""
        if self.whole:
            return self.whole.schedule
        return VisitIndex.of(self.route) if self.route.shifts else None

    @cached_property
    def stop_numbers(self) -> Ints:
        """Those by which people know the stops."""
        if self.whole:
            return self.whole.stop_numbers[np.isin(self.whole.stop_round, self.rounds)]
        return self.route.first_stop + np.arange(len(self.stops))

    @cached_property
    def _areas(self) -> Mapping[Share, Area]:
        """They are worked out by the worker that first paints them."""
        if self.whole:
            return self.whole._areas
        return areas_of([each.share for each in self.shares], self.route.project)

    @cached_property
    def filled_fractions(self) -> list[str]:
        """Those whose territories are drawn. Over a week, one fraction covers the map."""
        shown = dict.fromkeys(round_key.fraction for round_key in self.round_keys)
        listed = (fraction.name for fraction in self.route.project.settings.fleet.fractions)
        fractions = [name for name in dict.fromkeys([*listed, *shown]) if name in shown]
        has_one_truck = len({round_key.truck for round_key in self.round_keys}) == 1
        return fractions[:1] if self.by_day and not (self.whole and has_one_truck) else fractions

    @property
    def _filled_shares(self) -> list[SeenShare]:
        filled, round_keys = self.filled_fractions, self.round_keys
        return [each for each in self.shares if round_keys[each.rounds[0]].fraction in filled]

    @cached_property
    def patches(self) -> list[Patch]:
        """What is drawn of the territories."""
        return patches_of(self._filled_shares, self._areas)

    @cached_property
    def filled_day_sets(self) -> set[DaySet]:
        return {each.days for each in self._filled_shares}

    @cached_property
    def day_areas(self) -> list[Area]:
        """All the patches of each set of days as one."""
        return [
            shapely.union_all([patch.area for patch in self.patches if patch.days == days])
            for days in self.filled_day_sets
        ]

    @cached_property
    def other_territories(self) -> list[Area]:
        """Those of the same fraction that lie around these."""
        if (whole := self.whole) is None:
            return []
        own, fraction = {each.share for each in self.shares}, self.round_keys[0].fraction
        others = (
            each
            for each in whole.shares
            if each.share not in own and whole.round_keys[each.rounds[0]].fraction == fraction
        )
        return [patch.area for patch in patches_of(others, self._areas)]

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

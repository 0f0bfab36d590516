"""A route as arrays to draw. Built once for each route, on a worker."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints
from routeapp.driving.turning.kinds import EXPECTED, TURN_ROUNDS, TurnRound
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.shapes.day_sets import DaySet, DaySets, ShownShare, days_of
from routeapp.gui.map.shapes.joined_rounds import joined
from routeapp.gui.map.shapes.lines import Lines
from routeapp.gui.map.shapes.points import LiftShapes
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.map.shapes.territories import TerritoryPiece, pieces_of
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
    """For each step, whether it collects at the kerb."""
    step_round: Ints
    """For each step, the index of its round."""
    driven: Bools
    """For each street, as are `covered`, `unreachable` and `street_round`."""
    covered: Bools
    unreachable: Bools
    street_round: Ints
    """The index of the round that collects it, or -1."""
    stops: Floats
    stop_round: Ints
    turn_rounds: Mapping[TurnRound, Floats]
    """Where the truck turns round, for each kind of turn-round that the route has."""
    loads: tuple[Floats, Floats] | None
    """Distances in metres and the kilograms on board, where loads are planned."""
    lifts: LiftShapes
    unserved: Ints
    """The points that are not collected."""
    whole: "RouteShapes | None" = None
    """The shapes of all rounds, if these are only some."""
    rounds: tuple[int, ...] = ()
    """The indices of these rounds in `whole`."""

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
        """Return the shapes of some of the rounds, by their indices."""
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
        """Tell whether colours stand for days, and not for trucks."""
        return len({round_key.day for round_key in self.round_keys}) > 1

    @cached_property
    def by_shift(self) -> bool:
        """Tell whether colours stand for the shifts of one truck's day."""
        is_one_day = len({(round_key.truck, round_key.day) for round_key in self.round_keys}) == 1
        return is_one_day and len({round_key.shift for round_key in self.round_keys}) > 1

    @cached_property
    def shares(self) -> list[ShownShare]:
        """Return the whole route's shares that these rounds collect, with only these rounds."""
        week, round_keys = working_days(self.route), self.round_keys
        whole = (
            [shown.share for shown in self.whole.shares]
            if self.whole
            else shares_of(self.route.by_truck)
        )
        index_of = {n: index for index, n in enumerate(self.rounds or range(self.round_count))}
        seen = []
        for share in whole:
            if rounds := [index_of[n] for n in share.rounds if n in index_of]:
                rounds.sort(key=lambda index: week.index(round_keys[index].day))
                seen.append(ShownShare(share, rounds, days_of(rounds, round_keys)))
        return seen

    @cached_property
    def day_sets(self) -> DaySets | None:
        """Return the sets of days and their colours, or None unless colours stand for days."""
        if not self.by_day:
            return None
        return DaySets.of(self.shares, self.round_keys, self.whole.day_sets if self.whole else None)

    def colour_number(self, index: int) -> int:
        """Return a round's number for `Theme.truck`: that of its days, its shift or its truck."""
        if self.day_sets:
            return self.day_sets.colour_number(self.day_sets.of_round[index])
        round_key = self.round_keys[index]
        return (round_key.shift if self.by_shift else round_key.truck) - 1

    def territory_colour_number(self, piece: TerritoryPiece) -> int:
        if self.day_sets:
            return self.day_sets.colour_number(piece.days)
        return self.colour_number(piece.round)

    @cached_property
    def round_colours(self) -> Ints:
        """Return each round's `colour_number`."""
        return np.array([self.colour_number(index) for index in range(self.round_count)])

    @cached_property
    def street_colours(self) -> Ints:
        """Return the colour number of each collected street: that of its days, or of its round."""
        numbers = self.round_colours[self.street_round]
        if sets := self.day_sets:
            for share, _, days in self._filled_shares:
                numbers[share.streets] = sets.colour_number(days)
        return numbers

    @cached_property
    def traced(self) -> Bools:
        """Flag the steps to draw. A move that rounds of one colour make alike is drawn once."""
        moves, colours = self.route.moves, self.round_colours[self.step_round]
        keys = np.array([moves.street, moves.from_m, moves.to_m, self.kerbside, colours])
        order = np.lexsort(keys)
        is_first = np.ones(len(order), dtype=bool)
        is_first[order[1:]] = (keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0)
        return is_first

    @cached_property
    def schedule(self) -> VisitIndex | None:
        """Return the whole route's index of visits, or None without a fleet."""
        if self.whole:
            return self.whole.schedule
        return VisitIndex.of(self.route) if self.route.shifts else None

    @cached_property
    def stop_numbers(self) -> Ints:
        """Return the numbers by which people know the stops."""
        if self.whole:
            return self.whole.stop_numbers[np.isin(self.whole.stop_round, self.rounds)]
        return self.route.first_stop + np.arange(len(self.stops))

    @cached_property
    def _areas(self) -> Mapping[Share, Area]:
        """Work out each share's area. This runs on the worker that first paints them."""
        if self.whole:
            return self.whole._areas
        return areas_of([shown.share for shown in self.shares], self.route.project)

    @cached_property
    def filled_fractions(self) -> list[str]:
        """Return the fractions whose territories are drawn. Over a week, one covers the map."""
        shown = dict.fromkeys(round_key.fraction for round_key in self.round_keys)
        listed = (fraction.name for fraction in self.route.project.settings.fleet.fractions)
        fractions = [name for name in dict.fromkeys([*listed, *shown]) if name in shown]
        has_one_truck = len({round_key.truck for round_key in self.round_keys}) == 1
        return fractions[:1] if self.by_day and not (self.whole and has_one_truck) else fractions

    @property
    def _filled_shares(self) -> list[ShownShare]:
        filled, round_keys = self.filled_fractions, self.round_keys
        return [shown for shown in self.shares if round_keys[shown.rounds[0]].fraction in filled]

    @cached_property
    def territory_pieces(self) -> list[TerritoryPiece]:
        """Return the territories as they are drawn, so that no place is covered twice."""
        return pieces_of(self._filled_shares, self._areas)

    @cached_property
    def filled_day_sets(self) -> set[DaySet]:
        return {shown.days for shown in self._filled_shares}

    @cached_property
    def day_areas(self) -> list[Area]:
        """Return one area for each set of days, merged from all its pieces."""
        return [
            shapely.union_all([piece.area for piece in self.territory_pieces if piece.days == days])
            for days in self.filled_day_sets
        ]

    @cached_property
    def other_territories(self) -> list[Area]:
        """Return the territories of the same fraction's rounds that are not shown."""
        if (whole := self.whole) is None:
            return []
        own, fraction = {shown.share for shown in self.shares}, self.round_keys[0].fraction
        others = (
            shown
            for shown in whole.shares
            if shown.share not in own and whole.round_keys[shown.rounds[0]].fraction == fraction
        )
        return [piece.area for piece in pieces_of(others, self._areas)]

    def collected_box(self, streets: StreetShapes) -> Box:
        """Return the box around what is collected, without the drives to it."""
        served = streets.lines.boxes[self.street_round >= 0].reshape(-1, 2)
        places = np.vstack([served, self.stops])
        return Box.around(places if len(places) else self.lines.xy)

    def round_at(self, distance_m: float) -> tuple[int, float]:
        """Return the round that drives at a distance, and how far it has come.

        The round is given by its index in the whole route.
        """
        track, firsts = self.route.track, [first for first, _ in self.route.truck_spans]
        starts_m = track.distance_m[track.step_starts[firsts]]
        index = max(int(np.searchsorted(starts_m, distance_m, side="right")) - 1, 0)
        return self.rounds[index] if self.whole else index, distance_m - float(starts_m[index])

    @property
    def u_turns(self) -> Floats:
        """Return the places of the turn-rounds that a crew is warned of."""
        awkward = (points for kind, points in self.turn_rounds.items() if kind not in EXPECTED)
        return np.vstack([np.zeros((0, 2)), *awkward])

    @property
    def round_count(self) -> int:
        return max(len(self.route.shifts), 1)

    def along(self, distance_m: float) -> float:
        """Convert a distance driven to a distance along `lines`."""
        return float(np.interp(distance_m, self.route.track.distance_m, self.lines.along))

    def point_at(self, distance_m: float) -> Floats:
        point: Floats = self.lines.at(np.array([self.along(distance_m)]))[0]
        return point

    def stretch(self, start_m: float, end_m: float) -> Floats:
        """Return the points between two distances driven."""
        first, last = np.searchsorted(self.route.track.distance_m, [start_m, end_m])
        return np.vstack([self.point_at(start_m), self.lines.xy[first:last], self.point_at(end_m)])


def _rounds(route: Route) -> tuple[Ints, Ints]:
    """Return the index of each step's round, and of each stop's."""
    step_ends = [shift.last_step for shift in route.shifts[:-1]]
    trip_ends = np.cumsum([len(shift.trips) for shift in route.shifts[:-1]])
    return (
        np.searchsorted(step_ends, np.arange(len(route.steps)), side="right"),
        np.searchsorted(trip_ends, [stop.trip for stop in route.stops], side="right"),
    )

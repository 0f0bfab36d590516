"""Rounds for the tests of pricing and the check, spelt as the points that they pass."""

from dataclasses import replace
from itertools import pairwise

from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey
from routeapp.route.check import RouteChecker
from routeapp.route.evaluate import evaluate
from routeapp.route.itinerary import Itinerary, LeftOut, Round, Tipping, UnpricedStop
from routeapp.streets.positions import Move
from tests.maps import Sketch, grid
from tests.planning.helpers import points_at, project_of

TOWN = Sketch(**grid(3, 3, 200).points, w=(-200, 0))
TOWN.ways = grid(3, 3, 200).way("w a1").ways
LAP = "a1 b1 b2 a2 a1"
BACKWARDS = "a1 a2 b2 b1 a1"
ON_THE_LAP = [(100, -6), (206, 100), (100, 206), (-6, 100)]
"""A place on each street of `LAP`, in its order."""
NOTHING = LeftOut()


def with_bins(count, columns=None, collect="kerbside", **fleet):
    """Return a project with so many bins, one on each street of `LAP`."""
    project = project_of(
        TOWN, "a1", collect=collect, max_walk_m=150, fleet=Fleet(**{"shift_h": 8} | fleet)
    )
    return replace(project, points=points_at(*ON_THE_LAP[:count], **(columns or {})))


def with_street(edit=None, max_walk_m=None, **fleet):
    """Return a project that collects only the 80 kg of the first street of `LAP`."""
    edits = {"a1 b1": StreetEdit(**{"collect": "kerbside", "waste_kg": 80} | (edit or {}))}
    fleet = Fleet(**{"shift_h": 8} | fleet)
    return project_of(TOWN, "a1", edits, collect="none", max_walk_m=max_walk_m, fleet=fleet)


def moves_through(project, names):
    moves = []
    for start, end in pairwise(names.split()):
        street = project.network.streets[TOWN.street(project.network, f"{start} {end}")]
        move = Move(street.index, 0.0, street.length_m)
        is_forward = TOWN.spell(project.network, [street.start]) == start
        moves.append(move if is_forward else move.reversed())
    return moves


def lap(project, lifting, way=LAP, **round_key):
    """Return one trip, which collects on the moves of `lifting` and tips at the depot."""
    moves = moves_through(project, way)
    tippings = [Tipping(moves[-1].end, len(moves))]
    return Round(moves, list(lifting), (), tippings, RoundKey(**round_key), lifting)


def lap_with_stops(project, moves_before, points=(), **round_key):
    """Return a trip that stops after so many moves: for `points`, or else for the first street."""
    work = lap(project, {}, **round_key)
    demands = () if points else (project.network.streets[work.moves[0].street].id,)
    places = [work.moves[0].start, *(move.end for move in work.moves)]
    stops = [UnpricedStop(places[count], count, demands, points=points) for count in moves_before]
    return work._replace(stops=stops)


def priced(project, *rounds, left_out=NOTHING):
    """Return the route of some rounds, of which a second check must find the same."""
    depot = moves_through(project, LAP)[0].start
    route = evaluate(project, Itinerary(depot, rounds, left_out)).route
    assert set(RouteChecker(project).violations(route)) == set(route.violations)
    return route


def broken(project, *rounds, **options):
    """Return the kinds of the rules that some rounds break."""
    return {violation.kind for violation in priced(project, *rounds, **options).violations}

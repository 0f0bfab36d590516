"""Fleets on tiny random maps, against exhaustive search."""

import random
from dataclasses import replace

import networkx as nx
import pytest

from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.truck import Truck
from routeapp.project.settings.truck_type import TruckType
from tests.maps import Sketch, grid
from tests.planning.fleet_oracle import FleetOracle
from tests.planning.helpers import project_of
from tests.planning.oracle import Oracle
from tests.words.messages import refused

SEEDS = range(9)
ROUNDING_M = 0.3


def two_blocks(rng):
    """Two blocks with two dead ends, a one-way or so and a banned turn or two. One speed."""
    blocks = grid(3, 2)
    points = {**blocks.points, "p": (-90, -40), "q": (290, 150)}
    sketch = Sketch(
        **{
            name: (x + rng.uniform(-20, 20), y + rng.uniform(-20, 20))
            for name, (x, y) in points.items()
        }
    )
    for names in blocks.ways:
        sketch.way(names, rng.choices([{}, {"oneway": "yes"}], [6, 1])[0])
    sketch.way("a1 p").way("c2 q")
    bans = rng.sample([("a1", "b1", "b2"), ("b1", "b2", "c2"), ("a2", "b2", "c2")], 2)
    bans = bans[: rng.randint(0, 2)]
    for a, b, c in bans:
        sketch.restrict("no_left_turn", f"{a} {b}", b, f"{b} {c}")
    return sketch, [(False, ban) for ban in bans]


def slow_and_fast_arms(rng):
    """A tree. With free turns, the cheapest way between two points is also the quickest."""
    sketch = Sketch(
        o=(0, 0),
        m=(rng.uniform(80, 160), 0),
        a=(0, rng.uniform(80, 400)),
        b=(0, -rng.uniform(80, 400)),
        c=(200, rng.uniform(80, 400)),
        d=(200, -rng.uniform(80, 400)),
    )
    for names in ("o m", "o a", "o b", "m c", "m d"):
        sketch.way(names, maxspeed=rng.choice([4, 8, 25]))
    return sketch, []


def random_case(draw, rule, seed, with_shift):
    """A project in which every street, and every tip, can be reached; and its oracle."""
    for attempt in range(100):
        rng = random.Random(f"{draw.__name__} {rule} {seed} {with_shift} {attempt}")
        sketch, bans = draw(rng)
        network = sketch.network()
        streets = [sketch.spell(network, street.nodes).split() for street in network.streets]
        junctions = sorted({street[end] for street in streets for end in (0, -1)})
        depot, tips = rng.choice(junctions), rng.sample(junctions, rng.randint(0, 3))
        collected = rng.sample(streets, 2 if rule == "both-sides" else 4)
        waste_kg = {tuple(street): rng.randrange(100, 300, 10) for street in collected}
        edits = {" ".join(street): StreetEdit(collect="none") for street in streets}
        edits |= {" ".join(street): StreetEdit(waste_kg=kg) for street, kg in waste_kg.items()}
        fleet = Fleet(
            capacity_kg=rng.choice([305, 455, 705]),
            shift_h=rng.uniform(250, 1100) / 3600 if with_shift else None,
            tipping_s=60,
        )
        project = project_of(
            sketch,
            depot,
            edits,
            collect=rule,
            turns=rng.choice(["legal", "free"] if draw is two_blocks else ["free", "free"]),
            # Trucks take the cheapest ways, which under a penalty are not always the quickest.
            u_turn_penalty_m=0 if with_shift else rng.choice([0, 120]),
            forbid_u_turns=rng.random() < 0.4,
            truck=Truck(turn_s=0, u_turn_s=0),
            fleet=fleet,
            iteration_limit=200,
        )
        oracle = Oracle(sketch, streets, bans, project.settings, yards=[depot, *tips])
        fleet_oracle = FleetOracle(oracle, depot, set(tips), waste_kg)
        wanted = [pickup.where for pickup in fleet_oracle.pickups] + [{tip} for tip in tips]
        if nx.is_strongly_connected(oracle.roads) and oracle.cheapest(depot, wanted) is not None:
            return replace(project, tips=tuple(map(sketch.at, tips))), fleet_oracle
    raise AssertionError("No map was drawn on which everything can be reached.")


def require_sound(route, fleet_oracle, optima):
    """What holds of every plan, however well the search went."""
    sketch, network = fleet_oracle.oracle.sketch, route.project.network
    walks = []
    for shift, truck in zip(route.shifts, route.by_truck, strict=True):
        walk = tuple(sketch.spell(network, truck.track.nodes).split())
        waived = fleet_oracle.oracle.waived([*walks, walk]) - fleet_oracle.oracle.waived(walks)
        walks.append(walk)
        assert walk[0] == walk[-1] == fleet_oracle.depot
        assert shift.cost == pytest.approx(fleet_oracle.walk_cost(walk) - waived, abs=ROUNDING_M)
        standing_s = len(shift.trips) * route.project.settings.fleet.tipping_s
        assert shift.duration_s >= fleet_oracle.driving_s(walk) + standing_s - 1e-6
    assert {
        sketch.spell_positions(network, [trip.tip]) for trip in route.trips
    } <= fleet_oracle.tips
    waste_kg = sum(pickup.load_kg for pickup in fleet_oracle.pickups)
    assert sum(trip.load_kg for trip in route.trips) == pytest.approx(waste_kg)

    optimum = optima[len(route.shifts)]
    assert route.cost >= optimum - ROUNDING_M
    assert (route.least_trucks or 0) <= min(optima)
    assert (route.lower_bound or 0) <= optimum + ROUNDING_M
    assert not route.optimal or route.cost == pytest.approx(optimum, abs=ROUNDING_M)


@pytest.mark.parametrize(
    ("draw", "with_shift"), [(two_blocks, False), (two_blocks, True), (slow_and_fast_arms, True)]
)
@pytest.mark.parametrize("rule", ["kerbside", "both-sides"])
@pytest.mark.parametrize("seed", SEEDS)
def test_kerbside_work_gets_the_fewest_trucks_and_the_least_cost(draw, with_shift, rule, seed):
    project, fleet_oracle = random_case(draw, rule, seed, with_shift)
    optima = fleet_oracle.optima(project.settings.fleet)
    if not optima:
        with refused("beyond-shift-range"):
            plan(project)
        return
    route = plan(project)
    require_sound(route, fleet_oracle, optima)
    fewest = min(optima)
    assert len(route.shifts) == fewest
    assert route.cost == pytest.approx(optima[fewest], abs=ROUNDING_M)


@pytest.mark.parametrize("with_shift", [False, True])
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_corner_work_is_sound(with_shift, seed):
    """The single tour has chosen the corners, so the fleet's optimum may be out of its reach."""
    project, fleet_oracle = random_case(two_blocks, "corner", seed, with_shift)
    optima = fleet_oracle.optima(project.settings.fleet)
    if not optima:
        with refused("beyond-shift-range"):
            plan(project)
        return
    require_sound(plan(project), fleet_oracle, optima)


@pytest.mark.parametrize("rule", ["kerbside", "both-sides"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_truck_type_that_changes_nothing_gives_the_same_optimum(rule, seed):
    project, fleet_oracle = random_case(two_blocks, rule, seed, with_shift=True)
    optima = fleet_oracle.optima(project.settings.fleet)
    fleet = replace(project.settings.fleet, types=(TruckType("any", count=9),))
    project = replace(project, settings=replace(project.settings, fleet=fleet))
    if not optima:
        with refused("beyond-shift-range"):
            plan(project)
        return
    route = plan(project)
    require_sound(route, fleet_oracle, optima)
    assert len(route.shifts) == min(optima)
    assert route.cost == pytest.approx(optima[min(optima)], abs=ROUNDING_M)

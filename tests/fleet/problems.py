"""Random problems, and a check and a brute force for them that are apart from the product."""

from collections import Counter
from itertools import combinations, permutations, product

import numpy as np

from routeapp.fleet.problem import (
    NO_LEG,
    UNLIMITED,
    Borders,
    Break,
    FleetProblem,
    FleetRound,
    FleetTrip,
    Job,
    Leg,
    Slot,
    TimeWindow,
    Tip,
    VehicleType,
    Visit,
    Way,
)

LOOP = 70
"""What it costs, and takes, to come round to a vertex again."""
SITES = 4
"""The first vertices are the start, the end and two tips."""


class Table:
    """Distances on a plane with a hill, where nothing leads back to vertex 0."""

    def __init__(self, places, slowness=1):
        steps = places[None] - places[:, None]
        flat = np.abs(steps).sum(axis=2)
        self.table = np.array([flat + np.maximum(steps[:, :, 0], 0), slowness * (flat // 2)])
        self.table[:, 1:, 0] = UNLIMITED

    def leg(self, source, target):
        return Leg(*self.table[:, source, target].tolist())

    def loop(self, vertex):
        return Leg(LOOP, LOOP) if vertex else NO_LEG

    def legs(self, sources, targets):
        return self.table[:, sources, targets]

    def fill(self, matrices, sources, targets, watcher):
        for matrix, table in zip(matrices, self.table, strict=False):
            matrix[:] = table[np.ix_(sources, targets)]
        return True


def town_problem(seed, side, days=1, count=UNLIMITED, shift=UNLIMITED, **features):
    """One job at each crossing of a grid, in a winding order, bordering those beside it."""
    rng = np.random.default_rng(seed)
    cells = [(x, y if x % 2 else side - 1 - y) for x in range(side) for y in range(side)]
    places = np.vstack([np.zeros((SITES, 2), dtype=int), 20 * np.array(cells)])
    places += rng.integers(8, size=places.shape)
    vehicle = VehicleType(
        Table(places), 0, 1, (Tip(2, 50),), count, (400, UNLIMITED), shift=shift, round_price=1e7
    )
    patterns = tuple(1 << day for day in range(days))
    jobs = tuple(
        Job((Way((SITES + index,), 30),), (int(rng.integers(1, 9)), 0), patterns)
        for index in range(len(cells))
    )
    index_of = {cell: index for index, cell in enumerate(cells)}
    pairs = [
        (index_of[x, y], index_of[beside])
        for x, y in cells
        for beside in ((x + 1, y), (x, y + 1))
        if beside in index_of
    ]
    borders = Borders(*np.transpose(pairs), np.full(len(pairs), 0.5))
    return FleetProblem(jobs, (vehicle,), days, borders=borders, **features)


def some_windows(rng, horizon):
    """None, one, or two with a gap between them."""
    first, second, third, fourth = np.sort(rng.integers(horizon, size=4)).tolist()
    return [
        (),
        (TimeWindow(first, fourth + horizon // 4),),
        (TimeWindow(0, second), TimeWindow(third, horizon)),
    ][rng.choice(3, p=[0.5, 0.25, 0.25])]


def tiny_problem(seed, count):
    """One vehicle on one day, with a break, two tips, windows and two loads."""
    rng = np.random.default_rng(seed)
    horizon, vertices = 130 * count + 200, SITES + count + 1
    tips = (Tip(2, 20, some_windows(rng, horizon)), Tip(3, 35))
    distances = Table(rng.integers(100, size=(vertices, 2)))
    vehicle = VehicleType(distances, 0, 1, tips, count=1, capacity=(12, 14), shift=horizon)
    jobs = tuple(
        Job(
            ways=(_some_way(rng, vertices),),
            load=tuple(rng.integers(1, 8, size=2).tolist()),
            windows=some_windows(rng, horizon),
            passing=bool(rng.integers(2)),
            pass_key=int(rng.integers(1, 3)),
        )
        for _ in range(count)
    )
    earliest = int(rng.integers(horizon))
    rest = Break(earliest, earliest + int(rng.choice([0, 15, 100])), 40)
    return FleetProblem(jobs, (vehicle,), rest=rest, may_hire=False)


def _some_way(rng, vertices):
    options = rng.choice(np.arange(SITES, vertices), size=rng.integers(1, 3), replace=False)
    return Way(tuple(options.tolist()), int(rng.integers(5, 30)), setup=int(rng.integers(10)))


def full_problem(seed, count):
    """Every feature at once. Enough vehicles can keep the limits."""
    rng = np.random.default_rng(seed)
    vertices, shift = SITES + count, 2400
    places = rng.integers(100, size=(vertices, 2))
    tips = (Tip(2, 20, (TimeWindow(0, 900), TimeWindow(1200, 2000, periods=0b0101))), Tip(3, 35))
    large = VehicleType(Table(places), 0, 1, tips, 2, (60, 70), (150, 999), shift, round_price=1e6)
    small = VehicleType(Table(places, 2), 0, 1, tips[1:], 2, (25, 30), shift=shift, round_price=9e5)
    choices = [(1, 2, 4, 8), (1, 2, 4, 8), (2,), (0b0101, 0b1010), (0b1111,)]
    jobs = []
    for index in range(count):
        ways = [_some_way(rng, vertices), _some_way(rng, vertices)]
        if rng.random() < 0.2:
            ways[rng.integers(2)] = None
        late = int(rng.integers(300, 1500))
        windows = [
            (),
            (),
            (TimeWindow(late, late + 500),),
            (TimeWindow(0, 400), TimeWindow(900, 1800, 3)),
        ]
        jobs.append(
            Job(
                ways=tuple(ways),
                load=tuple(rng.integers(1, 8, size=2).tolist()),
                patterns=choices[rng.integers(len(choices))],
                windows=windows[rng.integers(len(windows))],
                passing=bool(rng.integers(2)),
                pass_key=int(rng.integers(1, 3)),
                vehicle=(1, 1) if index < 2 and ways[1] else None,
            )
        )
    near = np.array([pair for pair in combinations(range(count), 2) if rng.random() < 3 / count])
    return FleetProblem(
        jobs=tuple(jobs),
        vehicle_types=(large, small),
        weekdays=4,
        rest=Break(1000, 1200, 100),
        borders=Borders(near[:, 0], near[:, 1], np.ones(len(near))),
        compactness=0.5,
        even_days=bool(seed % 2),
        unevenness_price=0.1,
        taken=((Slot(0, 0, days=0b10), 500),),
    )


def driven(problem, planned):
    """Its cost, and the earliest that it can be home; which is None if it breaks a limit."""
    vehicle = problem.vehicle_types[planned.slot.vehicle_type]
    table = vehicle.distances.table
    stages, here, is_possible, day_load = [], vehicle.start, True, np.zeros(2, dtype=int)
    for visits, tip_vertex in planned.trips:
        previous, load = None, np.zeros(2, dtype=int)
        for index, vertex in visits:
            job = problem.jobs[index]
            way = job.ways[planned.slot.vehicle_type]
            assert vertex in way.vertices
            stays_put = previous is not None and here == vertex
            comes_again = stays_put and job.passing and previous.pass_key != job.pass_key
            stays_put &= not comes_again
            is_set_up = stays_put and previous.ways[planned.slot.vehicle_type].setup > 0
            stay = way.duration + way.setup * (not is_set_up)
            leg = (LOOP, LOOP) if comes_again else table[:, here, vertex]
            stages.append((*leg, stay, job.windows))
            here, previous, load = vertex, job, load + job.load
        (tip,) = (tip for tip in vehicle.tips if tip.vertex == tip_vertex)
        stages.append((*table[:, here, tip.vertex], tip.duration, tip.windows))
        here, day_load = tip.vertex, day_load + load
        is_possible &= bool(visits) and all(load <= vehicle.capacity)
    stages.append((*table[:, here, vehicle.end], 0, ()))
    cost = sum(int(stage[0]) for stage in stages)
    if not is_possible or any(day_load > vehicle.daily_limit):
        return cost, None
    rests = [None, *range(len(stages))] if problem.rest else [None]
    homes = [_home(problem, planned.slot, stages, rest_on) for rest_on in rests]
    return cost, min((home for home in homes if home is not None), default=None)


def _home(problem, slot, stages, rest_on):
    """With the break on one leg, or with none."""
    vehicle, rest, time = problem.vehicle_types[slot.vehicle_type], problem.rest, 0
    for index, (_, drive, stay, windows) in enumerate(stages):
        if index == rest_on and time > rest.latest:
            return None
        time += int(drive)
        if index == rest_on:
            time = max(time, rest.earliest) + rest.duration
        if windows:
            usable = [each for each in windows if each.periods & slot.days and time <= each.latest]
            if not usable:
                return None
            time = max(time, min(each.earliest for each in usable))
        time += stay
    skips_rest = rest and rest_on is None and time > rest.latest
    return None if time > vehicle.shift or skips_rest else time


def check(problem, plan):
    """That the plan makes every visit where it may, and tells its limits truly."""
    slots = [planned.slot for planned in plan.rounds]
    assert len(set(slots)) == len(slots)
    assert not any(slot.clashes_with(taken) for slot in slots for taken, _ in problem.taken)
    days = Counter()
    for slot, trips in plan.rounds:
        assert trips
        for index, _ in (visit for trip in trips for visit in trip.visits):
            assert problem.jobs[index].vehicle in (None, slot[:2])
            assert not days[index] & slot.days
            days[index] += slot.days
    assert all(days[index] in job.patterns for index, job in enumerate(problem.jobs))
    figures = [driven(problem, planned) for planned in plan.rounds]
    assert plan.is_within_limits == all(home is not None for _, home in figures)


def cost_of(problem, plan):
    return sum(driven(problem, planned)[0] for planned in plan.rounds)


def every_round(problem, slot, jobs):
    """All orders, vertices and tips."""
    tips = [tip.vertex for tip in problem.vehicle_types[slot.vehicle_type].tips]
    for order in permutations(jobs):
        options = [problem.jobs[index].ways[slot.vehicle_type].vertices for index in order]
        cuts = [[None, *tips]] * (len(order) - 1) + [tips]
        for vertices, chosen in product(product(*options), product(*cuts)):
            trips, visits = [], []
            for index, vertex, tip in zip(order, vertices, chosen, strict=True):
                visits.append(Visit(index, vertex))
                if tip is not None:
                    trips.append(FleetTrip(tuple(visits), tip))
                    visits = []
            yield FleetRound(slot, tuple(trips))


def slots_of(plan):
    """For each job, where it is done."""
    found = {}
    for slot, trips in plan.rounds:
        for trip in trips:
            for index, _ in trip.visits:
                found.setdefault(index, set()).add(slot)
    return found

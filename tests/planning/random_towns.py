"""Small towns that draw on every feature of a fleet at once, each by the luck of a seed."""

import random
from dataclasses import replace

from routeapp.project.calendar.weekdays import day_as_data
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import TipTerms
from tests.maps import Sketch, grid
from tests.planning.helpers import points_at, project_of

TAGS = [{}, {"oneway": "yes"}, {"maxweight": 7.5}, {"hgv:conditional": "no @ (06:00-06:30)"}]
WEEKS = [{"days": 2}, {"days": 3}, {"days": 4}, {"work_days": "Su-Tu"}, {"work_days": "Tu, Th, Sa"}]


def random_map(rng):
    blocks = grid(5, 4)
    sketch = Sketch(**blocks.points, p=(500, 100), q=(-90, 200), r=(200, 420))
    for names in blocks.ways:
        sketch.way(names, rng.choices(TAGS, [20, 3, 2, 1])[0])
    return sketch.way("e2 p", width=3).way("a3 q").way("c4 r", width=3)


def random_points(rng, count):
    """Some houses have two bins."""
    houses = [
        (rng.uniform(0, 480), 100 * rng.randrange(4) + rng.choice([-6, 6])) for _ in range(count)
    ]
    places = [
        rng.choice(houses[: index + 1]) if index % 4 == 3 else houses[index]
        for index in range(count)
    ]

    def column(values, weights):
        return rng.choices(values, weights, k=count)

    rarely = rng.choice([0, 1])
    return points_at(
        *places,
        fraction=column(["paper", "glass"], [1, rng.choice([0, 1])]),
        per_week=column(["", "2", "daily", "fortnightly", "monthly"], [10, 2, 1, rarely, rarely]),
        day=column(["", "Tue"], [5, 1]),
        earliest=column(["", "06:20"], [8, 1]),
        latest=column(["", "07:10"], [8, 1]),
        hours=column(["", "06:00-06:25, 06:40-07:15"], [10, 1]),
        volume_l=column([240, 1100], [4, 1]),
        count=column([1, 12], [30, 1]),
    )


def random_fleet(rng):
    types = (
        TruckType("large", 30, capacity_kg=rng.choice([250, 900]), one_side=rng.random() < 0.4),
        TruckType("small", 30, capacity_m3=2, weight_t=3.5, width_m=2, length_m=5),
    )
    frequency = rng.choice(["fortnightly", "four_weekly"])
    fractions = (
        Fraction("paper", per_week=rng.choice([None, None, 2])),
        Fraction("glass", 100, **{frequency: True}),
    )
    return Fleet(
        capacity_kg=900,
        shift_h=rng.choice([1.3, 2]),
        tipping_s=120,
        compactness=rng.choice([0, 0.5]),
        start="06:00",
        shift_starts=rng.choice([(), (), ("06:00", "08:00"), ("06:00", "08:00", "10:30")]),
        break_min=rng.choice([None, 10]),
        break_window="06:15-06:40",
        types=types[: rng.randint(0, 2)],
        fractions=fractions[: rng.randint(0, 2)],
        **rng.choice(WEEKS),
    )


def random_project(seed):
    """Also gives the generator, for a test's own choices."""
    rng = random.Random(seed)
    sketch, fleet = random_map(rng), random_fleet(rng)
    project = project_of(
        sketch,
        rng.choice(["a1", "c2", "e3"]),
        edits={
            "b2 c2": StreetEdit(hours=rng.choice(["", "06:30-08:00"]), collect="kerbside"),
            "d2 d3": StreetEdit(
                day=day_as_data(fleet.weekdays[0]), collect=rng.choice(["corner", "both-sides"])
            ),
            "b3 c3": StreetEdit(per_week=rng.choice([None, 2]), waste_kg=rng.choice([None, 1500])),
        },
        pinned=rng.choice(["", "b4"]),
        collect=rng.choice(["corner", "kerbside", "both-sides"]),
        turns=rng.choice(["legal", "legal", "free"]),
        objective=rng.choice(["distance", "time", "fuel"]),
        guess_empty_streets=rng.random() < 0.5,
        fleet=fleet,
        iteration_limit=8,
    )
    tips = tuple(map(sketch.at, rng.sample(["a2", "d1", "e4"], rng.randint(0, 2))))
    points = random_points(rng, rng.choice([0, 25, 25]))
    terms = tuple(TipTerms(tip, "06:30-12:00") for tip in tips[:1])
    return rng, replace(project, points=points, tips=tips, tip_terms=terms)

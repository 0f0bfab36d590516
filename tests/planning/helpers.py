from dataclasses import replace

import numpy as np

from routeapp.planning.planner import plan
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.project.settings.general import Settings
from routeapp.streets.network import Heights, Profile
from tests.limits import TO_A_PROOF, counted
from tests.maps import Sketch


def project_of(sketch, depot, edits=None, heights=None, pinned="", **settings):
    """`edits` are by a street's points; `heights` maps each point to metres."""
    network = sketch.network()
    if heights:
        profiles = (
            Profile(
                s.offsets_m,
                np.array([heights[p] for p in sketch.spell(network, s.nodes).split()], float),
            )
            for s in network.streets
        )
        network = replace(network, heights=Heights.of(tuple(profiles), "test"))
    by_id = {network.streets[sketch.street(network, k)].id: v for k, v in (edits or {}).items()}
    stops = tuple(map(sketch.at, pinned.split()))
    settings = Settings(**counted(TO_A_PROOF) | settings)
    return Project(network, sketch.at(depot), settings, by_id, pinned_stops=stops)


def drive(sketch, depot, **options):
    """The route, and the points that it passes: "a b a"."""
    route = plan(project_of(sketch, depot, **options))
    return route, sketch.spell(route.project.network, route.track.nodes)


def reasons(sketch, route):
    network = route.project.network
    return {
        sketch.spell(network, network.streets[s].nodes): r for s, r in route.unreachable.items()
    }


def points_at(*places, **columns):
    """Points at metres east and north, with the ids p0, p1, ..."""
    sketch = Sketch(**{f"p{number}": place for number, place in enumerate(places)})
    locations = [sketch.at(name) for name in sketch.points]
    lat, lon = [at.lat for at in locations], [at.lon for at in locations]
    return Points.of(id=list(sketch.points), lat=lat, lon=lon, **columns)


def with_points(sketch, depot, points, **options):
    project = project_of(sketch, depot, **options)
    return replace(project, points=points, surroundings=sketch.surroundings())

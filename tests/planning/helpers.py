from dataclasses import replace

import numpy as np

from routeapp.planning.planner import plan
from routeapp.project.project import Project
from routeapp.project.settings import Settings
from routeapp.streets.network import Heights, Profile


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
    settings = Settings(**{"time_limit_s": 10, **settings})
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

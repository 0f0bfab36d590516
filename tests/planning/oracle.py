"""The cheapest legal route by exhaustive search, point by point over a small sketch."""

import heapq
from bisect import bisect
from copy import deepcopy
from itertools import pairwise

import networkx as nx

from routeapp.streets.geo import LatLon


def _divide_way(sketch, a, b, name, share):
    (ax, ay), (bx, by) = sketch.points[a], sketch.points[b]
    sketch.points[name] = ax + share * (bx - ax), ay + share * (by - ay)
    first, last = (a, b) if f"{a} {b}" in sketch.ways else (b, a)
    tags = sketch.ways.pop(f"{first} {last}")
    sketch.ways |= {f"{first} {name}": tags, f"{name} {last}": tags}


def _divide_ban(points, hop, name):
    """A ban begins with the last hop of its first way, and ends with the first of its last."""
    divided = [points[0]]
    for a, b in pairwise(points):
        divided += [name, b] if {a, b} == hop else [b]
    start, end = divided[1] == name, divided[-2] == name
    return tuple(divided[start : len(divided) - end])


class Oracle:
    def __init__(self, sketch, streets, bans, settings, yards=(), pins=()):
        """`streets` are lists of points; `bans` are (only, points).

        `yards` are the points of the depot and the tips, and `pins` those of the pinned stops.
        """
        self.yards, self.pins = yards, pins
        self.memory = max([3, *(len(points) - 1 for _, points in bans)])
        self.sketch, self.streets, self.bans, self.settings = sketch, streets, bans, settings
        self.junctions = {end for street in streets for end in (street[0], street[-1])}
        self.roads = nx.DiGraph()
        self.roads.add_nodes_from(sketch.points)
        for names, tags in sketch.ways.items():
            a, b = names.split()
            if "maxweight" not in tags:
                self.roads.add_edges_from([(a, b)] if "oneway" in tags else [(a, b), (b, a)])

    @classmethod
    def for_route(cls, sketch, bans, route):
        """With a point added to the sketch wherever the route's depot, pins or tips stand."""
        sketch, network = deepcopy(sketch), route.project.network
        streets = [sketch.spell(network, street.nodes).split() for street in network.streets]

        def point_at(position):
            nonlocal bans
            if (node := network.streets.node_at(position)) >= 0:
                return sketch.spell(network, [node])
            street, name = streets[position.street], f"{position.street}@{position.offset_m:.2f}"
            if name not in street:
                offsets_m = [sketch.length_m(" ".join(street[: n + 1])) for n in range(len(street))]
                after = bisect(offsets_m, position.offset_m)
                a, b = street[after - 1 : after + 1]
                share = (position.offset_m - offsets_m[after - 1]) / sketch.length_m(f"{a} {b}")
                _divide_way(sketch, a, b, name, share)
                street.insert(after, name)
                bans = [(only, _divide_ban(points, {a, b}, name)) for only, points in bans]
            return name

        yards = [point_at(each) for each in (route.depot, *(trip.tip for trip in route.trips))]
        pins = [point_at(stop.position) for stop in route.stops if stop.pinned]
        return cls(sketch, streets, bans, route.project.settings, yards, pins)

    def walk_of(self, route):
        """The points that a route passes."""
        locations = {name: self.sketch.at(name) for name in self.sketch.points}
        return tuple(
            min(locations, key=lambda name: locations[name].distance_m(LatLon(lat, lon)))
            for lat, lon in zip(route.track.lat, route.track.lon, strict=True)
        )

    def metres(self, points):
        return sum(self.sketch.at(a).distance_m(self.sketch.at(b)) for a, b in pairwise(points))

    def duties(self, street):
        """Sets of points and of hops; one of each set has to be passed."""
        rule, limit_m = self.settings.collect, self.settings.max_walk_m or 1e9
        if rule == "corner" and self.metres(street) <= limit_m:
            return [{street[0], street[-1]}]
        if rule == "corner" and self.metres(street) <= 2 * limit_m:
            return [{street[0]}, {street[-1]}]
        both = [
            {h for h in ((a, b), (b, a)) if self.roads.has_edge(*h)} for a, b in pairwise(street)
        ]
        if rule == "both-sides":
            return [{hop} for hops in both for hop in hops or [None]]
        return both

    def turn_cost(self, history, ahead):
        """None if the turn is not allowed."""
        walk, legal = (*history, ahead), self.settings.turns == "legal"
        for only, points in self.bans if legal else ():
            if not only and walk[-len(points) :] == points:
                return None
            for n in range(2, len(points)) if only else ():
                if history[-n:] == points[:n] and ahead != points[n]:
                    return None
        if len(history) < 2 or ahead != history[-2]:
            return 0
        here = history[-1]
        if not any(p != ahead and nx.has_path(self.roads, p, here) for p in self.roads[here]):
            return 0
        if here not in self.junctions and (here in self.yards or (here in self.pins and not legal)):
            return 0
        if here not in self.junctions or (legal and self.settings.forbid_u_turns):
            return None
        return self.settings.u_turn_penalty_m * legal

    def cheapest(self, depot, duties):
        """None if no route does them all."""
        marks = {}
        for bit, duty in enumerate(duties):
            for item in duty:
                marks[item] = marks.get(item, 0) | 1 << bit
        queue, seen, moves = [(0.0, (depot,), marks.get(depot, 0))], set(), {}
        while queue:
            cost, history, done = heapq.heappop(queue)
            here = history[-1]
            if here == depot and done == (1 << len(duties)) - 1:
                return cost
            if (history, done) in seen:
                continue
            seen.add((history, done))
            if history not in moves:
                turns = ((p, self.turn_cost(history, p)) for p in self.roads[here])
                moves[history] = [
                    (p, c + self.metres((here, p))) for p, c in turns if c is not None
                ]
            for ahead, step in moves[history]:
                gained = marks.get(ahead, 0) | marks.get((here, ahead), 0)
                heapq.heappush(
                    queue, (cost + step, (*history, ahead)[-self.memory :], done | gained)
                )
        return None

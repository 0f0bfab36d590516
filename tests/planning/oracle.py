"""The cheapest legal route by exhaustive search, point by point over a small sketch."""

import heapq
from bisect import bisect
from copy import deepcopy
from functools import cache, partial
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
        self.asked, self.must_turn, self.last_resorts = set(), set(), False
        """With `last_resorts`, every road with hours and every awkward dead end may be used."""
        self.edges = {names.split()[-2] for names in sketch.ways if names.endswith(" gone")}
        self.roads = nx.DiGraph()
        self.roads.add_nodes_from(sketch.points)
        for names, tags in sketch.ways.items():
            if names.endswith(" gone"):
                continue
            a, b = names.split()
            if "maxweight" not in tags:
                self.roads.add_edges_from([(a, b)] if "oneway" in tags else [(a, b), (b, a)])
        self.has_path = cache(partial(nx.has_path, self.roads))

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
        return sum(self.sketch.ground_m(a, b) for a, b in pairwise(points))

    def tags(self, a, b):
        return self.sketch.ways.get(f"{a} {b}") or self.sketch.ways[f"{b} {a}"]

    def requirements(self, street):
        """Sets of points and of hops; one of each set has to be passed."""
        rule, limit_m = self.settings.collect, self.settings.max_walk_m or 1e9
        if rule == "corner" and self.metres(street) <= limit_m:
            return [{street[0], street[-1]}]
        if rule == "corner" and self.metres(street) <= 2 * limit_m:
            return [{street[0]}, {street[-1]}]
        stubs = [stub for way in (street, street[::-1]) if (stub := self.long_stub(way))]
        carried = {frozenset(hop) for stub in stubs for hop in pairwise(stub)}
        hops = [hop for hop in pairwise(street) if frozenset(hop) not in carried]
        all_open = all(self.roads.has_edge(a, b) or self.roads.has_edge(b, a) for a, b in hops)
        if not all_open or (rule == "corner" and any(self.metres(s) > limit_m for s in stubs)):
            stubs, hops = [], list(pairwise(street))
        both = [{h for h in ((a, b), (b, a)) if self.roads.has_edge(*h)} for a, b in hops]
        if rule == "both-sides":
            both = [{hop} for each in both for hop in each or [None]]
        return both + [{stub[0]} for stub in stubs]

    def is_dead_end(self, behind, here):
        return not any(p != behind and self.has_path(p, here) for p in self.roads[here])

    def has_room(self, behind, here):
        in_a_yard = here not in self.junctions or self.is_dead_end(behind, here)
        circle = self.sketch.node_tags.get(here, {}).get("highway") == "turning_circle"
        return circle or (here in self.yards and in_a_yard)

    def leaves_the_map(self, here):
        lost = nx.DiGraph(e for e in self.roads.edges if not self.has_path(e[1], e[0]))
        away = nx.descendants(lost, here) if here in lost else set()
        return any(point in self.edges for point in {here, *away})

    def stub(self, way):
        """The points from the last place to turn, along a way that ends too narrow to turn."""
        behind, here = way[-2:]
        no_room = self.is_dead_end(behind, here) and not self.has_room(behind, here)
        if not no_room or "width" not in self.tags(behind, here) or self.leaves_the_map(here):
            return None
        places = [n for n in range(1, len(way) - 1) if self.has_room(way[n - 1], way[n])]
        return way[max(places, default=0) :]

    def long_stub(self, way):
        """One that is served from its mouth."""
        stub = self.settings.turns == "legal" and self.stub(way)
        if not stub or self.metres(stub) <= self.settings.max_reverse_m:
            return None
        is_open = all(self.roads.has_edge(*hop) for hop in pairwise(stub))
        return stub if is_open and self.roads.in_degree(stub[-1]) == 1 else None

    def expect(self, requirements):
        """Note the dead ends that must be served, and the roads with hours that must be driven."""
        self.asked = {
            item for requirement in requirements for item in requirement if isinstance(item, tuple)
        }
        self.must_turn = {
            (behind, here)
            for behind, here in self.roads.edges
            if self.roads.in_degree(here) == 1
            and self.roads.has_edge(here, behind)
            and self.is_dead_end(behind, here)
            and not self.has_room(behind, here)
            and ((behind, here) in self.asked or here in self.pins)
        }

    def waived(self, walks):
        """The penalties that are not charged: one for each dead end that must be served."""
        turned = {w[n - 2 : n] for w in walks for n in range(2, len(w)) if w[n] == w[n - 2]}
        is_legal = self.settings.turns == "legal"
        return len(turned & self.must_turn) * self.settings.u_turn_penalty_m * is_legal

    def turn_cost(self, history, ahead):
        """None if the turn is not allowed."""
        walk, legal = (*history, ahead), self.settings.turns == "legal"
        for only, points in self.bans if legal else ():
            if not only and walk[-len(points) :] == points:
                return None
            for n in range(2, len(points)) if only else ():
                if history[-n:] == points[:n] and ahead != points[n]:
                    return None
        has_hours = "hgv:conditional" in self.tags(history[-1], ahead)
        if has_hours and walk[-2:] not in self.asked and not self.last_resorts:
            return None
        if len(history) < 2 or ahead != history[-2]:
            return 0
        return self.turning_round(*history[-2:])

    def turning_round(self, behind, here):
        settings, dead_end = self.settings, self.is_dead_end(behind, here)
        if self.has_room(behind, here):
            return 0
        if settings.turns == "free":
            return 0 if dead_end or here in self.junctions or here in self.pins else None
        if not dead_end:
            allowed = here in self.junctions and not settings.forbid_u_turns
            return settings.u_turn_penalty_m if allowed else None
        way = next(
            each[: each.index(here, 1) + 1]
            for street in self.streets
            for each in (street, street[::-1])
            if (behind, here) in pairwise(each)
        )
        at_the_edge, stub = self.leaves_the_map(here), self.stub(way)
        if at_the_edge and settings.forbid_u_turns:
            return None
        if stub and self.metres(stub) > settings.max_reverse_m:
            return None
        needed = (behind, here) in self.must_turn or self.last_resorts
        if (at_the_edge or stub or settings.forbid_u_turns) and not needed:
            return None
        return settings.u_turn_penalty_m

    def cheapest(self, depot, requirements):
        """None if no route does them all."""
        marks = {}
        for bit, requirement in enumerate(requirements):
            for item in requirement:
                marks[item] = marks.get(item, 0) | 1 << bit
        queue, seen, moves = [(0.0, (depot,), marks.get(depot, 0))], set(), {}
        while queue:
            cost, history, done = heapq.heappop(queue)
            here = history[-1]
            if here == depot and done == (1 << len(requirements)) - 1:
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

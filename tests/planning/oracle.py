"""The cheapest legal route by exhaustive search, point by point over a small sketch."""

import heapq
from itertools import pairwise

import networkx as nx


class Oracle:
    def __init__(self, sketch, streets, bans, settings):
        """`streets` are lists of points; `bans` are (only, points) and span at most four."""
        self.sketch, self.streets, self.bans, self.settings = sketch, streets, bans, settings
        self.junctions = {end for street in streets for end in (street[0], street[-1])}
        self.roads = nx.DiGraph()
        self.roads.add_nodes_from(sketch.points)
        for names, tags in sketch.ways.items():
            a, b = names.split()
            if "maxweight" not in tags:
                self.roads.add_edges_from([(a, b)] if "oneway" in tags else [(a, b), (b, a)])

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
                heapq.heappush(queue, (cost + step, (*history, ahead)[-3:], done | gained))
        return None

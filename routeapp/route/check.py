"""The independent check of a route.

It reads the map's own tags and the project's settings afresh, link by link, and shares none of the
graphs that the route was found on.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import networkx as nx

from routeapp.driving.rules import rules_of, vehicle_of
from routeapp.errors import CheckError
from routeapp.project.project import Project
from routeapp.route.check_loads import fleet_faults, load_faults
from routeapp.route.route import Route, Step
from routeapp.streets.access import node_access, way_access
from routeapp.streets.network import Link, Move, TurnRestriction
from routeapp.streets.tags import has_waste


class RouteChecker:
    """Made once for a project; it remembers what it has looked up."""

    def __init__(self, project: Project) -> None:
        self._project, self._network = project, project.network
        self._vehicle = vehicle_of(project.settings)
        self._collect = rules_of(project).collect
        self._open: dict[Move, bool] = {}
        self._lifted = {
            node
            for street_id, edit in project.edits.items()
            if edit.opened
            for node in self._network.streets[self._network.index_of[street_id]].nodes.tolist()
        }

    def check(self, route: Route) -> None:
        """Raise `CheckError` at the first fault."""
        for fault in self._faults(route):
            raise CheckError(f"A route failed its check and was withheld: {fault}.")

    def _faults(self, route: Route) -> Iterator[str]:
        spans = [(shift.first_step, shift.last_step) for shift in route.shifts]
        for first, last in spans or [(0, len(route.steps))]:
            moves = [move for step in route.steps[first:last] for move in self._link_moves(step)]
            yield from self._driving(route, moves)
            if self._project.settings.turns == "legal":
                yield from self._restrictions(moves)
                yield from self._u_turns(moves)
        yield from self._collection(route)
        yield from load_faults(self._project, route)
        yield from fleet_faults(self._project, route)
        yield from self._figures(route)

    def _link_moves(self, step: Step) -> list[Move]:
        low, high = sorted((step.enter, step.leave))
        links = self._network.streets[step.street].links
        places = [place for place in (0, *(link.last for link in links)) if low <= place <= high]
        if len(places) < 2 or (places[0], places[-1]) != (low, high):
            raise CheckError("A route failed its check and was withheld: a step is not a road.")
        return [Move(step.street, *pair) for pair in pairwise(places[:: 1 if step.forward else -1])]

    def _node(self, street: int, place: int) -> int:
        return int(self._network.streets[street].nodes[place])

    def _name(self, street: int) -> str:
        return f"{self._network.streets[street].label} ({self._network.streets[street].id})"

    def _may_drive(self, move: Move) -> bool:
        if move not in self._open:
            street, edit = self._network.streets[move.street], self._project.edit_of(move.street)
            link = next(link for link in street.links if link.first == min(move.enter, move.leave))
            access = way_access(link.way.tags, self._vehicle, link.aligned == move.forward)
            self._open[move] = (
                (move.forward or not street.one_way)
                and not edit.direction(move.forward).closed
                and (edit.opened or not access.closed)
            )
        return self._open[move]

    def _is_barred(self, node: int) -> bool:
        tags = self._network.barriers.get(node)
        return bool(tags and node not in self._lifted and node_access(tags, self._vehicle).closed)

    def _driving(self, route: Route, moves: list[Move]) -> Iterator[str]:
        at = route.depot
        for before, move in pairwise([None, *moves]):
            assert move is not None
            if self._node(move.street, move.enter) != at:
                yield f"it jumps on to {self._name(move.street)}"
            if not self._may_drive(move):
                yield f"it drives {self._name(move.street)} where or how it may not"
            if before and self._is_barred(at) and move != _reverse(before):
                yield f"it passes a barrier on {self._name(move.street)}"
            at = self._node(move.street, move.leave)
        if at != route.depot:
            yield "it does not end at the depot"

    def _restrictions(self, moves: list[Move]) -> Iterator[str]:
        starting: dict[Move, list[TurnRestriction]] = defaultdict(list)
        for restriction in self._network.restrictions:
            starting[restriction.approach[0]].append(restriction)
        for index, move in enumerate(moves):
            for rule in starting.get(move, ()):
                size = len(rule.approach)
                driven, way_out = (
                    moves[index : index + size],
                    moves[index + size : index + size + 1],
                )
                follows = tuple(driven) == rule.approach[: len(driven)]
                takes_exit = any(move in rule.exits for move in way_out)
                strays = not follows or (way_out and not takes_exit)
                if strays if rule.only else follows and takes_exit:
                    yield f"it breaks turn restriction {rule.id}"

    def _u_turns(self, moves: list[Move]) -> Iterator[str]:
        if not self._project.settings.forbid_u_turns:
            return
        for before, after in pairwise(moves):
            behind = self._second_node(_reverse(before))
            if self._second_node(after) == behind and any(
                self._second_node(way_on) != behind
                for way_on in self._ways_on[self._spot(after.street, after.enter, after)]
            ):
                yield f"it makes a U-turn on {self._name(after.street)}, which is no dead end"

    def _second_node(self, move: Move) -> int:
        return self._node(move.street, move.enter + (1 if move.forward else -1))

    def _spot(self, street: int, place: int, move: Move) -> object:
        node = self._node(street, place)
        return (street, place, min(move.enter, move.leave)) if self._is_barred(node) else node

    @cached_property
    def _ways_on(self) -> dict[object, list[Move]]:
        """From each point, the links that the truck could take and come back from."""
        graph = nx.MultiDiGraph()
        for index, street in enumerate(self._network.streets):
            for move in (move for link in street.links for move in self._both_ways(index, link)):
                ends = (self._spot(index, place, move) for place in (move.enter, move.leave))
                graph.add_edge(*ends, key=move)
        ways_on = defaultdict(list)
        for part in nx.strongly_connected_components(graph):
            for tail, head, move in graph.out_edges(part, keys=True):
                if head in part:
                    ways_on[tail].append(move)
        return ways_on

    def _both_ways(self, street: int, link: Link) -> list[Move]:
        forward = Move(street, link.first, link.last)
        return [move for move in (forward, _reverse(forward)) if self._may_drive(move)]

    def _collection(self, route: Route) -> Iterator[str]:
        wanted = {street for street, rule in enumerate(self._collect) if rule != "none"}
        if Counter([*route.covered, *route.unreachable]) != Counter(wanted):
            yield "the streets covered and out of reach are not those to collect"
        passed = [route.depot, *(self._node(step.street, step.leave) for step in route.steps)]
        corners = defaultdict(set)
        for stop in route.stops:
            if passed[stop.steps_before : stop.steps_before + 1] != [stop.node]:
                yield "a stop is not on the route"
            for street in stop.streets:
                corners[street].add(stop.node)
        if self._project.pinned_stops and not any(stop.pinned for stop in route.stops):
            yield "the pinned stops are missing"
        emptied = {move for step in route.steps if step.kerbside for move in self._link_moves(step)}
        for street in route.covered:
            rule = self._collect[street]
            if not (rule == "corner" and self._near_enough(street, corners[street])) and not (
                self._driven(street, emptied, each_way=rule == "both-sides")
            ):
                yield f"{self._name(street)} is not collected as its rule demands"

    def _near_enough(self, index: int, stops: set[int]) -> bool:
        street, limit_m = self._network.streets[index], self._project.settings.max_walk_m
        ends_served = (street.start in stops) + (street.end in stops)
        return ends_served > 0 and (limit_m is None or street.length_m / ends_served <= limit_m)

    def _driven(self, street: int, emptied: set[Move], each_way: bool) -> bool:
        links = self._network.streets[street].links
        for link in [link for link in links if has_waste(link.way.tags)] or links:
            passes = [move in emptied for move in self._both_ways(street, link)]
            if not any(passes) or (each_way and not all(passes)):
                return False
        return True

    def _figures(self, route: Route) -> Iterator[str]:
        for step in route.steps:
            offsets_m = self._network.streets[step.street].offsets_m
            length_m = abs(offsets_m[step.leave] - offsets_m[step.enter])
            if not math.isclose(step.length_m, length_m, abs_tol=1e-3):
                yield f"its length on {self._name(step.street)} is wrong"
        summed = sum(step.cost for step in route.steps)
        summed += sum(shift.cost for shift in route.shifts if shift.first_step == shift.last_step)
        if route.steps and not math.isclose(summed, route.cost, rel_tol=1e-9, abs_tol=1e-9):
            yield f"its cost is given as {route.cost}, but its steps sum to {summed}"
        if route.lower_bound is not None and route.lower_bound > route.cost * (1 + 1e-9):
            yield "its lower bound is above its cost"


def _reverse(move: Move) -> Move:
    return Move(move.street, move.leave, move.enter)

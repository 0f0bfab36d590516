"""Turns OSM's restriction relations into moves along the network's links."""

import cmath
import math
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Move
from routeapp.streets.reading.collector import OsmData, Relation
from routeapp.streets.tags import Tags, value
from routeapp.streets.turn_restrictions import TurnRestriction

_KIND = re.compile(r"(no|only)_(left_turn|right_turn|straight_on|u_turn|entry|exit)")
_KIND_KEYS = ("restriction:hgv", "restriction:motor_vehicle", "restriction:vehicle", "restriction")
_TRUCKS = frozenset({"hgv", "motor_vehicle", "vehicle"})
_LEFTWARD_DEG = {"left_turn": 90, "right_turn": -90, "straight_on": 0, "u_turn": 180}


def resolve_restrictions(
    network: StreetNetwork, data: OsmData
) -> tuple[tuple[TurnRestriction, ...], int]:
    """Return the restrictions that bind a truck, and how many relations were too broken to use."""
    members = {member.ref for relation in data.relations.values() for member in relation.members}
    ways = _Ways(network, members)
    found: list[TurnRestriction] = []
    malformed = 0
    for _, relation in sorted(data.relations.items()):
        kind = _kind_for_trucks(relation.tags)
        if kind is None or _on_roads_not_driven(relation, kind, data):
            continue
        resolved = _resolve(relation, kind, ways, data.other_highways)
        malformed += resolved is None
        found += resolved or []
    return tuple(found), malformed


def _kind_for_trucks(tags: Tags) -> str | None:
    """Return what a relation says to a truck, such as 'no_left_turn'.

    That is None if it is for other vehicles, and '' if it does not say what it restricts.
    """
    for key in _KIND_KEYS:
        exempt = {word.strip() for word in re.split("[;,]", value(tags, "except"))} & _TRUCKS
        if exempt and key != "restriction:hgv":
            return None
        # A ban for certain hours is obeyed at all hours: turns have no hours in a plan.
        if kind := value(tags, key) or value(tags, f"{key}:conditional").split("@")[0].strip():
            for_others = value(tags, "type").partition(":")[2] not in ("", *_TRUCKS)
            harmless = kind.endswith("_on_red") or kind in ("none", "stop", "give_way")
            return None if harmless or (for_others and key == "restriction") else kind
    return None if any(key.startswith("restriction:") for key in tags) else ""


def _on_roads_not_driven(relation: Relation, kind: str, data: OsmData) -> bool:
    """Tell whether a restriction is moot, since it needs a way that is no road for a truck."""
    for role in ("from",) if kind.startswith("only") else ("from", "via", "to"):
        refs = _refs(relation, role, "w")
        if refs and data.other_highways.issuperset(refs):
            return True
    return False


def _refs(relation: Relation, role: str, member_type: str) -> list[int]:
    """Return the distinct ids of a relation's members of one role and type."""
    refs = (
        member.ref
        for member in relation.members
        if member.role == role and member.type == member_type
    )
    return list(dict.fromkeys(refs))


class _Ways:
    """The links of some ways, each in both directions, by the OSM node that they leave."""

    def __init__(self, network: StreetNetwork, way_ids: set[int]) -> None:
        self.network = network
        self.moves: dict[int, list[Move]] = defaultdict(list)
        self._ends: dict[Move, list[int]] = {}
        links = network.streets.links
        for link in np.flatnonzero(np.isin(links.way, list(way_ids))).tolist():
            move = Move(int(links.street[link]), *links.span_m[link].tolist())
            self.moves[int(links.way[link])] += [move, move.reversed()]
            self._ends[move] = links.nodes[link].tolist()
            self._ends[move.reversed()] = self._ends[move][::-1]

    def head(self, move: Move) -> int:
        """Return the OSM id of the node at which a move ends."""
        return int(self.network.node_ids[self._ends[move][1]])

    def leaving(self, way: int, node: int) -> list[Move]:
        return [move for move in self.moves[way] if self.head(move.reversed()) == node]

    def through(self, path: tuple[Move, ...], vias: list[int]) -> Iterator[tuple[Move, ...]]:
        """Yield every way to go on from `path` along all the via ways, in whatever order."""
        if not vias:
            yield path
        for via in vias:
            pending = [path]
            while pending:
                so_far = pending.pop()
                seen = {self.head(move) for move in so_far}
                for move in self.leaving(via, self.head(so_far[-1])):
                    if self.head(move) not in seen:
                        pending.append((*so_far, move))
                        yield from self.through(pending[-1], [w for w in vias if w != via])

    def is_legal(self, move: Move) -> bool:
        return move.forward or not self.network.streets.one_way[move.street]

    def leftward_deg(self, before: Move, after: Move) -> float:
        """Return the angle from one move's chord to another's, positive for a left turn."""

        def chord(move: Move) -> complex:
            start, end = self.network.xy[self._ends[move]]
            return complex(*end - start)

        return math.degrees(cmath.phase(chord(after) * chord(before).conjugate()))


def _resolve(
    relation: Relation, kind: str, ways: _Ways, not_driven: set[int]
) -> list[TurnRestriction] | None:
    """Return a relation's restriction for each approach that it has, or None if it is malformed."""
    named = _KIND.fullmatch(kind)
    via_nodes, via_ways = _refs(relation, "via", "n"), _refs(relation, "via", "w")
    if not named or len(via_nodes) + bool(via_ways) != 1:
        return None
    only, to_ways = named[1] == "only", _refs(relation, "to", "w")
    exits: dict[tuple[Move, ...], list[Move]] = defaultdict(list)
    joined = False
    for from_way in _refs(relation, "from", "w"):
        firsts = (
            move for move in ways.moves[from_way] if via_ways or ways.head(move) == via_nodes[0]
        )
        approaches = [path for first in firsts for path in ways.through((first,), via_ways)]
        if via_nodes and to_ways and not_driven.issuperset(to_ways):
            # The one way on is no road for a truck, so it has none.
            joined |= bool(approaches)
            exits.update({approach: [] for approach in approaches})
        for to_way in to_ways:
            paths = [
                (*approach, way_out)
                for approach in approaches
                for way_out in ways.leaving(to_way, ways.head(approach[-1]))
            ]
            joined |= bool(paths)
            legal = [path for path in paths if all(map(ways.is_legal, path))]
            if only and paths and not legal:
                return None
            for path in _making_the_turn(legal, named[2], ways):
                exits[path[:-1]].append(path[-1])
    if not joined:
        return None
    return [TurnRestriction(relation.id, only, path, tuple(out)) for path, out in exits.items()]


def _making_the_turn(
    paths: list[tuple[Move, ...]], turn: str, ways: _Ways
) -> list[tuple[Move, ...]]:
    """Keep the paths that make the named turn. Ways not split at the via give several."""
    if len(paths) < 2 or turn not in _LEFTWARD_DEG:
        return paths

    def off_deg(path: tuple[Move, ...]) -> float:
        return abs((ways.leftward_deg(path[0], path[-1]) - _LEFTWARD_DEG[turn] + 180) % 360 - 180)

    least_deg = min(map(off_deg, paths))
    return [path for path in paths if off_deg(path) <= least_deg + 45]

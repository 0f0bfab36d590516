"""Carries a project over to a newer map of its area, and lists what no longer fits."""

from collections import defaultdict
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from routeapp.errors import InputError, NoSurroundingsError
from routeapp.project.map_edits.mends import Misfit, TurnEdit, TurningMark
from routeapp.project.map_edits.moved_locks import moved_locks
from routeapp.project.map_edits.turn_edits import edit_of_turn, find_turn
from routeapp.project.project import (
    LARGEST_WASTE_KG,
    DirectionEdit,
    Project,
    StreetEdit,
    Traffic,
)
from routeapp.project.settings.general import LARGEST_COST_M
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.drawn_roads import JOINS_WITHIN_M, DrawnRoad, add_road, is_drawn
from routeapp.streets.geo import LatLon
from routeapp.streets.matching import Match, StreetMatcher
from routeapp.streets.nearest import HopDistances
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position
from routeapp.streets.surroundings.model import Surroundings
from routeapp.streets.table import Street
from routeapp.words.quantities import counted, format_length

_WHOLE = 0.8
"""Of a street's length: a match that shares less covers only a part of it."""
_MOVED_M = 25.0
_OPPOSITE: dict[Traffic | None, Traffic] = {"forward": "backward", "backward": "forward"}


def use_newer_map(
    project: Project, network: StreetNetwork, watcher: Watcher = UNWATCHED
) -> Project:
    """The project on another map of its area. Its `misfits` gain what did not carry over."""
    watcher.report("Carrying your work over")
    return _Carrier(project, network, watcher).carried()


class _Part(NamedTuple):
    """An old street's edit, as it bears on one street of the newer map."""

    old: Street
    edit: StreetEdit
    shared_m: float


class _Carrier:
    def __init__(self, project: Project, newer: StreetNetwork, watcher: Watcher) -> None:
        self._project, self._older, self._newer = project, project.network, newer
        self._watcher, self._matcher = watcher, StreetMatcher(project.network, newer)
        self._misfits: list[Misfit] = []

    def carried(self) -> Project:
        if not self._matcher.overlap:
            raise InputError(
                f"The map {self._newer.name} has no road in common with {self._older.name}. "
                "Choose a map of the same area, or open this one as a new project."
            )
        self._carry_heights()
        for street in self._older.streets:
            if is_drawn(street.id):
                self._carry_road(street)
        self._check_sites()
        project = self._project
        edits = self._edits()
        turn_edits = tuple(filter(None, map(self._turn_edit, project.turn_edits)))
        turning_marks = tuple(filter(self._mark_fits, project.turning_marks))
        locks, of_locks = moved_locks(project, self._newer, self._matches, "Newer map")
        return replace(
            project,
            network=self._newer,
            surroundings=self._surroundings(),
            edits=edits,
            turn_edits=turn_edits,
            turning_marks=turning_marks,
            locks=locks,
            misfits=tuple(dict.fromkeys((*project.misfits, *self._misfits, *of_locks))),
        )

    def _surroundings(self) -> Surroundings:
        """The newer map's, if points need them and they can be had without a download."""
        if not len(self._project.points):
            return Surroundings()
        from routeapp.streets.surroundings.origin import surroundings_of  # Slow to import.

        try:
            newer = surroundings_of(self._newer, self._watcher)
        except NoSurroundingsError:
            return self._project.surroundings
        return self._project.surroundings if newer == Surroundings() else newer

    def _list(self, what: str, location: LatLon, outcome: str) -> None:
        self._misfits.append(Misfit(f"Newer map: {what} at {location} {outcome}.", location))

    def _list_edit(self, old: Street, outcome: str) -> None:
        middle = self._older.locate(Position(old.index, old.length_m / 2))
        self._list(f"your edit of {old.label}", middle, outcome)

    def _matches(self, old: Street) -> list[Match]:
        self._watcher.check()
        if is_drawn(old.id) and old.id in self._newer.index_of:
            return [Match(self._newer.index_of[old.id], True, old.length_m)]
        return self._matcher.matches(old.index)

    def _carry_heights(self) -> None:
        if self._newer.heights or (heights := self._matcher.heights()) is None:
            return
        self._newer = replace(self._newer, heights=heights)
        lacking = {street for street, profile in enumerate(heights.profiles) if profile is None}
        if lacking:
            text = (
                f"Newer map: the heights do not reach {counted(len(lacking), 'street')}. Add or "
                "download heights again."
            )
            self._misfits.append(Misfit(text, self._newer.locate(Position(min(lacking), 0.0))))

    def _carry_road(self, old: Street) -> None:
        points = tuple(map(self._older.location, old.nodes.tolist()))
        what = f"the road that you drew ({old.label})"
        if old.id in self._newer.index_of:
            return
        if sum(match.shared_m for match in self._matches(old)) >= _WHOLE * old.length_m:
            self._list(what, points[0], "is left out, as the map now has it")
            return
        joins = []
        for node in (old.start, old.end):
            shapes = self._older.streets.shapes
            met = [each for each in shapes.street[shapes.nodes == node] if each < old.index]
            joins.append(self._street_at(node, met) if met else None)
            if met and joins[-1] is None:
                self._list(
                    what, self._older.location(node), "is left out: the road it joined is gone"
                )
                return
        try:
            road = DrawnRoad(points, old.name, joins=(joins[0], joins[1]))
            self._newer = add_road(self._newer, road, old.id)
        except InputError:  # Both ends have come to one point.
            self._list(what, points[0], "is left out, as the map now joins its ends")

    def _street_at(self, node: int, met: list[int]) -> str | None:
        """The id of what has become of the old streets that `met` at an old node."""
        streets = [m.street for each in met for m in self._matches(self._older.streets[int(each)])]
        if not streets:
            return None
        chosen = np.isin(self._newer.streets.links.street, streets)
        nearest = HopDistances(self._newer, self._older.location(node)).nearest(chosen)
        in_reach = nearest.distance_m <= JOINS_WITHIN_M
        return self._newer.streets.ids[nearest.position.street] if in_reach else None

    def _road_has_gone(self, location: LatLon) -> bool:
        before_m, now_m = (
            HopDistances(network, location).nearest().distance_m
            for network in (self._older, self._newer)
        )
        return now_m > before_m + _MOVED_M

    def _check_sites(self) -> None:
        project = self._project
        for what, locations in (
            ("the depot", [project.depot] if project.depot else []),
            ("the tip", project.tips),
            ("the pinned stop", project.pinned_stops),
        ):
            for location in filter(self._road_has_gone, locations):
                self._list(what, location, "is kept, but its road is gone")

    def _mark_fits(self, mark: TurningMark) -> bool:
        if gone := self._road_has_gone(mark.location):
            self._list("your turning mark", mark.location, "is left out: its road is gone")
        return not gone

    def _turn_edit(self, edit: TurnEdit) -> TurnEdit | None:
        streets, ids = self._older.streets, self._newer.streets.ids
        origin, target = (streets[streets.index_of[i]] for i in (edit.from_street, edit.to_street))
        for before, after in product(self._matches(origin), self._matches(target)):
            moved = replace(
                edit,
                from_street=ids[before.street],
                from_forward=edit.from_forward == before.same_direction,
                to_street=ids[after.street],
                to_forward=edit.to_forward == after.same_direction,
            )
            if turn := find_turn(self._newer, moved):
                return edit_of_turn(self._newer, turn, edit.allowed)
        verb = "allowed" if edit.allowed else "banned"
        what = f"the turn that you {verb} from {origin.label} into {target.label}"
        self._list(what, edit.junction, "is left out: the map has no such turn")
        return None

    def _edits(self) -> dict[str, StreetEdit]:
        parts: dict[int, list[_Part]] = defaultdict(list)
        for street_id, edit in self._project.edits.items():
            old = self._older.streets[self._older.index_of[street_id]]
            matches = self._matches(old)
            found_m = sum(match.shared_m for match in matches)
            if not matches:
                self._list_edit(old, "is left out: the street is gone")
            elif found_m < _WHOLE * old.length_m:
                self._list_edit(old, f"is kept for the {format_length(found_m)} that remain")
            for match in matches:
                turned = edit if match.same_direction else _reversed(edit)
                shared = _scaled(turned, match.shared_m / found_m)
                parts[match.street].append(_Part(old, shared, match.shared_m))
        streets = self._newer.streets
        return {streets.ids[new]: self._merged(streets[new], each) for new, each in parts.items()}

    def _merged(self, new: Street, parts: list[_Part]) -> StreetEdit:
        """The longest part decides. Parts that agree with it add their waste and fixed costs."""
        first, *others = sorted(parts, key=lambda part: -part.shared_m)
        edit, edited_m = first.edit, first.shared_m
        for part in others:
            if _scaled(part.edit, 0) == _scaled(edit, 0):
                edit, edited_m = _summed(edit, part.edit), edited_m + part.shared_m
            else:
                self._list_edit(part.old, "is left out: it is one street now with another edit")
        if edited_m < _WHOLE * new.length_m:
            length = format_length(new.length_m)
            self._list_edit(first.old, f"now holds for a longer street, of {length}")
        return edit


def _reversed(edit: StreetEdit) -> StreetEdit:
    traffic = _OPPOSITE.get(edit.traffic, edit.traffic)
    return replace(edit, forward=edit.backward, backward=edit.forward, traffic=traffic)


def _scaled(edit: StreetEdit, share: float) -> StreetEdit:
    """With that share of the amounts that are given for a whole street."""

    def part(amount: float | None) -> float | None:
        return None if amount is None else amount * share

    return replace(
        edit,
        forward=replace(edit.forward, fixed_cost_m=part(edit.forward.fixed_cost_m)),
        backward=replace(edit.backward, fixed_cost_m=part(edit.backward.fixed_cost_m)),
        waste_kg=part(edit.waste_kg),
    )


def _summed(edit: StreetEdit, other: StreetEdit) -> StreetEdit:
    """Of two edits that differ in their amounts alone."""

    def total(first: float | None, second: float | None, most: float) -> float | None:
        return None if first is None or second is None else min(first + second, most)

    def direction(first: DirectionEdit, second: DirectionEdit) -> DirectionEdit:
        cost_m = total(first.fixed_cost_m, second.fixed_cost_m, LARGEST_COST_M)
        return replace(first, fixed_cost_m=cost_m)

    return replace(
        edit,
        forward=direction(edit.forward, other.forward),
        backward=direction(edit.backward, other.backward),
        waste_kg=total(edit.waste_kg, other.waste_kg, LARGEST_WASTE_KG),
    )

"""Carries a project over to a newer map of its area, and lists what no longer fits."""

from collections import defaultdict
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from routeapp.errors import InputError, NoSurroundingsError
from routeapp.project.map_edits.mends import Misfit, TurnEdit, TurningMark, distinct_misfits
from routeapp.project.map_edits.moved_locks import baseline_on, moved_locks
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
from routeapp.words import Message, Quantity, tr
from routeapp.words.message import Argument

_WHOLE = 0.8
"""A match that shares less than this of a street's length covers only a part of it."""
_MOVED_M = 25.0
"""A place has lost its road if the nearest one is this much further away than it was."""
_OPPOSITE: dict[Traffic | None, Traffic] = {"forward": "backward", "backward": "forward"}


def use_newer_map(
    project: Project, network: StreetNetwork, watcher: Watcher = UNWATCHED
) -> Project:
    """Return the project on another map of its area, with what did not carry over in `misfits`."""
    watcher.report(Message("carrying-work-over"))
    return _Migration(project, network, watcher).migrated()


class _EditPart(NamedTuple):
    """An old street's edit, as it bears on one street of the newer map."""

    old: Street
    edit: StreetEdit
    shared_m: float


class _Migration:
    """Moves one project to the newer map, and gathers its misfits on the way."""

    def __init__(self, project: Project, newer: StreetNetwork, watcher: Watcher) -> None:
        self._project, self._older, self._newer = project, project.network, newer
        self._watcher, self._matcher = watcher, StreetMatcher(project.network, newer)
        self._misfits: list[Misfit] = []

    def migrated(self) -> Project:
        if not self._matcher.overlap:
            raise InputError(
                tr(
                    "The map {newer} has no road in common with {older}. "
                    "Choose a map of the same area, or open this one as a new project.",
                    newer=self._newer.name,
                    older=self._older.name,
                )
            )
        self._carry_heights()
        for street in self._older.streets:
            if is_drawn(street.id):
                self._carry_road(street)
        self._check_sites()
        project = self._project
        edits = self._edits()
        turn_edits = tuple(filter(None, map(self._turn_edit, project.turn_edits)))
        turning_marks = tuple(filter(self._keeps_turning_mark, project.turning_marks))
        locks, lock_misfits = moved_locks(project, self._newer, self._matches, cause="newer-map")
        return replace(
            project,
            network=self._newer,
            surroundings=self._surroundings(),
            edits=edits,
            turn_edits=turn_edits,
            turning_marks=turning_marks,
            locks=locks,
            today=baseline_on(self._newer, project),
            misfits=distinct_misfits((*project.misfits, *self._misfits, *lock_misfits)),
        )

    def _surroundings(self) -> Surroundings:
        """Return the newer map's surroundings, if points need them and no download is needed."""
        if not len(self._project.points):
            return Surroundings()
        from routeapp.streets.surroundings.origin import surroundings_of  # Slow to import.

        try:
            newer = surroundings_of(self._newer, self._watcher)
        except NoSurroundingsError:
            return self._project.surroundings
        return self._project.surroundings if newer == Surroundings() else newer

    def _report(self, code: str, location: LatLon, **arguments: Argument) -> None:
        """Add a misfit whose sentence names its location."""
        self._misfits.append(Misfit(Message(code, location=str(location), **arguments), location))

    def _report_edit(self, code: str, old: Street, **arguments: Argument) -> None:
        middle = self._older.locate(Position(old.index, old.length_m / 2))
        self._report(code, middle, street=old.label, **arguments)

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
            text = Message("newer-map-heights-lacking", count=len(lacking))
            self._misfits.append(Misfit(text, self._newer.locate(Position(min(lacking), 0.0))))

    def _carry_road(self, old: Street) -> None:
        """Draw a drawn road again on the newer map, unless the map has it or it joins nothing."""
        points = tuple(map(self._older.location, old.nodes.tolist()))
        if old.id in self._newer.index_of:
            return
        if sum(match.shared_m for match in self._matches(old)) >= _WHOLE * old.length_m:
            self._report("newer-map-drawn-road-mapped", points[0], street=old.label)
            return
        joins = []
        for node in (old.start, old.end):
            shapes = self._older.streets.shapes
            met = [street for street in shapes.street[shapes.nodes == node] if street < old.index]
            joins.append(self._street_at(node, met) if met else None)
            if met and joins[-1] is None:
                end = self._older.location(node)
                self._report("newer-map-drawn-road-unjoined", end, street=old.label)
                return
        try:
            road = DrawnRoad(points, old.name, joins=(joins[0], joins[1]))
            self._newer = add_road(self._newer, road, old.id)
        except InputError:  # Both ends have come to one point.
            self._report("newer-map-drawn-road-ends-joined", points[0], street=old.label)

    def _street_at(self, node: int, met: list[int]) -> str | None:
        """Return the id of a new street near an old node, which matches one that `met` there."""
        older = (self._older.streets[int(street)] for street in met)
        streets = [match.street for old in older for match in self._matches(old)]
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
        for code, locations in (
            ("newer-map-depot-road-gone", [project.depot] if project.depot else []),
            ("newer-map-tip-road-gone", project.tips),
            ("newer-map-pinned-stop-road-gone", project.pinned_stops),
        ):
            for location in filter(self._road_has_gone, locations):
                self._report(code, location)

    def _keeps_turning_mark(self, mark: TurningMark) -> bool:
        if gone := self._road_has_gone(mark.location):
            self._report("newer-map-turning-mark-dropped", mark.location)
        return not gone

    def _turn_edit(self, edit: TurnEdit) -> TurnEdit | None:
        """Return the same edit on the newer map, or report that the turn is gone."""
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
        code = "newer-map-allowed-turn-gone" if edit.allowed else "newer-map-banned-turn-gone"
        self._report(code, edit.junction, origin=origin.label, target=target.label)
        return None

    def _edits(self) -> dict[str, StreetEdit]:
        """Share each street's edit out among the new streets that match it."""
        parts: dict[int, list[_EditPart]] = defaultdict(list)
        for street_id, edit in self._project.edits.items():
            old = self._older.streets[self._older.index_of[street_id]]
            matches = self._matches(old)
            found_m = sum(match.shared_m for match in matches)
            if not matches:
                self._report_edit("newer-map-edit-street-gone", old)
            elif found_m < _WHOLE * old.length_m:
                self._report_edit("newer-map-edit-shortened", old, length=Quantity(found_m, "m"))
            for match in matches:
                turned = edit if match.same_direction else _reversed(edit)
                shared = _scaled(turned, match.shared_m / found_m)
                parts[match.street].append(_EditPart(old, shared, match.shared_m))
        streets = self._newer.streets
        return {streets.ids[new]: self._merged(streets[new], parts[new]) for new in parts}

    def _merged(self, new: Street, parts: list[_EditPart]) -> StreetEdit:
        """Make one edit of those that fall on a new street.

        The longest part decides. Parts that agree with it add their waste and fixed costs.
        """
        first, *others = sorted(parts, key=lambda part: -part.shared_m)
        edit, edited_m = first.edit, first.shared_m
        for part in others:
            if _scaled(part.edit, 0) == _scaled(edit, 0):
                edit, edited_m = _summed(edit, part.edit), edited_m + part.shared_m
            else:
                self._report_edit("newer-map-edit-overruled", part.old)
        if edited_m < _WHOLE * new.length_m:
            length = Quantity(new.length_m, "m")
            self._report_edit("newer-map-edit-lengthened", first.old, length=length)
        return edit


def _reversed(edit: StreetEdit) -> StreetEdit:
    traffic = _OPPOSITE.get(edit.traffic, edit.traffic)
    return replace(edit, forward=edit.backward, backward=edit.forward, traffic=traffic)


def _scaled(edit: StreetEdit, share: float) -> StreetEdit:
    """Return the edit with a share of its waste and fixed costs, which are for a whole street."""

    def part(amount: float | None) -> float | None:
        return None if amount is None else amount * share

    return replace(
        edit,
        forward=replace(edit.forward, fixed_cost_m=part(edit.forward.fixed_cost_m)),
        backward=replace(edit.backward, fixed_cost_m=part(edit.backward.fixed_cost_m)),
        waste_kg=part(edit.waste_kg),
    )


def _summed(edit: StreetEdit, other: StreetEdit) -> StreetEdit:
    """Add the waste and the fixed costs of two edits that differ in nothing else."""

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

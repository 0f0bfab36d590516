"""Finds what a locked round does on a changed map, and says what of it is gone."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import shapely

from routeapp.project.map_edits.mends import Misfit
from routeapp.project.project import Project
from routeapp.project.week import KeptRound, Mark
from routeapp.streets.matching import Match
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position
from routeapp.streets.table import Street
from routeapp.words.quantities import counted

_SAME_M = 1.0
"""Offsets that are this near are one."""


def moved_locks(
    project: Project, newer: StreetNetwork, matches: Callable[[Street], list[Match]], cause: str
) -> tuple[tuple[KeptRound, ...], list[Misfit]]:
    """The project's locks on the `newer` network, and a misfit for each that has lost streets.

    `matches` gives what a street of the project's own map has become. `cause` opens each misfit.
    """
    older, mover = project.network, _Mover(project.network, newer, matches)
    fleet, locks, misfits = project.settings.fleet, [], []
    for kept in project.locks:
        marks = tuple(moved for mark in kept.marks for moved in mover.moved(mark))
        collects = any(mark.kind != "tipping" for mark in marks)
        locks += [replace(kept, marks=marks)] if collects else []
        named = (street for mark in kept.marks for street in (mark.street, *mark.demands))
        gone = [each for each in dict.fromkeys(named) if not mover.matches(each)]
        if gone or not collects:
            known = [older.index_of[each] for each in gone if each in older.index_of]
            outcome = (
                f"is kept without {counted(len(gone), 'street')} that the map no longer has"
                if collects
                else "is left out: its streets are gone"
            )
            whose = kept.round_key.name_in(fleet)
            location = older.locate(Position(known[0], 0.0)) if known else None
            misfits.append(Misfit(f"{cause}: the locked round of {whose} {outcome}.", location))
    return tuple(locks), misfits


class _Mover:
    def __init__(
        self, older: StreetNetwork, newer: StreetNetwork, matches: Callable[[Street], list[Match]]
    ) -> None:
        self._older, self._newer = older, newer

        @cache
        def by_id(street_id: str) -> list[Match]:
            index = older.index_of.get(street_id)
            return [] if index is None else matches(older.streets[index])

        self.matches = by_id

    def moved(self, mark: Mark) -> list[Mark]:
        """A pass has a mark for each street that it now runs along. The first has its points."""
        ids = self._newer.streets.ids
        demands = (ids[match.street] for each in mark.demands for match in self.matches(each))
        pieces = self._pieces(mark._replace(demands=tuple(dict.fromkeys(demands))))
        if mark.kind != "pass":
            return pieces[-1:]
        return pieces[:1] + [piece._replace(points=()) for piece in pieces[1:]]

    def _pieces(self, mark: Mark) -> list[Mark]:
        """Of its move, in driving order."""
        if not (matches := self.matches(mark.street)):
            return []
        old = self._older.streets[self._older.index_of[mark.street]]
        new = self._newer.streets[matches[0].street]
        is_as_long = abs(new.length_m - old.length_m) < _SAME_M
        if len(matches) == 1 and matches[0].same_direction and is_as_long:
            from_m, to_m = (_snapped(each, new) for each in (mark.from_m, mark.to_m))
            return [mark._replace(street=new.id, from_m=from_m, to_m=to_m)]
        # Just within its ends, since those of a loop are one point.
        inward_m = np.sign(mark.to_m - mark.from_m) * _SAME_M / 4
        offsets_m = np.clip([mark.from_m + inward_m, mark.to_m - inward_m], 0, old.length_m)
        lat, lon = self._older.lat_lon_at(np.full(2, old.index), offsets_m)
        ends = np.asarray(shapely.points(self._newer.plane.xy(lat, lon)))
        found = []
        for match in matches:
            new = self._newer.streets[match.street]
            line = shapely.LineString(self._newer.xy[new.nodes])
            shares = shapely.line_locate_point(line, ends, normalized=True)
            from_m, to_m = (_snapped(share * new.length_m, new) for share in shares.tolist())
            away_m = float(line.distance(ends[0]))
            found.append((away_m, mark._replace(street=new.id, from_m=from_m, to_m=to_m)))
        pieces = [piece for _, piece in sorted(found)]
        return [each for each in pieces if abs(each.to_m - each.from_m) >= _SAME_M] or pieces[:1]


def _snapped(offset_m: float, street: Street) -> float:
    if offset_m > street.length_m - _SAME_M / 2:
        return street.length_m
    return offset_m if offset_m >= _SAME_M / 2 else 0.0

"""Carries locked rounds over to a changed map, and says which of their streets are gone."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import Literal, TypeAlias

import numpy as np
import shapely

from routeapp.project.map_edits.mends import Misfit
from routeapp.project.project import Project
from routeapp.project.today import Baseline
from routeapp.project.week import KeptActivity, KeptRound
from routeapp.streets.matching import Match, StreetMatcher
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position
from routeapp.streets.table import Street
from routeapp.words import Message

MapChange: TypeAlias = Literal["newer-map", "erased-road"]

_SAME_M = 1.0
"""Offsets that are this near are taken for the same."""
_SHORTENED_CODES: dict[MapChange, str] = {
    "newer-map": "newer-map-lock-shortened",
    "erased-road": "erased-road-lock-shortened",
}
_DROPPED_CODES: dict[MapChange, str] = {
    "newer-map": "newer-map-lock-dropped",
    "erased-road": "erased-road-lock-dropped",
}


def moved_locks(
    project: Project,
    newer: StreetNetwork,
    matches: Callable[[Street], list[Match]],
    cause: MapChange,
) -> tuple[tuple[KeptRound, ...], list[Misfit]]:
    """Return the project's locks on the `newer` network, and a misfit for each that lost streets.

    `matches` gives what a street of the project's own map has become.
    """
    older, mover = project.network, _ActivityMover(project.network, newer, matches)
    locks, misfits = [], []
    for lock in project.locks:
        moved = tuple(new for old in lock.activities for new in mover.moved(old))
        collects = any(activity.kind != "tipping" for activity in moved)
        if collects:
            locks.append(KeptRound(lock.round_key, moved))
        gone = [street_id for street_id in _street_ids(lock) if not mover.matches(street_id)]
        if collects and not gone:
            continue
        name = lock.round_key.name_in(project.settings.fleet)
        if collects:
            message = Message(_SHORTENED_CODES[cause], round=name, count=len(gone))
        else:
            message = Message(_DROPPED_CODES[cause], round=name)
        known = [older.index_of[street_id] for street_id in gone if street_id in older.index_of]
        misfits.append(Misfit(message, older.locate(Position(known[0], 0.0)) if known else None))
    return tuple(locks), misfits


def rounds_on(
    newer: StreetNetwork, rounds: tuple[KeptRound, ...], older: StreetNetwork
) -> tuple[KeptRound, ...]:
    """Carry some rounds over from an older network to a newer one."""
    if older.streets is newer.streets:
        return rounds
    mover = _ActivityMover(older, newer, lambda street: matcher().matches(street.index))
    matcher = cache(lambda: StreetMatcher(older, newer))

    def moved(activity: KeptActivity) -> list[KeptActivity]:
        """Keep points in their round, with no place, if their street is gone."""
        placeless = [activity._replace(street="", demands=())] if activity.points else []
        return mover.moved(activity) or placeless

    return tuple(
        KeptRound(kept.round_key, tuple(new for old in kept.activities for new in moved(old)))
        for kept in rounds
    )


def baseline_on(newer: StreetNetwork, project: Project) -> Baseline | None:
    """Carry a project's baseline over to a newer network. Its figures stay as they were."""
    if project.today is None:
        return None
    return replace(project.today, rounds=rounds_on(newer, project.today.rounds, project.network))


def _street_ids(lock: KeptRound) -> list[str]:
    """Return each street that a round works on or collects, once, in driving order."""
    groups = ((activity.street, *activity.demands) for activity in lock.activities)
    return list(dict.fromkeys(chain.from_iterable(groups)))


class _ActivityMover:
    """Finds a round's passes, stops and tippings on the newer network."""

    def __init__(
        self, older: StreetNetwork, newer: StreetNetwork, matches: Callable[[Street], list[Match]]
    ) -> None:
        self._older, self._newer = older, newer

        @cache
        def by_id(street_id: str) -> list[Match]:
            index = older.index_of.get(street_id)
            return [] if index is None else matches(older.streets[index])

        self.matches = by_id

    def moved(self, activity: KeptActivity) -> list[KeptActivity]:
        """Return what an activity becomes on the newer network, which may be nothing.

        A pass becomes one for each new street that it runs along, and the first has its points.
        """
        ids = self._newer.streets.ids
        demands = (ids[match.street] for old in activity.demands for match in self.matches(old))
        pieces = self._pieces(activity._replace(demands=tuple(dict.fromkeys(demands))))
        if activity.kind != "pass":
            return pieces[-1:]
        return pieces[:1] + [piece._replace(points=()) for piece in pieces[1:]]

    def _pieces(self, activity: KeptActivity) -> list[KeptActivity]:
        """Split an activity among the new streets that it runs along, in driving order."""
        if not (matches := self.matches(activity.street)):
            return []
        old = self._older.streets[self._older.index_of[activity.street]]
        new = self._newer.streets[matches[0].street]
        is_as_long = abs(new.length_m - old.length_m) < _SAME_M
        if len(matches) == 1 and matches[0].same_direction and is_as_long:
            from_m, to_m = (_snapped(end_m, new) for end_m in (activity.from_m, activity.to_m))
            return [activity._replace(street=new.id, from_m=from_m, to_m=to_m)]
        # Just within its ends, since those of a loop are one point.
        inward_m = np.sign(activity.to_m - activity.from_m) * _SAME_M / 4
        offsets_m = np.clip([activity.from_m + inward_m, activity.to_m - inward_m], 0, old.length_m)
        lat, lon = self._older.lat_lon_at(np.full(2, old.index), offsets_m)
        ends = np.asarray(shapely.points(self._newer.plane.xy(lat, lon)))
        found = []
        for match in matches:
            new = self._newer.streets[match.street]
            line = shapely.LineString(self._newer.xy[new.nodes])
            shares = shapely.line_locate_point(line, ends, normalized=True)
            from_m, to_m = (_snapped(share * new.length_m, new) for share in shares.tolist())
            away_m = float(line.distance(ends[0]))
            found.append((away_m, activity._replace(street=new.id, from_m=from_m, to_m=to_m)))
        pieces = [piece for _, piece in sorted(found)]
        return [piece for piece in pieces if abs(piece.to_m - piece.from_m) >= _SAME_M] or pieces[
            :1
        ]


def _snapped(offset_m: float, street: Street) -> float:
    """Move an offset that is nearly at an end of the street to that end."""
    if offset_m > street.length_m - _SAME_M / 2:
        return street.length_m
    return offset_m if offset_m >= _SAME_M / 2 else 0.0

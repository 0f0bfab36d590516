"""Finds an older map's streets, and their heights, on a newer map of the same area."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints
from routeapp.streets.geo import Plane
from routeapp.streets.network import Heights, Profile, StreetNetwork

_SAMPLE_M = 4.0
_SAME_WAY_WITHIN_M = 25.0
"""Mappers move a way by this much when better imagery comes."""
_OTHER_WAY_WITHIN_M = 5.0
"""A way that was deleted and drawn again must lie closer, or it may be the road next to it."""
_ALONGSIDE = 0.7
"""The cosine of the widest angle at which two lines are still one road."""
_SAME_LENGTH_M = 0.5
_HEIGHT_EVERY_M = 15.0


class Match(NamedTuple):
    """A street of the newer map that runs along one of the older."""

    street: int
    same_direction: bool
    shared_m: float


class StreetMatcher:
    """Compares two maps of one area, by the ids of streets and, where those differ, by shape."""

    def __init__(self, older: StreetNetwork, newer: StreetNetwork) -> None:
        self.older, self.newer = older, newer
        self._old_tree = _tree(older, newer.plane)
        self._new_tree = _tree(newer, newer.plane)

    @cached_property
    def overlap(self) -> bool:
        """Tell whether the two maps have any road in common."""
        old_lines = self._old_tree.geometries
        return bool(self._new_tree.query(old_lines, "dwithin", _SAME_WAY_WITHIN_M).size)

    def matches(self, street: int) -> list[Match]:
        """Find what an old street has become: one if it is unchanged or merged, more if split."""
        old, line = self.older.streets[street], self._old_tree.geometries[street]
        if (same := self._unchanged(street)) is not None:
            return [Match(same, same_direction=True, shared_m=old.length_m)]
        near = self._new_tree.query(line, "dwithin", _SAME_WAY_WITHIN_M)
        if not len(near) or not line.length:
            return []
        count = max(int(old.length_m / _SAMPLE_M), 4)
        marks = shapely.line_interpolate_point(line, np.linspace(0, 1, count + 1), normalized=True)
        lines = self._new_tree.geometries[near, None]
        # A row for each street nearby, and a column for each piece between two marks.
        advance = np.diff(shapely.line_locate_point(lines, marks), axis=1) * count / line.length
        away_m = shapely.distance(lines, marks)
        away_m = (away_m[:, :-1] + away_m[:, 1:]) / 2
        ways = {link.way for link in old.links}
        same_way = np.array(
            [[any(link.way in ways for link in self.newer.streets[other].links)] for other in near]
        )
        fits = (np.abs(advance) > _ALONGSIDE) & (np.abs(advance) < 1 / _ALONGSIDE)
        fits &= away_m <= np.where(same_way, _SAME_WAY_WITHIN_M, _OTHER_WAY_WITHIN_M)
        fits &= same_way | ~self._existed_before(near)[:, None]
        rank = np.where(fits, away_m + _SAME_WAY_WITHIN_M * ~same_way, np.inf)
        best = np.where(fits.any(axis=0), np.argmin(rank, axis=0), -1)

        found = []
        for row in np.unique(best[best >= 0]).tolist():
            new, pieces = self.newer.streets[int(near[row])], best == row
            shared_m = old.length_m * float(pieces.mean())
            if shared_m >= min(old.length_m, new.length_m) / 2:
                found.append(Match(new.index, bool(advance[row, pieces].sum() > 0), shared_m))
        return found

    def heights(self) -> Heights | None:
        """Carry the old heights over to the new streets. Away from old roads they are unknown."""
        if self.older.heights is None:
            return None
        profiles: list[Profile | None] = [None] * len(self.newer.streets)
        changed = set(range(len(profiles)))
        for street in range(len(self.older.streets)):
            if (same := self._unchanged(street)) is not None:
                profiles[same] = self._stretched(street, same)
                changed.discard(same)
        for street in changed:
            length_m = self.newer.streets[street].length_m
            offsets_m = np.linspace(0, length_m, int(length_m / _HEIGHT_EVERY_M) + 2)
            heights_m = self._heights_near(np.full(len(offsets_m), street), offsets_m)
            if not np.isnan(heights_m).all():
                profiles[street] = Profile(offsets_m, heights_m)
        return Heights.of(profiles, self.older.heights.source)

    def _unchanged(self, street: int) -> int | None:
        """Return the index of an old street on the newer map, or None if it has changed.

        A loop's id does not say which way round it runs, so its shape has to.
        """
        old = self.older.streets[street]
        if (index := self.newer.index_of.get(old.id)) is None:
            return None
        new = self.newer.streets[index]
        same_way_round = old.start != old.end or (
            self.older.node_ids[old.nodes[1]] == self.newer.node_ids[new.nodes[1]]
        )
        same_length = abs(new.length_m - old.length_m) < _SAME_LENGTH_M
        return index if same_way_round and same_length else None

    def _existed_before(self, streets: Ints) -> Bools:
        """Tell whether each new street was on the older map already, as a street of its own."""
        ids, known = self.newer.streets.ids, self.older.index_of
        return np.array([ids[street] in known for street in streets.tolist()])

    def _stretched(self, old: int, new: int) -> Profile | None:
        """Return an old street's profile, scaled to the length of the new street."""
        if (profile := self.older.profile(old)) is None:
            return None
        length_m = self.newer.streets[new].length_m
        offsets_m = profile.offsets_m * (length_m / self.older.streets[old].length_m)
        return Profile(np.minimum(offsets_m, length_m), profile.heights_m)

    def _heights_near(self, street: Ints, offset_m: Floats) -> Floats:
        """Return the height of the nearest old road to each new position; NaN if none is near."""
        points = np.asarray(shapely.points(self.newer.xy_at(street, offset_m)))
        point, old = self._old_tree.query_nearest(points, _SAME_WAY_WITHIN_M, all_matches=False)
        lines = self._old_tree.geometries[old]
        share = np.nan_to_num(shapely.line_locate_point(lines, points[point], normalized=True))
        heights_m = np.full(len(points), np.nan)
        heights_m[point] = self.older.heights_at(
            old, share * self.older.streets.shapes.length_m[old]
        )
        return heights_m.round(3)


def _tree(network: StreetNetwork, plane: Plane) -> shapely.STRtree:
    """Build a spatial index of a network's streets, each as a line on `plane`."""
    shapes, xy = network.streets.shapes, plane.xy(network.lat, network.lon)
    lines = shapely.linestrings(xy[shapes.nodes], indices=shapes.street)
    return shapely.STRtree(np.asarray(lines))

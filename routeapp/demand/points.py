"""The project's points as demand: each at a position and a side of a street, with its rule."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.ragged import marked
from routeapp.demand.attaching import NO_HOP, attach, street_hops
from routeapp.demand.fractions import fraction_of_each_point
from routeapp.demand.point_statuses import PointStatus, Unserved
from routeapp.demand.stopping import stoppable_links
from routeapp.demand.streets import own_rules_of
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.project.road_rules import road_rules_of
from routeapp.project.settings.point_defaults import loads_kg, service_times_s
from routeapp.runtime.memo import remembered
from routeapp.streets import roadside
from routeapp.streets.nearest import ON_THE_ROAD_M
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import BACKWARD, FORWARD
from routeapp.streets.shapes import SHORTEST_HOP_M
from routeapp.streets.surroundings.model import Surroundings
from routeapp.words import Message, Quantity
from routeapp.words.quantities import sentence

EITHER_WAY = -1
FAR_M = 200.0
"""A point further than this from every road where a truck may stop belongs to none."""
_ONE_HALT_M = 10.0
"""Points at the kerb within one stretch of this length are lifted from one halt."""


@dataclass(frozen=True, eq=False)
class PointDemand:
    """One entry for each of the project's points. For those in `left_out` it means nothing."""

    left_out: dict[int, Unserved]
    """The points that no route could serve, whatever the roads between."""
    at_the_kerb: Bools
    carried: Bools
    """To a stop within the walking limit."""
    street: Ints
    offset_m: Floats
    distance_m: Floats
    """From the middle of the road."""
    leftward_m: Floats
    """Seen going forward; below zero on the right."""
    direction: Ints
    """In which a truck must pass to lift it at the kerb, or `EITHER_WAY`."""
    load_kg: Floats
    service_s: Floats
    fraction: Ints
    """Its index in `fractions_of`."""
    kerb_direction: Ints
    """In which a truck has it on its kerb side; `EITHER_WAY` for a point on the road."""

    def __len__(self) -> int:
        return len(self.street)

    @cached_property
    def halts(self) -> Floats:
        """Return each point's share of a halt, if it is lifted at the kerb."""
        stretch = np.floor(self.offset_m / _ONE_HALT_M).astype(np.int64)
        key = (self.street * (stretch.max(initial=0) + 1) + stretch) * 3 + self.direction
        key = key * (self.fraction.max(initial=0) + 1) + self.fraction
        _, halt, counts = np.unique(
            np.where(self.at_the_kerb, key, key.min(initial=0) - 1),
            return_inverse=True,
            return_counts=True,
        )
        shares: Floats = 1 / counts[halt]
        return shares

    def streets_with_points(self, street_count: int) -> Bools:
        """Mark the streets that have a point to collect."""
        return marked(street_count, self.street[self.at_the_kerb | self.carried])


def point_demand_of(project: Project) -> PointDemand | None:
    """Put each point on its street and give it its rule. Return None if there are no points."""
    points, network, settings = project.points, project.network, project.settings
    if not len(points):
        return None
    rules = road_rules_of(project, network.streets.links)
    furthest_m = max(FAR_M, settings.walk_limit_m)
    stoppable = stoppable_links(project, rules.links, rules.drivable)
    street, offset_m, distance_m, leftward_m = _positions(
        network, points.places, project.surroundings, stoppable, furthest_m
    )

    rule_of_street = np.full(len(network.streets), settings.collect, dtype=object)
    has_own_rule = np.zeros(len(network.streets), dtype=bool)
    for edited, own_rule in own_rules_of(project).items():
        rule_of_street[edited], has_own_rule[edited] = own_rule, True
    rule = rule_of_street[street]
    left_out = _left_out(project, np.isinf(distance_m), rule == "none", furthest_m)
    wanted = ~np.isin(np.arange(len(points)), list(left_out))

    link = rules.links.holding(street, offset_m)
    is_wide = rules.links.where(roadside.is_wide_or_fast)[link] & ~has_own_rule[street]
    by_side = ((rule == "both-sides") | is_wide) & rules.drivable[link].all(axis=1)
    on_the_kerb_side = (leftward_m > 0) == (settings.driving_side == "left")
    on_the_road = np.abs(leftward_m) < ON_THE_ROAD_M / 10
    going = np.where(on_the_kerb_side | on_the_road, FORWARD, BACKWARD)
    return PointDemand(
        left_out=left_out,
        at_the_kerb=wanted & (rule != "corner"),
        carried=wanted & (rule == "corner"),
        street=street,
        offset_m=offset_m,
        distance_m=distance_m,
        leftward_m=leftward_m,
        direction=np.where(by_side, going, EITHER_WAY),
        load_kg=loads_kg(points, project.point_defaults),
        service_s=service_times_s(points, project.point_defaults),
        fraction=fraction_of_each_point(project),
        kerb_direction=np.where(on_the_road, EITHER_WAY, going),
    )


@remembered(latest=2)
def _positions(
    network: StreetNetwork,
    points: Points,
    surroundings: Surroundings,
    stoppable: Bools,
    furthest_m: float,
) -> tuple[Ints, Floats, Floats, Floats]:
    """Return each point's street, offset, distance (infinite if it has no street) and side."""
    count, shapes = len(points), network.streets.shapes
    street, offset_m = np.zeros(count, dtype=np.int64), np.zeros(count)
    distance_m, leftward_m = np.full(count, np.inf), np.zeros(count)
    rows = np.flatnonzero(points.usable)
    entries, hops = street_hops(network, stoppable)
    attached = attach(
        Project(network, points=points, surroundings=surroundings), rows, hops, furthest_m
    )
    found = attached.hop != NO_HOP
    rows, entry = rows[found], entries[attached.hop[found]]
    from_m, to_m = shapes.offsets_m[entry], shapes.offsets_m[entry + 1]
    # Never exactly at a node, where it would belong to two links or two streets.
    inset_m = np.minimum((to_m - from_m) / 2, 10 * SHORTEST_HOP_M)
    along_m = from_m + attached.share[found] * (to_m - from_m)
    street[rows], offset_m[rows] = (
        shapes.street[entry],
        np.clip(along_m, from_m + inset_m, to_m - inset_m),
    )
    distance_m[rows], leftward_m[rows] = attached.distance_m[found], attached.leftward_m[found]
    return street, offset_m, distance_m, leftward_m


def _left_out(
    project: Project, far: Bools, skipped: Bools, furthest_m: float
) -> dict[int, Unserved]:
    """Return the points that no route could serve, with why. A later cause overrules an earlier."""
    points, left_out = project.points, dict[int, Unserved]()
    no_road = Message("point-far-from-roads", distance=Quantity(furthest_m, "m"))
    causes = [
        (skipped, Unserved("not collected", Message("point-on-uncollected-street"))),
        (far, Unserved("far from any road", no_road)),
    ]
    if project.district is not None:
        outside = ~shapely.intersects_xy(project.district, points.lon, points.lat)
        reason = Message("point-outside-the-district")
        causes.append((outside, Unserved("outside the district", reason)))
    for rows, cause in causes:
        left_out |= dict.fromkeys(np.flatnonzero(rows).tolist(), cause)
    for row in np.flatnonzero(~points.usable).tolist():
        status: PointStatus = "no position" if np.isnan(points.lat[row]) else "bad row"
        left_out[row] = Unserved(status, _as_a_reason(points.problem[row]))
    return left_out


def _as_a_reason(problem: str) -> Message:
    """Make a sentence of what is wrong with a row: a message, or text that a project stored."""
    if isinstance(problem, Message):
        return Message("point-row-unusable", problem=problem)
    return Message("point-row-unusable-as-stored", problem=sentence(problem).rstrip("."))

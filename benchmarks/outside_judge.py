"""Holds routes against Valhalla's truck router, which shares no code with routeapp.

python -m benchmarks.outside_judge DATA [MAP ...] [--work FOLDER] [--collect RULE] [--seconds S]

Each route is planned through the public API and read back from its GPX file. Valhalla is asked for
the truck's shortest way over each hop of the track. No way, or a much longer one, is a dispute.
"""

import argparse
import re
import tempfile
from collections import Counter, defaultdict
from itertools import chain, pairwise
from pathlib import Path
from typing import NamedTuple

import gpxpy
import osmium
from pyproj import Geod

from benchmarks.valhalla_router import Pose, Router
from routeapp import api

MAPS = ["heidelberg", "baltimore", "malta"]
WGS84 = Geod(ellps="WGS84")
SHORTEST_SEGMENT_M = 3.0
"""On a shorter one, a point may snap to the road beside it."""
SLACK_M, SLACK_SHARE = 10.0, 0.02
"""Valhalla's way is much longer if it exceeds the hop by both of these together."""
ACCESS_KEY = r"(access|vehicle|motor_vehicle|motorcar|hgv|hov)[^=]*"
FOR_ACCESS = "destination|delivery|customers"
CAUSES = {
    "a limit": r"max(weight|height|width|length|axle)[^=]*=.*",
    "hours": r"(access|vehicle|motor_vehicle|motorcar|hgv|oneway).*:conditional=.*",
    "a pedestrian street": r"highway=pedestrian",
    "a barrier": r"(barrier|bollard)=.*",
    "the state of the road": r"(impassable|ford)=.*|smoothness=impassable",
    "an access tag": rf"{ACCESS_KEY}=(?!yes|designated|permissive|{FOR_ACCESS}).*",
    "destination traffic only": rf"{ACCESS_KEY}=({FOR_ACCESS}).*",
    "a turn restriction": r"restriction.*",
}
"""The tags that point to each, the likeliest cause first."""
SHOWN = re.compile("|".join([*CAUSES.values(), r"(highway|oneway[^=]*|junction|except)=.*"]))


class Hop(NamedTuple):
    """From the middle of one segment of a track to the middle of a later one."""

    points: tuple[api.LatLon, ...]
    start: Pose
    end: Pose
    length_m: float

    @property
    def turning_points(self):
        triples = zip(self.points, self.points[1:], self.points[2:], strict=False)
        return [point for before, point, after in triples if before == after]


class Dispute(NamedTuple):
    hop: Hop
    valhalla_m: float | None
    """None if it finds no way."""


class MapTags:
    """The OSM objects along a track. A point is known by its place, in 1e-7 degrees."""

    def __init__(self, path):
        self.ways_of, self.node_of = defaultdict(list), {}
        self.restrictions_of = defaultdict(list)
        self.segments_at = Counter()
        tagged_nodes = {}
        objects = osmium.FileProcessor(str(path)).with_locations()
        for item in objects.with_filter(osmium.filter.EmptyTagFilter()):
            if item.is_node():
                tagged_nodes[item.id] = _shown(item.tags)
            elif item.is_way() and "highway" in item.tags:
                known = [node for node in item.nodes if node.location.valid()]
                places = [(node.y, node.x) for node in known]
                way = (item.id, _shown(item.tags))
                for ends in pairwise(places):
                    self.ways_of[frozenset(ends)].append(way)
                    self.segments_at.update(ends)
                for place, node in zip(places, known, strict=True):
                    self.node_of[place] = (node.ref, tagged_nodes.get(node.ref, []))
            elif item.is_relation() and item.tags.get("type", "").startswith("restriction"):
                vias = {member.ref for member in item.members if member.role == "via"}
                for member in item.members:
                    if member.role == "from":
                        self.restrictions_of[member.ref].append((item.id, vias, _shown(item.tags)))

    def along(self, hop):
        """The tags of each way, node and turn restriction of a hop, by name: "way 12"."""
        places = [_place(point) for point in hop.points]
        ways = dict(way for ends in pairwise(places) for way in self.ways_of[frozenset(ends)])
        nodes = dict(self.node_of[place] for place in places[1:-1] if place in self.node_of)
        found = {f"way {way}": tags for way, tags in ways.items()}
        found |= {f"node {node}": tags for node, tags in nodes.items() if tags}
        for way in ways:
            for relation, vias, tags in self.restrictions_of[way]:
                if vias & (nodes.keys() | ways.keys()):
                    found[f"relation {relation}"] = tags
        return found

    def is_plain(self, a, b, c):
        """Whether three points follow each other on one way, and the middle one has no tags."""
        a, b, c = map(_place, (a, b, c))
        same_way = self.ways_of[frozenset((a, b))] == self.ways_of[frozenset((b, c))]
        return a != c and same_way and not self.node_of.get(b, (0, []))[1]

    def can_be_judged(self, hop):
        """Valhalla turns round only at dead ends, so a turn-round elsewhere is not put to it."""
        return all(self.segments_at[_place(point)] == 1 for point in hop.turning_points)


def _place(point):
    return round(point.lat * 1e7), round(point.lon * 1e7)


def _shown(tags):
    return [text for tag in tags if SHOWN.fullmatch(text := f"{tag.k}={tag.v}")]


def planned_tracks(path, settings, folder):
    route = api.plan(api.Project(api.load_map(path), settings=settings))
    api.export_route(route, gpx := folder / f"{path.name.partition('.')[0]}.gpx")
    return [
        [api.LatLon(point.latitude, point.longitude) for point in segment.points]
        for track in gpxpy.parse(gpx.read_text(encoding="utf-8")).tracks
        for segment in track.segments
    ]


def hops_of(track, tags, span):
    """Hops from each stretch of the track to the one `span` stretches on.

    A stretch ends at a change of way, a turn-round or a tagged node. A hop's ends lie on the
    longest segments of their stretches, where they snap without doubt.
    """
    lats, lons = [point.lat for point in track], [point.lon for point in track]
    headings, _, lengths_m = WGS84.inv(lons[:-1], lats[:-1], lons[1:], lats[1:])
    stretches = [[0]]
    for index in range(1, len(lengths_m)):
        if not tags.is_plain(*track[index - 1 : index + 2]):
            stretches.append([])
        stretches[-1].append(index)
    longest = (max(stretch, key=lengths_m.__getitem__) for stretch in stretches)
    anchors = [index for index in longest if lengths_m[index] >= SHORTEST_SEGMENT_M]

    def middle(index):
        lat, lon = (lats[index] + lats[index + 1]) / 2, (lons[index] + lons[index + 1]) / 2
        return Pose(lat, lon, round(headings[index]) % 360)

    # In this order most hops start where the one before them ends, which saves Valhalla work.
    chains = (pairwise(anchors[offset::span]) for offset in range(span))
    for first, last in chain.from_iterable(chains):
        length_m = sum(lengths_m[first : last + 1]) - (lengths_m[first] + lengths_m[last]) / 2
        yield Hop(tuple(track[first : last + 2]), middle(first), middle(last), length_m)


def judge(tracks, tags, router):
    """The number of distinct hops that were asked for, and the disputes.

    Valhalla does not always apply a limit to the road on which a route starts or ends. So hops over
    two stretches follow, which have each stretch in their middle, where no dispute is known yet.
    """
    asked, disputes = 0, []
    for span in (1, 2):
        known = {pose for dispute in disputes for pose in (dispute.hop.start, dispute.hop.end)}
        hops = [
            hop
            for hop in dict.fromkeys(hop for track in tracks for hop in hops_of(track, tags, span))
            if tags.can_be_judged(hop) and known.isdisjoint((hop.start, hop.end))
        ]
        asked += len(hops)
        lengths_m = router.lengths_m([(hop.start, hop.end) for hop in hops])
        disputes += [
            Dispute(hop, length_m)
            for hop, length_m in zip(hops, lengths_m, strict=True)
            if length_m is None or is_much_longer(length_m, hop)
        ]
    return asked, disputes


def is_much_longer(valhalla_m, hop):
    """Where a hop turns in a dead end, Valhalla may go round the block by choice."""
    return not hop.turning_points and valhalla_m > hop.length_m * (1 + SLACK_SHARE) + SLACK_M


def likely_cause(hop, objects):
    for cause, pattern in CAUSES.items():
        if any(re.fullmatch(pattern, tag) for tags in objects.values() for tag in tags):
            return cause
    return "a turn-round at a dead end" if hop.turning_points else "no tag explains it"


def print_disputes(disputes, tags):
    by_cause = defaultdict(list)
    for dispute in disputes:
        by_cause[likely_cause(dispute.hop, tags.along(dispute.hop))].append(dispute)
    for cause, group in sorted(by_cause.items()):
        print(f"  {cause}: {len(group)}")
        for hop, valhalla_m in group:
            answer = "no way" if valhalla_m is None else f"{valhalla_m:,.0f} m"
            ends = " to ".join(f"{pose.lat:.6f},{pose.lon:.6f}" for pose in (hop.start, hop.end))
            print(f"    {ends}: {hop.length_m:,.0f} m; Valhalla: {answer}")
            for name, found in tags.along(hop).items():
                print(f"      {name}: {', '.join(found)}")


def costing_of(truck):
    """A release whose truck has no length or axle load is judged as the default truck."""
    return {
        "weight": truck.weight_t,
        "height": truck.height_m,
        "width": truck.width_m,
        "length": getattr(truck, "length_m", 10.0),
        "axle_load": getattr(truck, "axle_load_t", 11.5),
        "axle_count": 3,
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder that holds maps/NAME.osm.pbf")
    parser.add_argument("maps", nargs="*", default=MAPS)
    parser.add_argument(
        "--work",
        type=Path,
        default=Path(tempfile.gettempdir(), "routeapp-valhalla"),
        help="where Valhalla and its tiles are kept between runs",
    )
    parser.add_argument("--collect", default=api.Settings().collect)
    parser.add_argument("--seconds", type=float, default=api.Settings().time_limit_s)
    arguments = parser.parse_args()
    settings = api.Settings(collect=arguments.collect, time_limit_s=arguments.seconds)
    for name in arguments.maps:
        path = arguments.data / "maps" / f"{name}.osm.pbf"
        router = Router(arguments.work.resolve(), path, costing_of(settings.truck))
        tags = MapTags(path)
        tracks = planned_tracks(path, settings, arguments.work)
        hops = [hop for track in tracks for hop in hops_of(track, tags, span=1)]
        unjudged = sum(not tags.can_be_judged(hop) for hop in hops)
        asked, disputes = judge(tracks, tags, router)
        print(
            f"{name}: {sum(hop.length_m for hop in hops) / 1000:,.0f} km, "
            f"{asked:,} distinct hops, {len(disputes):,} disputed; "
            f"{unjudged:,} turn-rounds away from dead ends not judged",
            flush=True,
        )
        print_disputes(disputes, tags)


if __name__ == "__main__":
    main()

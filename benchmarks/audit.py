"""Holds a GPX file against an OSM file, with none of routeapp's code.

python -m benchmarks.audit MAP ROUTE.gpx
"""

import sys
from collections import Counter, defaultdict
from itertools import pairwise
from xml.etree import ElementTree

import osmium


class Audit:
    """Points are pairs of whole ten-millionths of a degree, and a hop is two points."""

    def __init__(self, map_path):
        self.ways_of = defaultdict(set)
        self.legal_hops = set()
        nodes = osmium.FileProcessor(str(map_path), osmium.osm.NODE)
        self.point_of = {node.id: (node.location.y, node.location.x) for node in nodes}
        self.relations, self.known_ways = [], set()
        for item in osmium.FileProcessor(str(map_path), osmium.osm.WAY | osmium.osm.RELATION):
            if item.is_way() and "highway" in item.tags:
                self._add_way(item)
            elif item.is_relation() and item.tags.get("type", "").startswith("restriction"):
                kind = item.tags.get("restriction:hgv") or item.tags.get("restriction", "")
                if kind and "hgv" not in item.tags.get("except", "") and "on_red" not in kind:
                    self.relations.append((kind, [(m.role, m.type, m.ref) for m in item.members]))

    def _add_way(self, way):
        implied = way.tags.get("junction") in ("roundabout", "circular")
        implied |= way.tags["highway"] == "motorway"
        oneway = way.tags.get("oneway", "yes" if implied else "no")
        self.known_ways.add(way.id)
        for hop in pairwise(self.point_of.get(node.ref) for node in way.nodes):
            if all(hop):
                self.ways_of[frozenset(hop)].add(way.id)
                self.legal_hops.update([hop] * (oneway not in ("-1", "reverse")))
                self.legal_hops.update([hop[::-1]] * (oneway not in ("yes", "true", "1")))

    def faults(self, gpx_path):
        found = Counter(dict.fromkeys(("off road", "wrong way", "banned turns", "U-turns"), 0))
        for track in ElementTree.parse(gpx_path).iterfind("{*}trk"):
            listed = track.iterfind(".//{*}trkpt")
            points = [tuple(round(1e7 * float(p.get(k))) for k in ("lat", "lon")) for p in listed]
            hops = list(pairwise(points))
            ways = [self.ways_of[frozenset(hop)] for hop in hops]
            found["off road"] += sum(not each for each in ways)
            found["wrong way"] += sum(hop not in self.legal_hops for hop in hops)
            found["U-turns"] += sum(first == second[::-1] for first, second in pairwise(hops))
            hops_on = defaultdict(list)
            for number, each in enumerate(ways[:-1]):
                for way in each:
                    hops_on[way].append(number)
            for kind, members in self.relations:
                found["banned turns"] += self._breaches(kind, members, hops, ways, hops_on)
        return found

    def _breaches(self, kind, members, hops, ways, hops_on):
        def refs(role, member_type):
            return {ref for r, t, ref in members if (r, t) == (role, member_type)}

        origins, vias, targets = refs("from", "w"), refs("via", "w"), refs("to", "w")
        via_points = {self.point_of.get(node) for node in refs("via", "n")}
        if not targets or not targets | vias <= self.known_ways:
            return 0
        count = 0
        for first in (number for way in origins for number in hops_on[way]):
            out, used = first + 1, set()
            while out < len(hops) - 1 and ways[out] & vias and hops[out] != hops[out - 1][::-1]:
                used |= ways[out] & vias
                out += 1
            if not (used if vias else hops[first][1] in via_points):
                continue
            straight_through = origins == targets and hops[out] != hops[first][::-1]
            made = used == vias and bool(ways[out] & targets)
            count += not made if kind.startswith("only") else made and not straight_through
        return count


if __name__ == "__main__":
    print(dict(Audit(sys.argv[1]).faults(sys.argv[2])))

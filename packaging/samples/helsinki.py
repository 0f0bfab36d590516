"""Cut the Helsinki sample down to its roads and turn restrictions.

Usage: python packaging/samples/helsinki.py Helsinki.osm.pbf resources/samples/helsinki.osm.pbf
"""

import argparse
from pathlib import Path

import osmium
from osmium.osm import NODE, RELATION, WAY, mutable

NOT_ROADS = {
    "construction",
    "corridor",
    "crossing",
    "cycleway",
    "elevator",
    "footway",
    "path",
    "platform",
    "steps",
    "trail",
}


def roads(source: Path) -> list[mutable.Way]:
    ways = osmium.FileProcessor(source, WAY).with_filter(osmium.filter.KeyFilter("highway"))
    return [
        mutable.Way(id=way.id, nodes=[node.ref for node in way.nodes], tags=dict(way.tags))
        for way in ways
        if way.tags["highway"] not in NOT_ROADS
    ]


def nodes_of(ways: list[mutable.Way], source: Path) -> list[mutable.Node]:
    """A barrier keeps its tags, which say who may pass. Other nodes need none."""
    wanted = osmium.filter.IdFilter({ref for way in ways for ref in way.nodes})
    return [
        mutable.Node(
            id=node.id,
            location=(node.lon, node.lat),
            tags=dict(node.tags) if "barrier" in node.tags else {},
        )
        for node in osmium.FileProcessor(source, NODE).with_filter(wanted)
    ]


def restrictions(source: Path) -> list[mutable.Relation]:
    return [
        mutable.Relation(
            id=relation.id,
            members=[(member.type, member.ref, member.role) for member in relation.members],
            tags=dict(relation.tags),
        )
        for relation in osmium.FileProcessor(source, RELATION)
        if relation.tags.get("type", "").startswith("restriction")
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    paths = parser.parse_args()
    ways = roads(paths.source)
    with osmium.SimpleWriter(paths.target, overwrite=True) as writer:
        for element in (*nodes_of(ways, paths.source), *ways, *restrictions(paths.source)):
            writer.add(element)


if __name__ == "__main__":
    main()

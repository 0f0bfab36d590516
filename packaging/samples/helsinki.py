"""Cut the Helsinki sample down to its roads, turn restrictions and surroundings.

Usage: python packaging/samples/helsinki.py Helsinki.osm.pbf resources/samples/helsinki.osm.pbf
"""

import argparse
from pathlib import Path

import osmium
from osmium.osm import NODE, RELATION, WAY, mutable

from routeapp.streets.surroundings.tags import bears_on_places, is_footpath, is_place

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
TURNING_PLACES = {"turning_circle", "turning_loop", "mini_roundabout"}
FOOTPATH_KEYS = {"highway", "foot"}


def place_tags(tags: dict[str, str]) -> dict[str, str]:
    """What makes an object an address, a building or a container; nothing if it is none."""
    return {key: tags[key] for key in tags if bears_on_places(key)} if is_place(tags) else {}


def relations(source: Path) -> list[mutable.Relation]:
    """Turn restrictions, and buildings whose outline has several parts."""
    kept = []
    for relation in osmium.FileProcessor(source, RELATION):
        tags = dict(relation.tags)
        if tags.get("type") == "multipolygon" and is_place(tags):
            tags = {"type": "multipolygon", **place_tags(tags)}
        elif not tags.get("type", "").startswith("restriction"):
            continue
        members = [(member.type, member.ref, member.role) for member in relation.members]
        kept.append(mutable.Relation(id=relation.id, members=members, tags=tags))
    return kept


def is_road(tags: dict[str, str]) -> bool:
    return "highway" in tags and tags["highway"] not in NOT_ROADS


def ways(source: Path, kept_relations: list[mutable.Relation]) -> list[mutable.Way]:
    """A road keeps all its tags. Footpaths and outlines keep those that are read."""
    outlines = {
        ref
        for relation in kept_relations
        if relation.tags["type"] == "multipolygon"
        for kind, ref, role in relation.members
        if kind == "w" and role != "inner"
    }
    kept = []
    for way in osmium.FileProcessor(source, WAY):
        tags = dict(way.tags)
        if not is_road(tags):
            walked = {key: tags[key] for key in tags if key in FOOTPATH_KEYS and is_footpath(tags)}
            tags = walked | place_tags(tags)
        if tags or way.id in outlines:
            kept.append(mutable.Way(id=way.id, nodes=[node.ref for node in way.nodes], tags=tags))
    return kept


def road_node_tags(tags: dict[str, str]) -> dict[str, str]:
    """A barrier keeps its tags, which say who may pass. Others keep what bears on turning."""
    if "barrier" in tags:
        return tags
    kept = {key: tags[key] for key in ("noexit", "ford") if key in tags}
    if tags.get("highway") in TURNING_PLACES:
        kept["highway"] = tags["highway"]
    return kept


def nodes(source: Path, kept_ways: list[mutable.Way]) -> list[mutable.Node]:
    on_ways = {ref for way in kept_ways for ref in way.nodes}
    on_roads = {ref for way in kept_ways if is_road(way.tags) for ref in way.nodes}
    kept = []
    for node in osmium.FileProcessor(source, NODE):
        tags = place_tags(dict(node.tags))
        if node.id in on_roads:
            tags |= road_node_tags(dict(node.tags))
        if tags or node.id in on_ways:
            kept.append(mutable.Node(id=node.id, location=(node.lon, node.lat), tags=tags))
    return kept


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    paths = parser.parse_args()
    kept_relations = relations(paths.source)
    kept_ways = ways(paths.source, kept_relations)
    with osmium.SimpleWriter(paths.target, overwrite=True) as writer:
        for element in (*nodes(paths.source, kept_ways), *kept_ways, *kept_relations):
            writer.add(element)


if __name__ == "__main__":
    main()

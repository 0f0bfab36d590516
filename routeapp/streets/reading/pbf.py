"""OSM's binary format, streamed through osmium."""

from pathlib import Path
from typing import Any

import osmium

from routeapp.streets.access import NODE_KEYS
from routeapp.streets.reading.collector import Collector, Member


def read_pbf(path: Path, collector: Collector) -> None:
    # osmium's own id filter and location store take no negative ids, and gigabytes for large ones.
    file = osmium.io.File(str(path), "pbf")
    item: Any
    if collector.takes_nodes:
        for item in osmium.FileProcessor(file, osmium.osm.NODE):
            at = item.location
            collector.add_node(item.id, at.lat_without_check(), at.lon_without_check())
        tagged = osmium.FileProcessor(file, osmium.osm.NODE)
        for item in tagged.with_filter(osmium.filter.KeyFilter(*NODE_KEYS)):
            at = item.location
            if collector.add_node(item.id, at.lat_without_check(), at.lon_without_check()):
                collector.add_node_tags(item.id, dict(iter(item.tags)))
    if collector.takes_ways:
        objects = osmium.FileProcessor(file, osmium.osm.WAY | osmium.osm.RELATION)
        for item in objects.with_filter(osmium.filter.KeyFilter("highway", "type")):
            tags = dict(iter(item.tags))
            if item.is_way():
                collector.add_way(item.id, tags, (node.ref for node in item.nodes))
            else:
                members = (Member(each.type, each.ref, each.role) for each in item.members)
                collector.add_relation(item.id, tags, members)

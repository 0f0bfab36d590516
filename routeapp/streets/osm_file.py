"""Reads the roads, barriers and turn restrictions out of an OSM file."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import osmium

from routeapp.errors import InputError
from routeapp.progress import Watcher
from routeapp.streets.access import may_stop_trucks
from routeapp.streets.network import Tags, Way
from routeapp.streets.tags import is_kept, is_road

_FORMATS_READ = "routeapp reads .osm, .osm.gz, .osm.bz2 and .osm.pbf"
_OBJECTS_PER_CHECK = 2000


class Member(NamedTuple):
    type: str
    """n, w or r."""
    ref: int
    role: str


class Relation(NamedTuple):
    id: int
    tags: Tags
    members: tuple[Member, ...]


@dataclass
class OsmData:
    """All by OSM id. An object that a file holds twice counts once."""

    roads: dict[int, tuple[Way, list[int]]] = field(default_factory=dict)
    other_highways: set[int] = field(default_factory=set)
    """Footways, driveways and the like: present in the file, but not driven."""
    lat_lon: dict[int, tuple[float, float]] = field(default_factory=dict)
    barriers: dict[int, Tags] = field(default_factory=dict)
    relations: dict[int, Relation] = field(default_factory=dict)


def read_osm(path: Path, watcher: Watcher) -> OsmData:
    """Ways first, then only their nodes: so the file's order does not matter."""
    file_format = _format_of(path)
    data = OsmData()
    try:
        _read_ways(data, osmium.io.File(str(path), file_format), watcher)
        _read_nodes(data, osmium.io.File(str(path), file_format), watcher)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(
            f"{path.name} is cut off or damaged, or is not an OpenStreetMap file ({error}). "
            "Download or export it again."
        ) from error
    return data


def _format_of(path: Path) -> str:
    """By content, since browsers unpack and rename what they download."""
    try:
        with path.open("rb") as file:
            head = file.read(64)
    except OSError as error:
        raise InputError.unreadable(path, error) from error
    if not head.strip():
        raise InputError(f"{path.name} is empty. Download or export it again.")
    if head.startswith(b"\x1f\x8b"):
        return "osm.gz"
    if head.startswith(b"BZh"):
        return "osm.bz2"
    if b"OSMHeader" in head:
        return "pbf"
    if head.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<"):
        return "osm"
    raise InputError(f"{path.name} is not an OpenStreetMap file; {_FORMATS_READ}.")


def _watched(objects: osmium.FileProcessor, watcher: Watcher) -> Iterator[Any]:
    for count, item in enumerate(objects):
        if count % _OBJECTS_PER_CHECK == 0:
            watcher.check()
        yield item


def _read_ways(data: OsmData, file: osmium.io.File, watcher: Watcher) -> None:
    objects = osmium.FileProcessor(file, osmium.osm.WAY | osmium.osm.RELATION)
    objects.with_filter(osmium.filter.KeyFilter("highway", "type"))
    for item in _watched(objects, watcher):
        if item.is_relation():
            if item.tags.get("type", "").startswith("restriction"):
                members = tuple(Member(m.type, m.ref, m.role) for m in item.members)
                data.relations[item.id] = Relation(item.id, dict(item.tags), members)
        elif is_road(item.tags):
            tags = {key: text for key, text in item.tags if is_kept(key)}
            data.roads[item.id] = Way(item.id, tags), [node.ref for node in item.nodes]
        else:
            data.other_highways.add(item.id)


def _read_nodes(data: OsmData, file: osmium.io.File, watcher: Watcher) -> None:
    # osmium's own id filter and location store take no negative ids, which JOSM writes.
    wanted = {node for _, nodes in data.roads.values() for node in nodes}
    for node in _watched(osmium.FileProcessor(file, osmium.osm.NODE), watcher):
        if node.id in wanted and (location := node.location).valid():
            data.lat_lon[node.id] = location.lat, location.lon
            if len(node.tags) and may_stop_trucks(node.tags):
                data.barriers[node.id] = {key: text for key, text in node.tags if is_kept(key)}

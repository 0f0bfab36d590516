"""OSM data as Overpass writes it in JSON."""

import json
from typing import Any

from routeapp.errors import InputError
from routeapp.streets.reading.collector import Collector, Member
from routeapp.streets.reading.overpass_forms import id_for_location, refuse_remark
from routeapp.words import tr


def read_json(text: str, collector: Collector) -> None:
    document = json.loads(text)
    if not isinstance(document, dict) or "elements" not in document:
        raise InputError(_why_no_map(collector.name, document))
    refuse_remark(collector.name, document.get("remark", ""))
    for element in document["elements"]:
        kind, number = element["type"].strip().lower(), int(element.get("id", 0))
        tags = {
            key: _text(text)
            for key, text in (element.get("tags") or {}).items()
            if text is not None
        }
        if kind == "way":
            collector.add_way(number, tags, _way_nodes(element, collector))
        elif kind == "relation":
            listed = element.get("members", ())
            members = (Member(m["type"][:1], int(m["ref"]), m.get("role", "")) for m in listed)
            collector.add_relation(number, tags, members)
        elif kind not in ("node", "area", "count"):
            raise ValueError(tr("an element is of the unknown type {type}", type=repr(kind)))
        elif "lat" in element and collector.add_node(number, *_degrees(element)):
            collector.add_node_tags(number, tags)


def _text(value: object) -> str:
    """Return a value as text. JSON can spell half a character, which our files cannot hold."""
    return str(value).encode("utf-8", "replace").decode()


def _degrees(point: dict[str, Any]) -> tuple[float, float]:
    return float(point["lat"]), float(point["lon"])


def _way_nodes(way: dict[str, Any], collector: Collector) -> list[int]:
    """Return a way's node ids, and add the locations that `out geom` sends with the way.

    A point outside the query's box is null.
    """
    locations = [point and _degrees(point) for point in way.get("geometry", ())]
    nodes = list(map(int, way.get("nodes", ()))) or [
        id_for_location(*p) if p else 0 for p in locations
    ]
    for node, location in zip(nodes, locations, strict=False):
        if location:
            collector.add_node(node, *location)
    return nodes


def _why_no_map(name: str, document: object) -> str:
    """Say what a JSON document is instead of a reply from Overpass."""
    if isinstance(document, list):
        return tr(
            "{name} is a list, such as a place search gives, and has no streets. "
            "Open a map instead.",
            name=name,
        )
    if isinstance(document, dict) and ("features" in document or "coordinates" in document):
        return tr(
            "{name} is GeoJSON, which lacks OSM's junctions and rules. It can serve as a district.",
            name=name,
        )
    return tr("{name} is JSON, but not a reply from Overpass. Open a map instead.", name=name)

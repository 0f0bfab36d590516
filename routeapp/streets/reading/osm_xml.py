"""OSM XML as the planet, JOSM and Overpass write it.

osmium reads XML too, but takes JOSM's deleted objects for live ones, and sees no error reply.
"""

from collections.abc import Iterable
from contextlib import suppress
from xml.parsers import expat

from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.streets.reading.collector import Collector, Member
from routeapp.streets.reading.overpass_forms import id_for_location, refuse_remark
from routeapp.words import tr, tr_plural

_OBJECTS = ("node", "way", "relation")
_LONGEST_REMARK = 2000


def read_xml(chunks: Iterable[bytes], collector: Collector) -> None:
    parse_within_limits(chunks, _Handler(collector), collector.name)


class XmlHandler:
    def start(self, name: str, attributes: dict[str, str]) -> None: ...

    def end(self, name: str) -> None: ...

    def text(self, text: str) -> None: ...


def parse_within_limits(chunks: Iterable[bytes], handler: XmlHandler, name: str) -> None:
    """Feed XML to a handler. Refuse entities, deep nesting and tags without end."""
    parser, depth, fed = expat.ParserCreate(), 0, 0

    def refuse_entity(*_declaration: object) -> None:
        raise InputError(
            tr("{name} declares XML entities, which no map does. Export it again.", name=name)
        )

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > limits.NESTING:
            raise InputError(
                tr(
                    "{name} nests over {depth} deep, which no map does. Export it again.",
                    name=name,
                    depth=limits.NESTING,
                )
            )
        handler.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        handler.end(tag)

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = handler.text
    parser.EntityDeclHandler = refuse_entity
    for chunk in chunks:
        parser.Parse(chunk, False)
        if (fed := fed + len(chunk)) - parser.CurrentByteIndex > limits.XML_TAG_BYTES:
            raise InputError(
                tr(
                    "{name} has a tag of over {megabytes} MB, which no map does. Export it again.",
                    name=name,
                    megabytes=limits.XML_TAG_BYTES // limits.MB,
                )
            )
    parser.Parse(b"", True)


class _Handler(XmlHandler):
    def __init__(self, collector: Collector) -> None:
        self._collector = collector
        self._kind, self._remark = "", ""
        self._attributes: dict[str, str] = {}
        self._tags: dict[str, str] = {}
        self._nodes: list[int] = []
        self._members: list[Member] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "nd" and self._kind == "way":
            self._nodes.append(self._way_node(attributes))
        elif name == "tag":
            self._tags[attributes["k"]] = attributes.get("v", "")
        elif name == "member":
            role = attributes.get("role", "")
            self._members.append(Member(attributes["type"][:1], int(attributes["ref"]), role))
        elif name == "bounds" and not self._kind:
            with suppress(KeyError, ValueError):  # The roads are no worse for a garbled box.
                sides = ("minlon", "minlat", "maxlon", "maxlat")
                self._collector.add_bounds(*(float(attributes[side]) for side in sides))
        elif name in _OBJECTS or name == "remark":
            self._kind, self._attributes = name, attributes
            self._tags, self._nodes, self._members = {}, [], []
        if len(self._nodes) + len(self._tags) + len(self._members) > limits.OBJECT_PARTS:
            raise ValueError(
                tr_plural(
                    "an object has over {count:,} part",
                    "an object has over {count:,} parts",
                    count=limits.OBJECT_PARTS,
                )
            )

    def _way_node(self, attributes: dict[str, str]) -> int:
        if "lat" not in attributes:
            return int(attributes.get("ref", 0))
        lat, lon = float(attributes["lat"]), float(attributes["lon"])  # Overpass's `out geom`.
        node = int(attributes["ref"]) if "ref" in attributes else id_for_location(lat, lon)
        self._collector.add_node(node, lat, lon)
        return node

    def text(self, text: str) -> None:
        if self._kind == "remark":
            self._remark = (self._remark + text)[:_LONGEST_REMARK]

    def end(self, name: str) -> None:
        if name != self._kind:
            return
        collector, attributes, self._kind = self._collector, self._attributes, ""
        if name == "remark":
            refuse_remark(collector.name, self._remark)
        elif attributes.get("action") == "delete" or attributes.get("visible") == "false":
            return
        elif name == "way":
            collector.add_way(int(attributes["id"]), self._tags, self._nodes)
        elif name == "relation":
            collector.add_relation(int(attributes["id"]), self._tags, self._members)
        elif "lat" in attributes:
            node, lat, lon = int(attributes["id"]), attributes["lat"], attributes["lon"]
            if collector.add_node(node, float(lat), float(lon)) and self._tags:
                collector.add_node_tags(node, self._tags)

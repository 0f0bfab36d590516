"""A freshly built network as bytes, and back: plain arrays, and JSON for the text.

Unlike a project file, these are only ever read by the code that wrote them. So they hold the arrays
as they are in memory, and need no schema. Name, origin and heights come after building.
"""

import io
import json
from typing import Any

import numpy as np

from routeapp.streets.links import Links, TagSets
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Move
from routeapp.streets.shapes import Shapes
from routeapp.streets.table import Streets
from routeapp.streets.turn_restrictions import TurnRestriction
from routeapp.words.encoding import from_data, to_data


def packed(network: StreetNetwork) -> bytes:
    streets, links, shapes = network.streets, network.streets.links, network.streets.shapes
    # Each is a part of its own, since `json` holds Python's lock until it is done.
    texts = {
        "ids": streets.ids,
        "names": streets.names,
        "road_classes": streets.road_classes,
        "tag_sets": links.tag_sets.sets,
        "barriers": list(network.barriers.items()),
        "features": list(network.features.items()),
        "restrictions": [
            (restriction.id, restriction.only, restriction.approach, restriction.exits)
            for restriction in network.restrictions
        ],
        "malformed_restrictions": network.malformed_restrictions,
        "warnings": [to_data(warning) for warning in network.warnings],
    }
    arrays: dict[str, Any] = {
        "node_ids": network.node_ids,
        "lat": network.lat,
        "lon": network.lon,
        "one_way": streets.one_way,
        "minor": streets.minor,
        "shape_starts": shapes.starts,
        "shape_nodes": shapes.nodes,
        "offsets_m": shapes.offsets_m,
        "node_count": links.node_count,
        "link_street": links.street,
        "span_m": links.span_m,
        "link_nodes": links.nodes,
        "way": links.way,
        "tag_set": links.tag_set,
        "aligned": links.aligned,
    }
    for part, text in texts.items():
        arrays[part] = np.frombuffer(json.dumps(text).encode(), np.uint8)
    content = io.BytesIO()
    np.savez(content, allow_pickle=False, **arrays)
    return content.getvalue()


def unpacked(content: bytes, name: str) -> StreetNetwork:
    with np.load(io.BytesIO(content), allow_pickle=False) as archive:
        arrays = dict(archive)

    def text(part: str) -> Any:
        return json.loads(arrays[part].tobytes())

    links = Links(
        shapes=Shapes(arrays["shape_starts"], arrays["shape_nodes"], arrays["offsets_m"]),
        tag_sets=TagSets(tuple(text("tag_sets"))),
        node_count=int(arrays["node_count"]),
        street=arrays["link_street"],
        span_m=arrays["span_m"],
        nodes=arrays["link_nodes"],
        way=arrays["way"],
        tag_set=arrays["tag_set"],
        aligned=arrays["aligned"],
    )
    streets = Streets(
        ids=tuple(text("ids")),
        names=tuple(text("names")),
        road_classes=tuple(text("road_classes")),
        one_way=arrays["one_way"],
        minor=arrays["minor"],
        links=links,
    )
    restrictions = tuple(
        TurnRestriction(
            id=relation,
            only=only,
            approach=tuple(map(Move._make, approach)),
            exits=tuple(map(Move._make, exits)),
        )
        for relation, only, approach, exits in text("restrictions")
    )
    return StreetNetwork(
        name=name,
        node_ids=arrays["node_ids"],
        lat=arrays["lat"],
        lon=arrays["lon"],
        streets=streets,
        barriers=dict(text("barriers")),
        features=dict(text("features")),
        restrictions=restrictions,
        malformed_restrictions=text("malformed_restrictions"),
        warnings=tuple(map(from_data, text("warnings"))),
    )

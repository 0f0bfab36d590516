"""A street network as it is stored: a few long arrays, and a page of text."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Ints, starts_of
from routeapp.formats.project_file import schema
from routeapp.formats.project_file.origin import origin_of, stored_origin
from routeapp.streets.links import Links, TagSets, links_between
from routeapp.streets.network import Heights, StreetNetwork
from routeapp.streets.positions import Move, Moves
from routeapp.streets.shapes import NO_NODE, Shapes
from routeapp.streets.table import Streets
from routeapp.streets.tags import is_road
from routeapp.streets.turn_restrictions import TurnRestriction

Arrays: TypeAlias = Mapping[str, NDArray[Any]]


def stored_network(network: StreetNetwork) -> tuple[schema.Network, Arrays]:
    streets, shapes, links = network.streets, network.streets.shapes, network.streets.links
    global_offsets_m = shapes.global_offset_m(links.street[:, None], links.span_m)
    within = (
        np.searchsorted(shapes.global_offsets_m, global_offsets_m)
        - shapes.starts[links.street, None]
    )
    arrays = {
        "node_ids": network.node_ids,
        "lat": network.lat,
        "lon": network.lon,
        "node_counts": np.diff(shapes.starts),
        "nodes": shapes.nodes,
        "offsets_m": shapes.offsets_m,
        "link_counts": np.diff(links.street_starts),
        "links": np.column_stack([links.way, links.tag_set, within, links.aligned]),
    }
    if network.heights:
        arrays["sample_counts"] = np.diff(network.heights.starts)
        arrays["sample_offsets_m"] = network.heights.offsets_m
        arrays["sample_heights_m"] = network.heights.heights_m
    flags = streets.one_way.tolist(), streets.minor.tolist()
    text = schema.Network(
        name=network.name,
        credit=network.credit,
        warnings=network.warnings,
        heights_source=network.heights.source if network.heights else None,
        streets=list(zip(streets.ids, streets.names, streets.road_classes, *flags, strict=True)),
        tags=[dict(tags) for tags in links.tag_sets.sets],
        barriers={node: dict(tags) for node, tags in network.barriers.items()},
        restrictions=tuple(
            schema.Restriction.model_validate(restriction, from_attributes=True)
            for restriction in network.restrictions
        ),
        malformed_restrictions=network.malformed_restrictions,
        features=dict(network.features),
        origin=stored_origin(network.origin),
    )
    return text, arrays


def network_of(text: schema.Network, arrays: Arrays) -> StreetNetwork:
    """Rebuild a stored network. Raise ValueError or LookupError if its parts do not fit."""
    node_count, lat, lon = len(arrays["node_ids"]), arrays["lat"], arrays["lon"]
    _require(lat.shape == lon.shape == (node_count,))
    _require((np.abs(lat) <= 90).all() and (np.abs(lon) <= 180).all())
    _require(all(0 <= node < node_count for node in (*text.barriers, *text.features)))
    links = _links(text, arrays, _shapes(arrays, len(text.streets), node_count))
    ids, names, road_classes, one_way, minor = zip(*text.streets, strict=True)
    return StreetNetwork(
        name=text.name,
        node_ids=arrays["node_ids"],
        lat=lat,
        lon=lon,
        streets=Streets(ids, names, road_classes, np.array(one_way), np.array(minor), links),
        barriers=text.barriers,
        restrictions=_restrictions(text, links),
        malformed_restrictions=text.malformed_restrictions,
        heights=_heights(text, arrays),
        features=text.features,
        credit=text.credit,
        warnings=text.warnings,
        origin=origin_of(text.origin),
    )


def _shapes(arrays: Arrays, street_count: int, node_count: int) -> Shapes:
    nodes, offsets_m = arrays["nodes"], arrays["offsets_m"]
    starts = _starts(arrays["node_counts"], street_count, least=2, values=nodes)
    _require(nodes.dtype.kind == "i" and nodes.min() >= 0 and nodes.max() < node_count)
    _require(offsets_m.shape == nodes.shape and not offsets_m[starts[:-1]].any())
    shapes = Shapes(starts, nodes, offsets_m)
    _require(np.isfinite(offsets_m).all() and (np.diff(shapes.global_offsets_m) > 0).all())
    return shapes


def _links(text: schema.Network, arrays: Arrays, shapes: Shapes) -> Links:
    way, tag_set, first, last, aligned = arrays["links"].T
    starts = _starts(arrays["link_counts"], len(text.streets), least=1, values=way)
    bases = np.repeat(shapes.starts[:-1], np.diff(starts))
    _require(not first[starts[:-1]].any() and (first < last).all())
    _require(tag_set.min() >= 0 and tag_set.max() < len(text.tags) and all(map(is_road, text.tags)))
    links = links_between(
        shapes=shapes,
        tag_sets=TagSets(tuple(text.tags)),
        node_count=len(arrays["node_ids"]),
        firsts=bases + first,
        way=way,
        tag_set=tag_set,
        aligned=aligned.astype(bool),
    )
    _require(np.array_equal(links.span_m[:, 1], shapes.offsets_m[bases + last]))
    _require(np.array_equal(links.street_starts, starts))
    return links


def _restrictions(text: schema.Network, links: Links) -> tuple[TurnRestriction, ...]:
    restrictions = tuple(
        TurnRestriction(
            id=stored.id,
            only=stored.only,
            approach=tuple(map(Move._make, stored.approach)),
            exits=tuple(map(Move._make, stored.exits)),
        )
        for stored in text.restrictions
    )
    moves = Moves.of(
        move for restriction in restrictions for move in (*restriction.approach, *restriction.exits)
    )
    _require(all(restriction.approach for restriction in restrictions) and moves.length_m.all())
    _require(((moves.street >= 0) & (moves.street < len(text.streets))).all())
    for offset_m in (moves.from_m, moves.to_m):
        _require((links.nodes_at(moves.street, offset_m) != NO_NODE).all())
    return restrictions


def _heights(text: schema.Network, arrays: Arrays) -> Heights | None:
    if text.heights_source is None:
        return None
    offsets_m, heights_m = arrays["sample_offsets_m"], arrays["sample_heights_m"]
    _require(offsets_m.shape == heights_m.shape and np.isfinite(offsets_m).all())
    starts = _starts(arrays["sample_counts"], len(text.streets), least=0, values=offsets_m)
    return Heights(starts, offsets_m, heights_m, text.heights_source)


def _starts(counts: Ints, street_count: int, least: int, values: NDArray[Any]) -> Ints:
    _require(counts.shape == (street_count,) and counts.min() >= least)
    _require(values.shape == (counts.sum(),))
    return starts_of(counts)


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("the street network does not fit together")

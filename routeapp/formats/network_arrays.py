"""A street network as a few long arrays and a page of text, which is how a project stores it."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from routeapp.arrays import Ints
from routeapp.streets.network import (
    Heights,
    Link,
    Profile,
    Street,
    StreetNetwork,
    TurnRestriction,
    Way,
)
from routeapp.streets.tags import is_road

Arrays = Mapping[str, NDArray[Any]]


class NetworkText(BaseModel):
    name: str
    credit: str
    warnings: tuple[str, ...]
    heights_source: str | None
    streets: list[tuple[str, str, str, bool, bool, bool]]
    """Id, name, road class, one-way, minor, has waste."""
    tags: list[dict[str, str]]
    """Each distinct set once."""
    barriers: dict[int, dict[str, str]]
    restrictions: tuple[TurnRestriction, ...]
    malformed_restrictions: int


def flatten(network: StreetNetwork) -> tuple[NetworkText, Arrays]:
    streets = network.streets
    tag_sets: dict[tuple[tuple[str, str], ...], int] = {}
    links = [
        (
            *(link.way.id, tag_sets.setdefault(tuple(link.way.tags.items()), len(tag_sets))),
            *(link.first, link.last, link.aligned),
        )
        for street in streets
        for link in street.links
    ]
    arrays = {
        "node_ids": network.node_ids,
        "lat": network.lat,
        "lon": network.lon,
        "node_counts": np.array([len(street.nodes) for street in streets]),
        "nodes": np.concatenate([street.nodes for street in streets]),
        "offsets_m": np.concatenate([street.offsets_m for street in streets]),
        "link_counts": np.array([len(street.links) for street in streets]),
        "links": np.array(links, dtype=np.int64),
    }
    if network.heights:
        profiles, none = network.heights.profiles, np.zeros(0)
        arrays["sample_counts"] = np.array([len(p.offsets_m) if p else 0 for p in profiles])
        arrays["sample_offsets_m"] = np.concatenate([p.offsets_m if p else none for p in profiles])
        arrays["sample_heights_m"] = np.concatenate([p.heights_m if p else none for p in profiles])
    text = NetworkText.model_construct(
        name=network.name,
        credit=network.credit,
        warnings=network.warnings,
        heights_source=network.heights.source if network.heights else None,
        streets=[(s.id, s.name, s.road_class, s.one_way, s.minor, s.has_waste) for s in streets],
        tags=[dict(tags) for tags in tag_sets],
        barriers={node: dict(tags) for node, tags in network.barriers.items()},
        restrictions=network.restrictions,
        malformed_restrictions=network.malformed_restrictions,
    )
    return text, arrays


def rebuild(text: NetworkText, arrays: Arrays) -> StreetNetwork:
    """Raises ValueError or LookupError where the parts do not fit together."""
    node_count = len(arrays["node_ids"])
    lat, lon, nodes = arrays["lat"], arrays["lon"], arrays["nodes"]
    _require(lat.shape == lon.shape == (node_count,) and nodes.dtype.kind == "i")
    _require((np.abs(lat) <= 90).all() and (np.abs(lon) <= 180).all())
    _require(all(0 <= node < node_count for node in (nodes.min(), nodes.max(), *text.barriers)))
    _require(np.isfinite(arrays["offsets_m"]).all() and all(map(is_road, text.tags)))
    ways: dict[int, Way] = {}
    links = [
        Link(ways.setdefault(way, Way(way, text.tags[tags])), first, last, bool(aligned))
        for way, tags, first, last, aligned in arrays["links"].tolist()
    ]
    streets = tuple(
        Street(*words, shape, offsets_m, tuple(parts))
        for words, shape, offsets_m, parts in zip(
            text.streets,
            _split(nodes, arrays["node_counts"]),
            _split(arrays["offsets_m"], arrays["node_counts"]),
            _split(links, arrays["link_counts"]),
            strict=True,
        )
    )
    for street in streets:
        joints = [0, *(link.last for link in street.links)]
        _require(joints == [*(link.first for link in street.links), len(street.nodes) - 1])
        _require(len(joints) > 1 and joints == sorted(set(joints)))
    for restriction in text.restrictions:
        for move in (*restriction.approach, *restriction.exits):
            _require(max(move.enter, move.leave) < len(streets[move.street].nodes))
    heights = None
    if text.heights_source is not None:
        counts = arrays["sample_counts"]
        parts = (_split(arrays[f"sample_{name}_m"], counts) for name in ("offsets", "heights"))
        profiles = [Profile(*pair) if len(pair[0]) else None for pair in zip(*parts, strict=True)]
        _require(len(profiles) == len(streets))
        heights = Heights(tuple(profiles), text.heights_source)
    return StreetNetwork(
        *(text.name, arrays["node_ids"], lat, lon, streets, text.barriers, text.restrictions),
        *(text.malformed_restrictions, heights, text.credit, text.warnings),
    )


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("the street network does not fit together")


def _split(values: Sequence[Any] | NDArray[Any], counts: Ints) -> list[Any]:
    _require(counts.sum() == len(values))
    return [values[first:end] for first, end in pairwise([0, *counts.cumsum().tolist()])]

"""Cuts ways into raw links, which run from one side road, barrier or way end to the next."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.streets.access import is_public
from routeapp.streets.links import TagSets
from routeapp.streets.positions import reverse
from routeapp.streets.reading.collector import OsmData, end_to_end
from routeapp.streets.shapes import NO_NODE
from routeapp.streets.tags import Tags, direction, is_driveway


@dataclass(frozen=True, eq=False)
class RawLinks:
    """Links that are not yet part of a street, in the order of their ways' ids.

    As in `Links`, a directed link is twice the link's index, plus 1 for backward.
    """

    nodes: Ints
    """The nodes of all ways as they are drawn, end to end, as indices in the file's `Nodes`."""
    tag_sets: tuple[Tags, ...]
    entries: Ints
    """Two columns: where in `nodes` each link starts and ends. A one-way link runs forward."""
    way: Ints
    """The OSM id."""
    tag_set: Ints
    one_way: Bools
    minor: Bools
    driveway: Bools

    def entries_of(self, directed: Ints) -> tuple[Ints, Ints]:
        """Return where in `nodes` each of some directed links starts, and where it ends."""
        return self.entries.ravel()[directed], self.entries.ravel()[reverse(directed)]


def cut_into_raw_links(data: OsmData) -> RawLinks:
    """Cut all of a file's roads into links.

    A driveway does not cut the road that it joins. Where the file lacks a node, its way has a hole.
    """
    roads = [data.roads[key] for key in sorted(data.roads)]
    known: dict[tuple[tuple[str, str], ...], int] = {}
    tag_set = np.array([known.setdefault(tuple(way.tags.items()), len(known)) for way, _ in roads])
    tag_sets = tuple(map(dict, known))
    kinds, kind_of_set = TagSets(tag_sets).kinds
    kind = kind_of_set[tag_set]
    heading = np.array([direction(tags) for tags in kinds])[kind]
    minor = np.array([not is_public(tags) for tags in kinds])[kind]
    driveway = np.array([is_driveway(tags) for tags in kinds])[kind]

    ids, road = end_to_end([nodes for _, nodes in roads])
    is_new = np.append(True, (ids[1:] != ids[:-1]) | (road[1:] != road[:-1]))
    ids, road = ids[is_new], road[is_new]
    nodes = data.nodes.indices_of(ids)
    is_hop = (road[:-1] == road[1:]) & (nodes[:-1] != NO_NODE) & (nodes[1:] != NO_NODE)
    goes_on, arrives = np.append(is_hop, False), np.append(False, is_hop)

    is_used, on_driveway = goes_on | arrives, driveway[road]
    all_uses = np.bincount(nodes[is_used], minlength=len(data.nodes.ids))
    road_uses = np.bincount(nodes[is_used & ~on_driveway], minlength=len(data.nodes.ids))
    is_cut = np.where(on_driveway, all_uses[nodes], road_uses[nodes]) > 1
    is_cut |= np.isin(ids, list(data.barriers))
    firsts = np.flatnonzero(goes_on & (is_cut | ~arrives))
    lasts = np.flatnonzero(arrives & (is_cut | ~goes_on))

    owner, as_drawn = road[firsts], np.column_stack([firsts, lasts])
    return RawLinks(
        nodes=nodes,
        tag_sets=tag_sets,
        entries=np.where(heading[owner, None] < 0, as_drawn[:, ::-1], as_drawn),
        way=np.array([way.id for way, _ in roads])[owner],
        tag_set=tag_set[owner],
        one_way=heading[owner] != 0,
        minor=minor[owner],
        driveway=driveway[owner],
    )

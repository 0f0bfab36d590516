"""Folds the planner's turn edits into the map's restrictions. Turns are pairs of directed links."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from routeapp.errors import InputError
from routeapp.project.map_edits.mends import TurnEdit
from routeapp.streets.links import Links
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Move, reverse
from routeapp.streets.turn_restrictions import RestrictionPath, TurnRestriction, restriction_paths
from routeapp.words import tr

PLANNERS_BAN = 0
"""The id of a restriction that is the planner's, and in no map."""
JUNCTION_WITHIN_M = 25.0


class Turn(NamedTuple):
    """The directed links by which a truck reaches a junction and leaves it."""

    before: int
    after: int


def find_turn(network: StreetNetwork, edit: TurnEdit) -> Turn | None:
    """Find the turn that an edit means, if its streets meet that way near its junction."""
    links, index_of = network.streets.links, network.index_of
    if edit.from_street not in index_of or edit.to_street not in index_of:
        return None

    def directed(street_id: str, forward: bool) -> list[int]:
        return [2 * link + (not forward) for link in links.of(index_of[street_id])]

    tail = links.nodes.ravel()
    away_m = {
        Turn(before, after): edit.junction.distance_m(network.location(tail[after]))
        for before in directed(edit.from_street, edit.from_forward)
        for after in directed(edit.to_street, edit.to_forward)
        if tail[reverse(before)] == tail[after]
    }
    near = (turn for turn in away_m if away_m[turn] <= JUNCTION_WITHIN_M)
    return min(near, key=away_m.__getitem__, default=None)


def require_turn(network: StreetNetwork, edit: TurnEdit) -> Turn:
    if (turn := find_turn(network, edit)) is None:
        raise InputError(
            tr(
                "There is an edit for the turn from '{origin}' into '{target}' at {location}, "
                "but on this map they do not meet there in those directions.",
                origin=edit.from_street,
                target=edit.to_street,
                location=edit.junction,
            )
        )
    return turn


def edit_of_turn(network: StreetNetwork, turn: Turn, allowed: bool) -> TurnEdit:
    links, ids = network.streets.links, network.streets.ids
    return TurnEdit(
        junction=network.location(links.nodes.ravel()[turn.after]),
        from_street=ids[links.street[turn.before // 2]],
        from_forward=turn.before % 2 == 0,
        to_street=ids[links.street[turn.after // 2]],
        to_forward=turn.after % 2 == 0,
        allowed=allowed,
    )


def restrictions_with(
    network: StreetNetwork, edits: Sequence[TurnEdit]
) -> tuple[TurnRestriction, ...]:
    """Return the map's restrictions as the edits change them. A turn's last edit counts."""
    links = network.streets.links
    verdicts = {require_turn(network, edit): edit.allowed for edit in edits}
    allowed = {turn for turn, verdict in verdicts.items() if verdict}
    lifted: dict[TurnRestriction, list[TurnRestriction]] = {}
    for spelled in _concerning(links, network.restrictions, {turn.before for turn in allowed}):
        bans = list(_as_bans(links, spelled))
        left = [
            (way, {out for out in exits if (way[-1], out) not in allowed}) for way, exits in bans
        ]
        if left != bans:
            lifted[spelled.restriction] = [
                _ban(links, spelled.restriction.id, way, exits) for way, exits in left if exits
            ]
    return (
        *(part for mapped in network.restrictions for part in lifted.get(mapped, [mapped])),
        *(
            _ban(links, PLANNERS_BAN, (turn.before,), {turn.after})
            for turn, verdict in verdicts.items()
            if not verdict
        ),
    )


def banned_after(links: Links, restrictions: Sequence[TurnRestriction], before: int) -> set[int]:
    """Return the directed links that may not follow `before`, always or after some approach."""
    return {turn.after for turn in banned_turns(links, restrictions, {before})}


def banned_turns(
    links: Links, restrictions: Sequence[TurnRestriction], befores: set[int]
) -> set[Turn]:
    """Return the turns out of these directed links that are banned after any approach."""
    return {
        Turn(way[-1], after)
        for spelled in _concerning(links, restrictions, befores)
        for way, exits in _as_bans(links, spelled)
        if way[-1] in befores
        for after in exits
    }


def links_after(links: Links, before: int) -> list[int]:
    """Return the directed links that start where `before` ends, legal or not, its reverse too."""
    tail = links.nodes.ravel()
    found: list[int] = np.flatnonzero(tail == tail[reverse(before)]).tolist()
    return found


def _concerning(
    links: Links, restrictions: Sequence[TurnRestriction], directed: set[int]
) -> Iterator[RestrictionPath]:
    """Spell out the restrictions whose approach has the street of one of these directed links."""
    streets = {int(links.street[link // 2]) for link in directed}
    near = [
        restriction
        for restriction in restrictions
        if any(move.street in streets for move in restriction.approach)
    ]
    return restriction_paths(near, links.along)


def _as_bans(links: Links, spelled: RestrictionPath) -> Iterator[tuple[tuple[int, ...], set[int]]]:
    """Yield each approach with its banned exits. An `only` bans all other turns along its way."""
    restriction, approach, exits = spelled
    if not restriction.only:
        yield approach, exits
        return
    for count in range(1, len(approach) + 1):
        prescribed = {approach[count]} if count < len(approach) else exits
        yield approach[:count], set(links_after(links, approach[count - 1])) - prescribed


def _ban(links: Links, number: int, approach: tuple[int, ...], exits: set[int]) -> TurnRestriction:
    def moves(directed: Sequence[int]) -> tuple[Move, ...]:
        return tuple(links.directed.take(np.array(directed)).each())

    return TurnRestriction(number, only=False, approach=moves(approach), exits=moves(sorted(exits)))

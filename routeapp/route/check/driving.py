"""Checks that each truck's way joins up, and obeys one-ways, access, barriers and turn rules."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from routeapp.arrays import Ints
from routeapp.project.map_edits.turn_edits import PLANNERS_BAN
from routeapp.project.notices import Notice, ViolationKind
from routeapp.route.check.checked_map import CheckedMap
from routeapp.route.check.naming import street_with_id
from routeapp.route.route import Route
from routeapp.streets.positions import Position, reverse
from routeapp.streets.turn_restrictions import RestrictionPath, TurnRestriction
from routeapp.words import Message


def driving_violations(
    checked: CheckedMap, route: Route, first: int, last: int
) -> Iterator[Notice]:
    """Check one round, which has the route's steps from `first` up to `last`."""
    if first == last:
        return
    driven, _ = checked.links.along(route.moves.take(np.arange(first, last)))
    yield from _ends(checked, route, first, last)
    yield from _roads_and_turns(checked, driven)
    for link, restriction in _broken(checked.restrictions, driven):
        at_its_end = partial(_violation, checked, reverse(link), "banned-turn")
        if restriction.id == PLANNERS_BAN:
            yield at_its_end("breaks-own-turn-ban")
        else:
            yield at_its_end("breaks-turn-restriction", restriction=restriction.id)
    for link, _ in _broken(checked.median_turns, driven):
        yield _violation(checked, reverse(link), "u-turn", "turns-round-median")


def _violation(
    checked: CheckedMap, directed: int, kind: ViolationKind, code: str, **arguments: int
) -> Notice:
    """Return a violation that is committed on entering a directed link, and names its street."""
    network, moves = checked.project.network, checked.links.directed
    street = network.streets[int(moves.street[directed])]
    return Notice(
        kind=kind,
        message=Message(code, street=street_with_id(street), **arguments),
        streets=(street.index,),
        location=network.locate(Position(street.index, float(moves.from_m[directed]))),
    )


def _ends(checked: CheckedMap, route: Route, first: int, last: int) -> Iterator[Notice]:
    """Check that a round starts and ends at the depot."""
    network = checked.project.network
    start, end = route.steps[first].move.start, route.steps[last - 1].move.end
    if not network.streets.coincide(start, route.depot):
        message = Message("jumps-from-depot", street=network.streets[start.street].label)
        yield Notice("jump", message, location=network.locate(start))
    if not network.streets.coincide(end, route.depot):
        yield Notice("not-home", Message("ends-away-from-depot"), location=network.locate(end))


def _roads_and_turns(checked: CheckedMap, driven: Ints) -> Iterator[Notice]:
    """Check that some directed links join up, may be driven, and turn round only where allowed."""
    before, after = driven[:-1], driven[1:]
    joins = checked.head_node[before] == checked.tail_node[after]
    for link in after[~joins]:
        yield _violation(checked, link, "jump", "jumps-on-to-street")
    for closed, code in (
        (~checked.may_drive, "drives-closed-road"),
        (checked.only_if_needed, "short-cut-with-hours"),
    ):
        links = driven[closed[driven]]
        _, first_on_its_street = np.unique(checked.links.directed.street[links], return_index=True)
        for link in links[np.sort(first_on_its_street)]:
            yield _violation(checked, link, "closed-road", code)
    for link in after[joins & checked.passes_a_barrier(before, after)]:
        yield _violation(checked, link, "barrier", "passes-barrier")
    turning = before[joins & checked.turns_round(before, after)]
    for where, code in checked.turning.objections:
        for link in turning[where[turning]]:
            yield _violation(checked, reverse(link), "u-turn", code)


def _broken(
    restrictions: list[RestrictionPath], driven: Ints
) -> Iterator[tuple[int, TurnRestriction]]:
    """Yield each restriction that the driven links break, after the link on which it begins."""
    starting = defaultdict(list)
    for path in restrictions:
        starting[path.approach[0]].append(path)
    for index in np.flatnonzero(np.isin(driven, list(starting))).tolist():
        link = int(driven[index])
        for restriction, approach, exits in starting[link]:
            end = index + len(approach)
            made, way_out = driven[index:end].tolist(), driven[end : end + 1].tolist()
            follows = tuple(made) == approach[: len(made)]
            takes_exit = not exits.isdisjoint(way_out)
            strays = not follows or (way_out and not takes_exit)
            if strays if restriction.only else follows and takes_exit:
                yield link, restriction

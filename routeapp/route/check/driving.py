"""Checks that each truck's way joins up, and obeys one-ways, access, barriers and turn rules."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from routeapp.arrays import Ints
from routeapp.project.map_edits.turn_edits import PLANNERS_BAN
from routeapp.project.notices import Notice
from routeapp.route.check.ground import CheckedMap
from routeapp.route.route import Route
from routeapp.streets.turn_restrictions import SpelledOut, TurnRestriction


def driving_violations(ground: CheckedMap, route: Route, first: int, last: int) -> Iterator[Notice]:
    """Of one round, which has the steps from `first` up to `last`."""
    if first == last:
        return
    driven, _ = ground.links.along(route.moves.take(np.arange(first, last)))
    yield from _ends(ground, route, first, last)
    yield from _roads_and_turns(ground, driven)
    for link, restriction in _broken(ground.restrictions, driven):
        is_own = restriction.id == PLANNERS_BAN
        ban = "a turn ban of your own" if is_own else f"turn restriction {restriction.id}"
        yield ground.violation("banned-turn", f"The route breaks {ban}, from {{}}.", link ^ 1)
    for link, _ in _broken(ground.median_turns, driven):
        yield ground.violation("u-turn", "The route turns round the median of {}.", link ^ 1)


def _ends(ground: CheckedMap, route: Route, first: int, last: int) -> Iterator[Notice]:
    network = ground.project.network
    start, end = route.steps[first].move.start, route.steps[last - 1].move.end
    if not network.streets.coincide(start, route.depot):
        text = f"The route jumps from the depot on to {network.streets[start.street].label}."
        yield Notice("jump", text, location=network.locate(start))
    if not network.streets.coincide(end, route.depot):
        text = "The route does not end at the depot."
        yield Notice("not-home", text, location=network.locate(end))


def _roads_and_turns(ground: CheckedMap, driven: Ints) -> Iterator[Notice]:
    before, after = driven[:-1], driven[1:]
    joins = ground.head_node[before] == ground.tail_node[after]
    for link in after[~joins]:
        yield ground.violation("jump", "The route jumps on to {}.", link)
    for closed, text in (
        (~ground.may_drive, "The route drives {} where or how it may not."),
        (ground.only_if_needed, "The route takes {} as a short cut, though it has hours."),
    ):
        links = driven[closed[driven]]
        _, first_on_its_street = np.unique(ground.links.directed.street[links], return_index=True)
        for link in links[np.sort(first_on_its_street)]:
            yield ground.violation("closed-road", text, link)
    for link in after[joins & ground.passes_a_barrier(before, after)]:
        yield ground.violation("barrier", "The route passes a barrier on {}.", link)
    turning = before[joins & ground.turns_round(before, after)]
    for where, why in ground.turning.objections:
        for link in turning[where[turning]]:
            yield ground.violation("u-turn", f"The route turns round on {{}}, {why}.", link ^ 1)


def _broken(restrictions: list[SpelledOut], driven: Ints) -> Iterator[tuple[int, TurnRestriction]]:
    """Each with the link on which it begins."""
    starting = defaultdict(list)
    for each in restrictions:
        starting[each.approach[0]].append(each)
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

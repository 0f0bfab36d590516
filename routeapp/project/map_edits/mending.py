"""Puts a project's map right: each function returns the project with one more mend."""

from collections.abc import Iterable
from dataclasses import replace

from routeapp.project.map_edits.mends import Mend, TurnEdit, TurningMark, distinct_misfits
from routeapp.project.map_edits.moved_locks import moved_locks
from routeapp.project.map_edits.turn_edits import banned_after, find_turn, require_turn
from routeapp.project.project import UNEDITED, Project
from routeapp.streets.drawn_roads import DrawnRoad, add_road, remove_road
from routeapp.streets.geo import LatLon
from routeapp.streets.matching import Match
from routeapp.streets.table import Street

_SAME_PLACE_M = 10.0


def apply_mend(project: Project, mend: Mend) -> Project:
    """Make the change that a cut-off group offers. The streets' other edits stay."""
    for street_id in dict.fromkeys((*mend.opened, *mend.reopened, *mend.two_way)):
        edit = project.edits.get(street_id, UNEDITED)
        if street_id in mend.opened:
            edit = replace(edit, opened=True)
        if street_id in mend.reopened:
            edit = replace(
                edit,
                forward=replace(edit.forward, closed=False),
                backward=replace(edit.backward, closed=False),
            )
        if street_id in mend.two_way:
            edit = replace(edit, traffic="both-ways")
        project = project.with_edits({street_id: edit})
    if mend.turn_edit:
        project = edit_turn(project, mend.turn_edit)
    if mend.turning_mark:
        project = mark_turning(project, mend.turning_mark)
    if mend.road:
        project = replace(project, network=add_road(project.network, mend.road))
    return project


def edit_turn(project: Project, edit: TurnEdit) -> Project:
    """Ban or allow a turn, in place of any earlier edit of it.

    To allow a turn that the map allows leaves no edit.
    """
    network = project.network
    turn = require_turn(network, edit)
    others = tuple(other for other in project.turn_edits if find_turn(network, other) != turn)
    banned = turn.after in banned_after(network.streets.links, network.restrictions, turn.before)
    if edit.allowed and not banned:
        return replace(project, turn_edits=others)
    return replace(project, turn_edits=(*others, edit))


def mark_turning(project: Project, mark: TurningMark) -> Project:
    """Say whether a truck can turn round at a place, in place of what was said of it before."""
    others = (
        other
        for other in project.turning_marks
        if other.location.distance_m(mark.location) > _SAME_PLACE_M
    )
    return replace(project, turning_marks=(*others, mark))


def draw_road(project: Project, points: Iterable[LatLon], name: str = "") -> Project:
    """Add a two-way road that the map lacks, as the last of the network's streets."""
    return replace(project, network=add_road(project.network, DrawnRoad(tuple(points), name)))


def erase_road(project: Project, street_id: str) -> Project:
    """Remove a drawn road, its edit, and the edits of turns into and out of it.

    A locked round that collected there is listed among the project's `misfits`.
    """
    network = remove_road(project.network, street_id)

    def matches(old: Street) -> list[Match]:
        index = network.index_of.get(old.id)
        return [] if index is None else [Match(index, same_direction=True, shared_m=old.length_m)]

    locks, misfits = moved_locks(project, network, matches, cause="erased-road")
    return replace(
        project,
        network=network,
        locks=locks,
        misfits=distinct_misfits((*project.misfits, *misfits)),
        edits={key: edit for key, edit in project.edits.items() if key != street_id},
        turn_edits=tuple(
            edit
            for edit in project.turn_edits
            if street_id not in (edit.from_street, edit.to_street)
        ),
    )

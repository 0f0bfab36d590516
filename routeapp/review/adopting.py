"""A project from a trace, for a town that has no list: it collects what the trace collected."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, either_way, sums
from routeapp.demand.streets import collected_unless_edited
from routeapp.errors import InputError
from routeapp.project.project import Project
from routeapp.project.settings.general import Collect
from routeapp.review.drive import Drive
from routeapp.review.pace import BREAK_S, slow_moves_of
from routeapp.review.reviewing import Review
from routeapp.review.suggestions import collects_at_the_kerb
from routeapp.words import Message, in_words, tr

_LEAST_DWELL_S = 15.0
_SHORT_M = 40.0
"""The speed along a shorter street cannot be told."""


class Adopted(NamedTuple):
    project: Project
    message: Message
    """What was taken for collecting, and why."""

    @property
    def text(self) -> str:
        """Word `message` in the current language."""
        return in_words(self.message)


def adopted(review: Review) -> Adopted:
    """Make a project that collects what a review's traces collected, and nothing else.

    Those streets get rules of their own; roads with no houses get none.
    Times tell collecting from driving through. A project that has no depot gets the traces'.
    """
    project, streets = review.project, review.project.network.streets
    if len(project.points):
        raise InputError(tr("This project collects a list of points. Remove that first."))
    drives = [drive for day in review.days for drive in day.passes.drives]
    is_timed = all(drive.trace.has_times for drive in drives)
    lived_along = collected_unless_edited(project)
    at_corners = _at_corners(review) & lived_along if is_timed else np.zeros(len(streets), bool)
    rules: dict[int, Collect]
    if (
        at_corners.any()
        and project.settings.collect == "corner"
        and not collects_at_the_kerb(review)
    ):
        rules = dict.fromkeys(np.flatnonzero(at_corners).tolist(), "corner")
        code = "adopted-corners"
    else:
        each_way = _along(review, drives, only_slowly=is_timed) & lived_along[:, None]
        # Every dead end is driven both ways, and so is many a street in passing.
        both = (
            each_way[:, 0] & each_way[:, 1] & (is_timed or project.settings.collect == "both-sides")
        )
        rules = {
            street: "both-sides" if both[street] else "kerbside"
            for street in np.flatnonzero(either_way(each_way)).tolist()
        }
        code = "adopted-slow-streets" if is_timed else "adopted-driven-streets"
    if not rules:
        raise InputError(
            tr(
                "The traces neither crawl along any street with houses nor stand at its corners, "
                "so they seem to collect nothing."
            )
        )
    edits = {key: replace(edit, collect=None) for key, edit in project.edits.items()}
    for street, rule in rules.items():
        edits[streets.ids[street]] = replace(project.edit_of(street), collect=rule)
    settings = replace(project.settings, collect="none")
    return Adopted(
        project=replace(project, settings=settings, depot=review.depot).with_edits(edits),
        message=Message(code, count=len(rules)),
    )


def _at_corners(review: Review) -> Bools:
    """Tell for each street whether a truck stood at an end of it."""
    nodes = [
        day.passes.end_node[(day.passes.dwell_s >= _LEAST_DWELL_S) & (day.passes.dwell_s < BREAK_S)]
        for day in review.days
    ]
    at_an_end: Bools = np.isin(review.project.network.streets.shapes.ends, np.concatenate(nodes))
    return either_way(at_an_end)


def _along(review: Review, drives: list[Drive], only_slowly: bool) -> Bools:
    """Tell in a row for each street whether half of it was driven forward, and backward."""
    length_m = review.project.network.streets.shapes.length_m
    driven_m = np.zeros(2 * len(length_m))
    for drive in drives:
        moves = drive.moves.take(_collecting(drive)) if only_slowly else drive.moves
        driven_m += sums(2 * moves.street + ~moves.forward, moves.length_m, len(driven_m))
    along: Bools = driven_m.reshape(-1, 2) >= length_m[:, None] / 2
    return along


def _collecting(drive: Drive) -> Bools:
    """Mark the slow moves, and the short ones between two such."""
    slow = np.isin(np.arange(len(drive.segment)), slow_moves_of(drive).move)
    between = np.roll(slow, 1) & np.roll(slow, -1)
    collecting: Bools = slow | (between & (drive.moves.length_m < _SHORT_M))
    return collecting

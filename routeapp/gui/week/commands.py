"""Assign work to a truck or a day, lock rounds, and set the days of zones and the tips' terms."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from routeapp.demand import assignments
from routeapp.errors import InputError
from routeapp.gui.state.command import Command
from routeapp.project.calendar.descriptions import days_in_words
from routeapp.project.calendar.weekdays import parse_days
from routeapp.project.project import Project
from routeapp.project.week import DayZone, RoundKey, TipTerms, with_zone_days
from routeapp.route.kept_rounds import kept_round
from routeapp.route.route import Route
from routeapp.words import tr


def assign(
    streets: Collection[int], points: Collection[int], truck: int | None, day: str | None
) -> Command:
    """Assign streets and points to a truck, a day or both; with neither, set them free.

    `day` is in its stored form. Each keeps its own days if `day` is None, or is one of them.
    """

    def apply(project: Project) -> Project:
        by_day: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for street in streets:
            by_day[_new_day(project.edit_of(street).day, day)][0].append(street)
        for point in points:
            by_day[_new_day(project.points.day[point], day)][1].append(point)
        for text, given in by_day.items():
            project = assignments.give(project, *given, truck=truck, day=text)
        return project

    return Command(assignment_text(truck, day), apply)


def assignment_text(truck: int | None, day: str | None) -> str:
    """Word the command that assigns the selection to a truck and to a day in its stored form."""
    days = days_in_words(parse_days(day)) if day else None
    if truck and days:
        return tr("Give the selection to truck {truck} on {day}", truck=truck, day=days)
    if truck:
        return tr("Give the selection to truck {truck}", truck=truck)
    if days:
        return tr("Give the selection to {day}", day=days)
    return tr("Set the selection free")


def _new_day(own: str, given: str | None) -> str:
    """Return the days to store: the `given` ones, unless they are None or among its `own`."""
    try:
        own_days, given_days = parse_days(own), parse_days(given or "")
    except InputError:
        return given or ""
    is_among = given and given_days.weekdays < own_days.weekdays
    if given is None or (is_among and given_days.week == own_days.week):
        return own
    return given


def lock(part: Route) -> Command:
    """Lock a round, which is one of a route's `by_truck`."""
    return Command(tr("Lock a round"), lambda project: assignments.lock(project, kept_round(part)))


def unlock(round_key: RoundKey) -> Command:
    return Command(tr("Unlock a round"), lambda project: assignments.unlock(project, round_key))


def unlock_all() -> Command:
    return Command(tr("Unlock all rounds"), lambda project: replace(project, locks=()))


def set_day_zones(zones: tuple[DayZone, ...]) -> Command:
    """Replace the zones, and lengthen the week to hold the days that they name."""

    def apply(project: Project) -> Project:
        fleet = with_zone_days(zones, project.settings.fleet)
        settings = replace(project.settings, fleet=fleet)
        return replace(project, day_zones=zones, settings=settings)

    return Command(tr("Take days from zones") if zones else tr("Remove the zones of days"), apply)


def set_tip_terms(tip_terms: Collection[TipTerms]) -> Command:
    """Replace the tips' terms. Drop those that restrict nothing, or whose tip is gone."""

    def apply(project: Project) -> Project:
        binding = (terms for terms in tip_terms if terms.hours or terms.fractions)
        kept = tuple(terms for terms in binding if terms.location in project.tips)
        return replace(project, tip_terms=kept)

    return Command(tr("Change the tips' terms"), apply)

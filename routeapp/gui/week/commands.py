"""Give work to a truck or a day, lock rounds, and set the days of zones and the terms of tips."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from routeapp.demand import assignments
from routeapp.errors import InputError
from routeapp.gui.state.command import Command
from routeapp.project.calendar.weekdays import parse_days
from routeapp.project.project import Project
from routeapp.project.week import DayZone, RoundKey, TipTerms, working_on_the_days_of
from routeapp.route.kept_rounds import kept_round
from routeapp.route.route import Route


def give(
    streets: Collection[int], points: Collection[int], truck: int | None, day: str | None
) -> Command:
    """Give them to a truck, a day or both; with neither, set them free.

    Each keeps its own days if `day` is None, or is one of them.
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

    to = " on ".join(filter(None, [f"truck {truck}" if truck else "", day]))
    return Command(f"Give the selection to {to}" if to else "Set the selection free", apply)


def _new_day(own: str, given: str | None) -> str:
    try:
        own_days, given_days = parse_days(own), parse_days(given or "")
    except InputError:
        return given or ""
    is_among = given and given_days.weekdays < own_days.weekdays
    if given is None or (is_among and given_days.week == own_days.week):
        return own
    return given


def lock(part: Route) -> Command:
    """`part` is one of a route's `by_truck`."""
    return Command("Lock a round", lambda project: assignments.lock(project, kept_round(part)))


def unlock(round_key: RoundKey) -> Command:
    return Command("Unlock a round", lambda project: assignments.unlock(project, round_key))


def unlock_all() -> Command:
    return Command("Unlock all rounds", lambda project: replace(project, locks=()))


def set_day_zones(zones: tuple[DayZone, ...]) -> Command:
    """Lengthen the week to hold the days that the zones name."""

    def apply(project: Project) -> Project:
        fleet = working_on_the_days_of(zones, project.settings.fleet)
        settings = replace(project.settings, fleet=fleet)
        return replace(project, day_zones=zones, settings=settings)

    return Command("Take days from zones" if zones else "Remove the zones of days", apply)


def set_tip_terms(terms: Collection[TipTerms]) -> Command:
    """Those that restrict nothing are not kept, nor those of a tip that is gone."""

    def apply(project: Project) -> Project:
        binding = (each for each in terms if each.hours or each.fractions)
        kept = tuple(each for each in binding if each.location in project.tips)
        return replace(project, tip_terms=kept)

    return Command("Change the tips' terms", apply)

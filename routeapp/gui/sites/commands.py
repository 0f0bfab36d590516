"""Add and remove pins: the stops that the route must pass, and the tips."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, TypeAlias

from routeapp.gui.state.command import Command
from routeapp.project.project import Project
from routeapp.streets.geo import LatLon

Pins: TypeAlias = Literal["pinned_stops", "tips"]
"""A field of `Project`."""
NOUNS = {"pinned_stops": "stop", "tips": "tip"}


def pin(pins: Pins, location: LatLon) -> Command:
    def change(old: tuple[LatLon, ...]) -> tuple[LatLon, ...]:
        return old if location in old else (*old, location)

    return _changing(f"Pin a {NOUNS[pins]}", pins, change)


def unpin(pins: Pins, location: LatLon) -> Command:
    def change(old: tuple[LatLon, ...]) -> tuple[LatLon, ...]:
        return tuple(each for each in old if each != location)

    return _changing(f"Unpin a {NOUNS[pins]}", pins, change)


def move_pin(pins: Pins, location: LatLon, to: LatLon) -> Command:
    """A tip takes its terms along. No pin is put on top of another."""

    def apply(project: Project) -> Project:
        old: tuple[LatLon, ...] = getattr(project, pins)
        if to in old:
            return project
        new = tuple(to if each == location else each for each in old)
        if pins == "pinned_stops":
            return replace(project, pinned_stops=new)
        terms = tuple(
            replace(each, location=to) if each.location == location else each
            for each in project.tip_terms
        )
        return replace(project, tips=new, tip_terms=terms)

    return Command(f"Move a {NOUNS[pins]}", apply)


def unpin_all(pins: Pins) -> Command:
    return _changing(f"Unpin all {NOUNS[pins]}s", pins, lambda _: ())


def _changing(
    text: str, pins: Pins, change: Callable[[tuple[LatLon, ...]], tuple[LatLon, ...]]
) -> Command:
    def apply(project: Project) -> Project:
        if pins == "tips":
            tips = change(project.tips)
            terms = tuple(each for each in project.tip_terms if each.location in tips)
            return replace(project, tips=tips, tip_terms=terms)
        return replace(project, pinned_stops=change(project.pinned_stops))

    return Command(text, apply)

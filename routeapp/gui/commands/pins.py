"""Add and remove pins: the stops that the route must pass, and the tips."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, TypeAlias

from routeapp.gui.commands.command import Command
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


def unpin_all(pins: Pins) -> Command:
    return _changing(f"Unpin all {NOUNS[pins]}s", pins, lambda _: ())


def _changing(
    text: str, pins: Pins, change: Callable[[tuple[LatLon, ...]], tuple[LatLon, ...]]
) -> Command:
    def apply(project: Project) -> Project:
        if pins == "tips":
            return replace(project, tips=change(project.tips))
        return replace(project, pinned_stops=change(project.pinned_stops))

    return Command(text, apply)

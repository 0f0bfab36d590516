"""Add and remove pins: the stops that the route must pass, and the tips."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, TypeAlias

from routeapp.gui.state.command import Command
from routeapp.project.project import Project
from routeapp.streets.geo import LatLon
from routeapp.words import tr, translatable

Pins: TypeAlias = Literal["pinned_stops", "tips"]
"""A field of `Project`."""
_PIN = {"pinned_stops": translatable("Pin a stop"), "tips": translatable("Pin a tip")}
_UNPIN = {"pinned_stops": translatable("Unpin a stop"), "tips": translatable("Unpin a tip")}
_MOVE = {"pinned_stops": translatable("Move a stop"), "tips": translatable("Move a tip")}
_UNPIN_ALL = {
    "pinned_stops": translatable("Unpin all stops"),
    "tips": translatable("Unpin all tips"),
}


def pin(pins: Pins, location: LatLon) -> Command:
    def change(old: tuple[LatLon, ...]) -> tuple[LatLon, ...]:
        return old if location in old else (*old, location)

    return _changing(tr(_PIN[pins]), pins, change)


def unpin(pins: Pins, location: LatLon) -> Command:
    def change(old: tuple[LatLon, ...]) -> tuple[LatLon, ...]:
        return tuple(other for other in old if other != location)

    return _changing(tr(_UNPIN[pins]), pins, change)


def move_pin(pins: Pins, location: LatLon, to: LatLon) -> Command:
    """Move a pin, unless another is there already. A tip keeps its hours and fractions."""

    def apply(project: Project) -> Project:
        old: tuple[LatLon, ...] = getattr(project, pins)
        if to in old:
            return project
        new = tuple(to if other == location else other for other in old)
        if pins == "pinned_stops":
            return replace(project, pinned_stops=new)
        tip_terms = tuple(
            replace(terms, location=to) if terms.location == location else terms
            for terms in project.tip_terms
        )
        return replace(project, tips=new, tip_terms=tip_terms)

    return Command(tr(_MOVE[pins]), apply)


def unpin_all(pins: Pins) -> Command:
    return _changing(tr(_UNPIN_ALL[pins]), pins, lambda _: ())


def _changing(
    text: str, pins: Pins, change: Callable[[tuple[LatLon, ...]], tuple[LatLon, ...]]
) -> Command:
    """Return a command that changes the pins. A tip that goes takes its terms with it."""

    def apply(project: Project) -> Project:
        if pins == "tips":
            tips = change(project.tips)
            kept = tuple(terms for terms in project.tip_terms if terms.location in tips)
            return replace(project, tips=tips, tip_terms=kept)
        return replace(project, pinned_stops=change(project.pinned_stops))

    return Command(text, apply)

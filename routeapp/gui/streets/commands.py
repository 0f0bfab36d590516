"""Change the costs and rules of streets."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from routeapp.gui.state.command import Command
from routeapp.project.project import UNEDITED, Project, StreetEdit
from routeapp.words import tr

BOTH_WAYS = ("forward", "backward")


def edit_directions(
    text: str, streets: frozenset[int], directions: tuple[str, ...], **values: Any
) -> Command:
    """Make the command that sets fields of `DirectionEdit` in the named directions."""

    def change(edit: StreetEdit) -> StreetEdit:
        return replace(edit, **{way: replace(getattr(edit, way), **values) for way in directions})

    # To close streets and to reopen them are two steps, though they set the same field.
    subject = (tuple(values), values.get("closed"), streets, directions)
    return Command(text, _for_each(streets, change), subject)


def edit_streets(text: str, streets: frozenset[int], **values: Any) -> Command:
    """Make the command that sets fields of `StreetEdit`."""
    return Command(text, _for_each(streets, lambda edit: replace(edit, **values)))


def reset_streets(streets: frozenset[int]) -> Command:
    return Command(tr("Reset streets"), _for_each(streets, lambda _: UNEDITED))


def import_edits(edits: Mapping[str, StreetEdit]) -> Command:
    return Command(tr("Import the street table"), lambda project: project.with_edits(edits))


def _for_each(
    streets: frozenset[int], change: Callable[[StreetEdit], StreetEdit]
) -> Callable[[Project], Project]:
    def apply(project: Project) -> Project:
        # Thousands of selected streets hold only a few different edits.
        changed = cache(change)
        ids = project.network.streets.ids
        return project.with_edits(
            {ids[street]: changed(project.edit_of(street)) for street in streets}
        )

    return apply

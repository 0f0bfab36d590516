"""Put the map's turns right, and make the mend that a cut-off group offers."""

from dataclasses import replace
from functools import partial

from routeapp.gui.state.command import Command
from routeapp.project.map_edits import mending
from routeapp.project.map_edits.mends import Mend, TurnEdit, TurningMark
from routeapp.project.project import Project


def edit_turn(edit: TurnEdit) -> Command:
    text = "Allow a turn" if edit.allowed else "Ban a turn"
    return Command(text, partial(mending.edit_turn, edit=edit))


def mark_turning(mark: TurningMark) -> Command:
    text = "Mark a turning place" if mark.can_turn else "Mark a place as too narrow to turn"
    return Command(text, partial(mending.mark_turning, mark=mark))


def remove_mark(mark: TurningMark) -> Command:
    def apply(project: Project) -> Project:
        others = tuple(each for each in project.turning_marks if each != mark)
        return replace(project, turning_marks=others)

    return Command("Remove a turning mark", apply)


def apply_mend(mend: Mend) -> Command:
    """One that draws a road changes the streets, and so is for `Rebuilder`."""
    return Command(mend.text, partial(mending.apply_mend, mend=mend))


def erase_road(street_id: str) -> Command:
    """For `Rebuilder`."""
    return Command("Delete a drawn road", partial(mending.erase_road, street_id=street_id))


def dismiss_misfits() -> Command:
    return Command("Dismiss what no longer fits", lambda project: replace(project, misfits=()))

"""Put the map's turns right, and make the mend that a cut-off group offers."""

from dataclasses import replace
from functools import partial

from routeapp.gui.state.command import Command
from routeapp.project.map_edits import mending
from routeapp.project.map_edits.mends import Mend, TurnEdit, TurningMark
from routeapp.project.project import Project
from routeapp.words import in_words, tr


def edit_turn(edit: TurnEdit) -> Command:
    text = tr("Allow a turn") if edit.allowed else tr("Ban a turn")
    return Command(text, partial(mending.edit_turn, edit=edit))


def mark_turning(mark: TurningMark) -> Command:
    text = tr("Mark a turning place") if mark.can_turn else tr("Mark a place as too narrow to turn")
    return Command(text, partial(mending.mark_turning, mark=mark))


def remove_mark(mark: TurningMark) -> Command:
    def apply(project: Project) -> Project:
        others = tuple(other for other in project.turning_marks if other != mark)
        return replace(project, turning_marks=others)

    return Command(tr("Remove a turning mark"), apply)


def apply_mend(mend: Mend) -> Command:
    """Make the command for a mend. One that draws a road must go through `Rebuilder`."""
    return Command(in_words(mend.text), partial(mending.apply_mend, mend=mend))


def erase_road(street_id: str) -> Command:
    """Make the command that erases a road. It changes the streets, so give it to `Rebuilder`."""
    return Command(tr("Delete a drawn road"), partial(mending.erase_road, street_id=street_id))


def dismiss_misfits() -> Command:
    return Command(tr("Dismiss what no longer fits"), lambda project: replace(project, misfits=()))

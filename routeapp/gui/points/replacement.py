"""What a new list would do to the project's own points, to be told before they are replaced."""

from dataclasses import dataclass, replace

import numpy as np

from routeapp.gui.state.command import Command
from routeapp.project.new_list import NewList, with_new_list
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.project.same_points import GONE, same_points
from routeapp.streets.surroundings.model import Surroundings
from routeapp.words import in_words, tr, tr_plural


@dataclass(frozen=True, eq=False)
class Replacement:
    before: Project
    new_list: NewList
    same: int
    """How many of the project's points are in the new list, by their id or their place."""

    @classmethod
    def of(cls, project: Project, points: Points) -> "Replacement":
        """Work it out, on a worker."""
        same = np.count_nonzero(same_points(project.points, points) != GONE)
        return cls(project, with_new_list(project, points), int(same))

    @property
    def points(self) -> Points:
        return self.new_list.project.points

    @property
    def is_an_update(self) -> bool:
        """Tell whether most of the list is in the project already, and adding would double it."""
        return 2 * self.same > len(self.points)

    def holds_for(self, project: Project) -> bool:
        """Tell whether all that it was worked out from is still as it was."""
        names = ("points", "locks", "today")
        return all(getattr(self.before, name) is getattr(project, name) for name in names)

    def command(self, text: str, surroundings: Surroundings) -> Command:
        """Make the one command that takes the points, and the locks and baseline that follow."""
        after = self.new_list.project

        def apply(project: Project) -> Project:
            project = replace(project, locks=after.locks, today=after.today)
            return replace(project, points=after.points, surroundings=surroundings)

        return Command(text, apply)

    def kept_lines(self) -> list[str]:
        after = self.new_list.project
        lines = [
            tr(
                "Points that stay: {same:,}. That go: {gone:,}. New: {new:,}.",
                same=self.same,
                gone=len(self.before.points) - self.same,
                new=len(after.points) - self.same,
            ),
            *map(in_words, self.new_list.kept),
        ]
        if locks := len(after.locks):
            lines.append(
                tr_plural(
                    "{count:,} round stays locked.", "{count:,} rounds stay locked.", count=locks
                )
            )
        if after.today and self.same:
            lines.append(tr("The baseline of today's rounds stays."))
        return lines

    def lost_lines(self, most: int | None = None) -> list[str]:
        """Name what the planner has settled and would lose. Beyond `most` lines, only count it."""
        lost = self.new_list.lost
        lines = [in_words(message) for message in lost[:most]]
        if more := len(lost) - len(lines):
            lines.append(tr_plural("And {count:,} more.", "And {count:,} more.", count=more))
        return lines

"""All the state of one window, which its parts share instead of knowing one another."""

from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QObject

from routeapp.driving.cut_off.group import CutOff
from routeapp.gui.app.workers import Workers
from routeapp.gui.files.autosave import Autosave
from routeapp.gui.map.mercator import Box, point_of
from routeapp.gui.points.pending_import import PointImport
from routeapp.gui.review.state import ReviewState
from routeapp.gui.route.planner import Planner
from routeapp.gui.route.playback import Playback
from routeapp.gui.state.display import Display
from routeapp.gui.state.document import Document
from routeapp.gui.state.messages import StatusMessages
from routeapp.gui.state.operation import Operation
from routeapp.gui.state.preferences import Preferences
from routeapp.gui.state.rebuilder import Rebuilder
from routeapp.gui.streets.surveyor import Surveyor
from routeapp.gui.today.degrees import Degrees
from routeapp.gui.week.assigning import Assigner
from routeapp.gui.week.focus import Focus
from routeapp.project.notices import Notice

WIDEST_GROUP = 600.0
"""In world units. If cut-off streets spread further, only their obstacle is brought into view."""


class Workspace(QObject):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.workers = Workers(self)
        self.messages = StatusMessages(self)
        self.preferences = Preferences(self)
        self.document = Document(self)
        self.document.project_changed.connect(self.messages.follow_edit)
        self.display = Display(self.preferences)
        self.operation = Operation(self.workers, self.messages)
        self.printing = Operation(self.workers, self.messages, writes=True)
        """Apart from `operation`, so that opening the next map does not cancel a driver's sheet."""
        self.planner = Planner(self.document, self.workers, self.messages)
        self.degrees = Degrees(self.document, self.workers)
        self.rebuilder = Rebuilder(self.document, self.workers, self.messages)
        self.point_import = PointImport(self.document, self.display, self.workers, self.messages)
        self.playback = Playback(self.document)
        self.assigner = Assigner(self.document)
        self.reviewing = ReviewState(
            self.document, self.planner, self.display, self.workers, self.messages
        )
        self.autosave = Autosave(self.document, self.workers, self.messages)
        Surveyor(self.document, self.workers, self.messages)

    @property
    def shown_playback(self) -> Playback:
        """Return the playback of the traces during a review, and otherwise that of the plan."""
        return self.reviewing.playback if self.reviewing.is_open else self.playback

    @property
    def can_improve(self) -> bool:
        """Tell whether there are settled rounds to improve on: today's, or a finished plan's."""
        project, route = self.document.project, self.document.route
        if project is None or not project.settings.fleet.in_use or self.planner.busy:
            return False
        has_rounds = route is not None and route.is_settled and len(route.shifts) > 1
        return has_rounds or project.today is not None

    def go_to_streets(self, streets: Collection[int]) -> None:
        """Select some streets and bring them into view."""
        self.document.select(streets)
        if streets and self.document.streets:
            self.display.look_at(self.document.streets.lines.box_of(np.array(list(streets))))

    def go_to(self, notice: Notice) -> None:
        """Bring a notice's place into view, and select its streets. Without one, show its round."""
        if not notice.has_a_place:
            planned, focuses = self.document.planned, list(map(Focus.on, notice.rounds))
            if planned and len(focuses) == 1 and focuses[0] in planned.views:
                self.go_to_rounds(focuses[0])
            else:
                self.show_whole_map()
        elif notice.location is None:
            self.go_to_streets(notice.streets)
        elif streets := self.document.streets:
            self.document.select(notice.streets)
            point = point_of(notice.location, streets.near_x)
            self.display.look_at(Box.at(point))

    def go_to_group(self, group: CutOff) -> None:
        """Select a group of cut-off streets, and bring their obstacle into view."""
        if (streets := self.document.streets) is None:
            return
        self.document.select(group.streets)
        obstacle = point_of(group.location, streets.near_x)
        corners = np.reshape(streets.lines.box_of(np.array(group.streets)), (2, 2))
        whole = Box.around(np.vstack([corners, obstacle]))
        small = max(whole.right - whole.left, whole.bottom - whole.top) <= WIDEST_GROUP
        self.display.look_at(whole if small else Box.at(obstacle))

    def go_to_edited_streets(self) -> None:
        if project := self.document.project:
            self.go_to_streets([project.network.index_of[key] for key in project.edits])

    def go_to_chosen_points(self) -> None:
        shapes = self.document.points
        if shapes and (box := shapes.box_of(self.document.chosen_points)):
            self.display.look_at(box)

    def go_to_rounds(self, focus: Focus) -> None:
        """Show some rounds alone, and bring what they collect into view."""
        self.document.focus_on(focus)
        shown, streets = self.document.shown, self.document.streets
        if shown and streets:
            self.display.look_at(shown.collected_box(streets))

    def show_whole_map(self) -> None:
        if self.document.streets:
            self.display.look_at(self.document.streets.box)

"""Works out each street's costs and rules again, on a worker, whenever the project changes."""

from functools import partial

from PySide6.QtCore import QObject

from routeapp.gui.app.workers import LatestTaskRunner, Task, Workers
from routeapp.gui.map.shapes.street_facts import StreetFacts
from routeapp.gui.state.document import Document
from routeapp.gui.state.messages import StatusMessages
from routeapp.project.project import Project


class Surveyor(QObject):
    def __init__(self, document: Document, workers: Workers, messages: StatusMessages) -> None:
        super().__init__(document)
        self._document, self._messages = document, messages
        self._runner = LatestTaskRunner(workers, "survey")
        document.project_changed.connect(self._follow_project)

    def _follow_project(self) -> None:
        if project := self._document.project:
            work = partial(_survey, project)
            fail = partial(self._messages.fail, until_edited=True)
            self._runner.start(work, self._document.show_facts, fail)


def _survey(project: Project, _task: Task) -> StreetFacts:
    from routeapp.gui.app import backend

    return StreetFacts.of(project, backend.survey(project))

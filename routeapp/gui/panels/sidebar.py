"""The summary, with the tabs under it."""

from PySide6.QtWidgets import QFrame, QTabWidget

from routeapp.gui.actions import Actions
from routeapp.gui.look.widgets import column, scrolling
from routeapp.gui.panels.directions import DirectionsPanel
from routeapp.gui.panels.notices import NoticesPanel
from routeapp.gui.panels.plan import PlanPanel
from routeapp.gui.panels.street import StreetPanel
from routeapp.gui.panels.summary import Summary
from routeapp.gui.panels.trucks import TrucksPanel
from routeapp.gui.state.workspace import Workspace

WIDTH_IN_DIGITS = 46


class Sidebar(QFrame):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._document = document = workspace.document
        self.summary = Summary(workspace, actions)
        self.plan, self.street = PlanPanel(document, actions), StreetPanel(document, actions)
        self.directions, self.notices = DirectionsPanel(workspace), NoticesPanel(workspace)
        self.trucks = TrucksPanel(document, actions)
        self.tabs = QTabWidget(usesScrollButtons=False)
        self._plan_tab = self.tabs.addTab(scrolling(self.plan), "Plan")
        self._street_tab = self.tabs.addTab(scrolling(self.street), "Street")
        self.tabs.addTab(scrolling(self.trucks), "Trucks")
        self.tabs.addTab(self.directions, "Directions")
        self._notices_tab = self.tabs.addTab(self.notices, "Notices")
        self.setProperty("role", "sidebar")
        layout = column(self.summary, self.tabs, spacing=0)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)
        self.setFixedWidth(max(356, WIDTH_IN_DIGITS * self.fontMetrics().horizontalAdvance("0")))
        self.summary.notices_wanted.connect(lambda: self.tabs.setCurrentIndex(self._notices_tab))
        self.notices.counted.connect(self._count_notices)
        document.selection_changed.connect(self._follow_selection)
        document.opened.connect(lambda: self.tabs.setCurrentIndex(self._plan_tab))

    def _count_notices(self, count: int) -> None:
        self.tabs.setTabText(self._notices_tab, f"Notices ({count})" if count else "Notices")

    def _follow_selection(self) -> None:
        # Someone going down the list of notices wants the list to stay.
        if self._document.selection and not self.notices.list.hasFocus():
            self.tabs.setCurrentIndex(self._street_tab)

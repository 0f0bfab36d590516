"""The summary, with the tabs under it."""

from PySide6.QtWidgets import QFrame, QTabWidget

from routeapp.gui.route.directions_panel import DirectionsPanel
from routeapp.gui.route.notices_panel import NoticesPanel
from routeapp.gui.route.summary_panel import Summary
from routeapp.gui.settings.plan_panel import PlanPanel
from routeapp.gui.settings.trucks_panel import TrucksPanel
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.panel import StreetPanel
from routeapp.gui.widgets.basic import column, scrolling
from routeapp.gui.window.actions import Actions
from routeapp.words import tr

WIDTH_IN_DIGITS = 46


class Sidebar(QFrame):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._document = document = workspace.document
        self.summary = Summary(workspace, actions)
        self.plan, self.street = PlanPanel(document, actions), StreetPanel(document, actions)
        self.directions, self.notices = DirectionsPanel(workspace), NoticesPanel(workspace, actions)
        self.trucks = TrucksPanel(document, actions)
        self.tabs = QTabWidget(usesScrollButtons=False)
        self._plan_tab = self.tabs.addTab(scrolling(self.plan), tr("Plan"))
        self._street_tab = self.tabs.addTab(scrolling(self.street), tr("Street"))
        self.tabs.addTab(scrolling(self.trucks), tr("Trucks"))
        self.tabs.addTab(self.directions, tr("Directions"))
        self._notices_tab = self.tabs.addTab(self.notices, tr("Notices"))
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
        title = tr("Notices ({count})", count=count) if count else tr("Notices")
        self.tabs.setTabText(self._notices_tab, title)

    def _follow_selection(self) -> None:
        # Someone going down the list of notices wants the list to stay.
        if self._document.selection and not self.notices.list.hasFocus():
            self.tabs.setCurrentIndex(self._street_tab)

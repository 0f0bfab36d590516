"""The main window. It only puts the parts together."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QShortcut
from PySide6.QtWidgets import QMainWindow, QSplitter, QWidget

from routeapp.gui.exporting.workflow import Exporting
from routeapp.gui.files.dispatching import FileDispatcher
from routeapp.gui.files.downloading import Downloading
from routeapp.gui.files.importing import Importing
from routeapp.gui.files.newer_map import Updating
from routeapp.gui.files.opening import Opening
from routeapp.gui.files.saving import Saving
from routeapp.gui.files.services_dialog import ServicesDialog
from routeapp.gui.look.style import apply_theme
from routeapp.gui.map.canvas import Canvas
from routeapp.gui.map.tools.polygon import PolygonTool
from routeapp.gui.map.tools.toolbox import Toolbox
from routeapp.gui.points import commands as point_commands
from routeapp.gui.points.import_panel import PointImportPanel
from routeapp.gui.points.importing import PointImporter
from routeapp.gui.points.point_dialog import PointDialog
from routeapp.gui.points.walk_limit_dialog import WalkLimitDialog
from routeapp.gui.review.importing import TraceImporter
from routeapp.gui.review.panel import ReviewPanel
from routeapp.gui.review.trace_bar import TraceBar
from routeapp.gui.route.compare_dialog import CompareDialog
from routeapp.gui.route.playback_bar import PlaybackBar
from routeapp.gui.route.searches import evening_out
from routeapp.gui.settings.fractions_dialog import FractionsDialog
from routeapp.gui.settings.point_defaults_dialog import PointDefaultsDialog
from routeapp.gui.settings.rounds_dialog import RoundsDialog
from routeapp.gui.settings.rules_dialog import RulesDialog
from routeapp.gui.settings.truck_types_dialog import TruckTypesDialog
from routeapp.gui.sites.commands import unpin_all
from routeapp.gui.sites.coordinates_dialog import CoordinatesDialog
from routeapp.gui.sites.tips_dialog import TipsDialog
from routeapp.gui.state.map_commands import set_district
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.commands import reset_streets
from routeapp.gui.streets.mend_commands import erase_road
from routeapp.gui.today.improve_dialog import ImproveDialog
from routeapp.gui.today.taking import RoundTaker
from routeapp.gui.week import commands as week_commands
from routeapp.gui.widgets.ask import Ask
from routeapp.gui.widgets.basic import column, row
from routeapp.gui.window.actions import Actions
from routeapp.gui.window.drawer import Drawer
from routeapp.gui.window.help import AboutDialog, GuideDialog, LogDialog
from routeapp.gui.window.map_controls import MapControls
from routeapp.gui.window.menus import fill_menu_bar
from routeapp.gui.window.sidebar import Sidebar
from routeapp.gui.window.toolbar import Toolbar

Wiring = dict[QAction, Callable[[], object]]
"""What each action does."""
USUAL_SIZE = QSize(1500, 920)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(self)
        self._apply_theme()
        self.toolbox = Toolbox(workspace)
        self.do = Actions(workspace, self.toolbox)
        self._ask = ask = Ask(self, workspace.preferences)
        self.saving = Saving(workspace, ask)
        self.opening = Opening(workspace, ask, self.saving)
        self.importing, self.exporting = Importing(workspace, ask), Exporting(workspace, ask)
        self.downloading = Downloading(workspace, ask, self.opening)
        self.updating = Updating(workspace, ask)
        self.point_importer = PointImporter(workspace, ask)
        self.trace_importer = TraceImporter(workspace, ask, self.do.traces)
        self.round_taker = RoundTaker(
            workspace, ask, self.importing, on_taken=lambda: self.do.today_table.setChecked(True)
        )
        self.files = FileDispatcher(
            workspace,
            ask,
            self.opening,
            self.importing,
            self.point_importer,
            self.trace_importer.read_files,
        )
        self._lay_out()
        for wiring in (
            self.trace_importer.wiring,
            self._file_wiring(),
            self._project_wiring(),
            self._point_wiring(),
            self._week_wiring(),
            self._today_wiring(),
            self._view_wiring(),
        ):
            for action, handler in wiring.items():
                action.triggered.connect(lambda _=False, handler=handler: handler())
        workspace.display.theme_changed.connect(self._apply_theme)
        workspace.document.file_changed.connect(self._retitle)
        workspace.point_import.changed.connect(self._choose_side_panel)
        workspace.reviewing.changed.connect(self._choose_side_panel)
        self.sidebar.summary.unserved_wanted.connect(self._list_unserved)
        self.controls.changes.notices_wanted.connect(self.sidebar.summary.notices_wanted)
        self.setAcceptDrops(True)
        self._retitle()
        self._restore_geometry()

    def _lay_out(self) -> None:
        workspace, actions = self.workspace, self.do
        self.canvas = Canvas(workspace, self.toolbox)
        self.controls = MapControls(self.canvas, workspace, self.toolbox, actions)
        self.playback_bar = PlaybackBar(workspace, actions)
        self.drawer, self.sidebar = Drawer(workspace, actions), Sidebar(workspace, actions)
        self.toolbar = Toolbar(workspace, actions)
        self.point_import = PointImportPanel(workspace, actions)
        self.point_import.setFixedWidth(self.sidebar.width())
        self.review, self.trace_bar = (
            ReviewPanel(workspace, actions.traces),
            TraceBar(workspace, actions),
        )
        self.review.setFixedWidth(self.sidebar.width())
        above, centre = QWidget(), QWidget()
        above.setLayout(column(self.canvas, self.playback_bar, self.trace_bar, spacing=0))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        splitter.addWidget(above)
        splitter.addWidget(self.drawer)
        splitter.setSizes([650, 350])
        self.drawer.hide()
        centre.setLayout(row(splitter, self.sidebar, self.point_import, self.review, spacing=0))
        self.setCentralWidget(centre)
        self.addToolBar(self.toolbar)
        fill_menu_bar(self.menuBar(), actions, self.opening, workspace.preferences)
        space = QShortcut(Qt.Key.Key_Space, self.canvas, context=Qt.ShortcutContext.WidgetShortcut)
        space.activated.connect(self._play)
        self.canvas.setFocus()

    def _file_wiring(self) -> Wiring:
        do, workspace = self.do, self.workspace
        return {
            do.find_place: self.downloading.find_place,
            do.download_area: self.downloading.download_area,
            do.open: self.files.choose_file,
            do.newer_file: self.updating.choose_file,
            do.newer_download: self.updating.download,
            do.save: self.saving.save,
            do.save_as: self.saving.save_as,
            **{action: partial(self.exporting.route, kind) for kind, action in do.exports.items()},
            do.export_table: self.exporting.street_table,
            do.import_table: self.importing.choose_edits,
            do.services: lambda: ServicesDialog(self, workspace.preferences).open(),
            do.quit: self.close,
            do.guide: partial(GuideDialog.present, self),
            do.log: partial(LogDialog.present, self),
            do.about: partial(AboutDialog.present, self),
        }

    def _project_wiring(self) -> Wiring:
        do, workspace, document = self.do, self.workspace, self.workspace.document
        return {
            do.undo: document.history.undo,
            do.redo: document.history.redo,
            do.escape: self.toolbox.escape,
            do.select_edited: workspace.go_to_edited_streets,
            do.reset_streets: lambda: document.do(reset_streets(document.selection)),
            do.erase_road: self._erase_road,
            do.unpin: lambda: document.do(unpin_all("pinned_stops")),
            do.unpin_tips: lambda: document.do(unpin_all("tips")),
            do.coordinates: lambda: CoordinatesDialog(self, workspace).open(),
            **{action: partial(self.toolbox.take, kind) for kind, action in do.tools.items()},
            do.plan: workspace.planner.plan,
            do.stop: workspace.planner.stop,
            do.play: self._play,
            do.rules: partial(RulesDialog.present, self, document),
            do.compare: self._compare,
            do.add_heights: self.importing.choose_heights,
            do.add_heights_as: self.importing.choose_heights_as,
            do.download_heights: self.importing.download_heights,
            do.draw_district: partial(self.toolbox.take, PolygonTool),
            do.import_district: self.importing.choose_district,
            do.clear_district: lambda: document.do(set_district(None)),
            do.use_area: self.importing.use_area,
        }

    def _point_wiring(self) -> Wiring:
        do, document, display = self.do, self.workspace.document, self.workspace.display
        return {
            do.import_points: self.point_importer.choose_file,
            do.map_points: self.point_importer.from_map,
            do.download_addresses: self.point_importer.download_surroundings,
            do.point_defaults: partial(PointDefaultsDialog.present, self, document),
            do.remove_points: lambda: document.do(point_commands.remove_all()),
            do.edit_point: self._edit_point,
            do.delete_points: lambda: document.do(point_commands.delete(document.chosen_points)),
            do.export_points: self.exporting.point_table,
            do.show_points: lambda: display.show_points(do.show_points.isChecked()),
        }

    def _week_wiring(self) -> Wiring:
        do, workspace, document = self.do, self.workspace, self.workspace.document
        return {
            do.truck_types: lambda: TruckTypesDialog(self, workspace, self._ask).open(),
            do.rounds: partial(RoundsDialog.present, self, document, do),
            do.fractions: lambda: FractionsDialog(self, document).open(),
            do.tip_terms: lambda: TipsDialog(self, workspace).open(),
            do.import_day_zones: self.importing.choose_day_zones,
            do.clear_day_zones: lambda: document.do(week_commands.set_day_zones(())),
            do.plan_afresh: workspace.planner.plan_afresh,
            do.lock_round: lambda: workspace.assigner.toggle_lock(document.shown_round),
            do.unlock_all: lambda: document.do(week_commands.unlock_all()),
            do.select_assigned: workspace.assigner.select_assigned,
            do.unassign: workspace.assigner.unassign,
        }

    def _today_wiring(self) -> Wiring:
        do, workspace = self.do, self.workspace
        return {
            do.route_today: self.round_taker.from_project,
            do.today_from_zones: self.round_taker.from_zones,
            do.traces.take_rounds: self.round_taker.from_traces,
            do.even_out: lambda: workspace.planner.search(evening_out()),
            do.improve: partial(ImproveDialog.present, self, workspace),
        }

    def _view_wiring(self) -> Wiring:
        do, display, prefer = self.do, self.workspace.display, self.workspace.preferences.change
        return {
            do.zoom_in: partial(self.canvas.zoom, 1.6),
            do.zoom_out: partial(self.canvas.zoom, 1 / 1.6),
            do.whole_map: self.workspace.show_whole_map,
            do.base_map: lambda: prefer(base_map=do.base_map.isChecked()),
            do.legend: lambda: prefer(legend=do.legend.isChecked()),
            do.paper_tour: lambda: display.show_paper_tour(do.paper_tour.isChecked()),
            **{action: partial(display.colour_by, by) for by, action in do.colourings.items()},
            **{action: partial(prefer, theme=name) for name, action in do.themes.items()},
        }

    def _compare(self) -> None:
        dialog = WalkLimitDialog if self.workspace.document.points else CompareDialog
        dialog(self, self.workspace).open()

    def _edit_point(self) -> None:
        document = self.workspace.document
        if document.points:
            index = int(document.chosen_points[0])
            PointDialog(self, document, document.points.points, index).open()

    def _choose_side_panel(self) -> None:
        reviewing = self.workspace.reviewing.is_open
        previewing = self.workspace.point_import.choices is not None
        wanted = self.point_import if previewing else self.review if reviewing else self.sidebar
        # The one goes before the other comes, or the window would widen to hold both.
        for panel in {self.sidebar, self.point_import, self.review} - {wanted}:
            panel.hide()
        wanted.show()
        self.playback_bar.setVisible(not reviewing)
        self.trace_bar.setVisible(reviewing)

    def _play(self) -> None:
        self.workspace.shown_playback.toggle()

    def _list_unserved(self) -> None:
        self.do.point_table.setChecked(True)
        self.drawer.points.list_unserved()

    def _erase_road(self) -> None:
        document = self.workspace.document
        if document.project:
            street_id = document.project.network.streets.ids[min(document.selection)]
            self.workspace.rebuilder.do(erase_road(street_id))

    def _apply_theme(self) -> None:
        apply_theme(self, self.workspace.display.theme)

    def _retitle(self) -> None:
        document = self.workspace.document
        # Qt shows "[*]" as the mark of unsaved work, and a doubled one as it stands.
        title = document.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – routeapp" if title else "routeapp[*]")
        self.setWindowModified(document.modified)

    def _restore_geometry(self) -> None:
        """Take the size and place of the last run, or else fit the screen."""
        saved = QByteArray.fromHex(self.workspace.preferences.choices.window.encode())
        if not self.restoreGeometry(saved):
            room = self.screen().availableSize()
            self.resize(USUAL_SIZE.boundedTo(room * 0.9))
            if room.width() < USUAL_SIZE.width():
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        files = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if files:
            self.files.take(files)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.saving.may_discard(after_saving=self.close):
            event.ignore()
            return
        self.workspace.preferences.change(window=bytes(self.saveGeometry().data()).hex())
        self.workspace.autosave.close()

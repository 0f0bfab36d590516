"""Everything that the planner can ask for: its words, icon and keys, and when it is possible."""

import sys
from collections.abc import Iterable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from routeapp.formats.suffixes import PICTURE_SUFFIXES
from routeapp.gui.look.icons import set_icon
from routeapp.gui.map.scene import Colouring
from routeapp.gui.map.tools.toolbox import MENDING_TOOLS, TOOLS, Toolbox
from routeapp.gui.review.actions import TraceActions
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.today.overruns import overrunning_rounds
from routeapp.gui.week.descriptions import offers_days
from routeapp.gui.widgets.basic import beside_icon
from routeapp.project.settings.fleet import Fleet
from routeapp.streets.drawn_roads import is_drawn
from routeapp.words import tr, translatable
from routeapp.words.quantities import continuing

Key = QKeySequence.StandardKey
EXPORTS = {
    ".pdf": translatable("&Driver's sheet (PDF)…"),
    "compact": translatable("&Compact sheet: streets and turns (PDF)…"),
    ".gpx": translatable("Track for a &navigator (GPX)…"),
    "folder": translatable("A &folder with each round's sheet and track…"),
    ".xlsx": translatable("&Workbook (Excel)…"),
    ".csv": translatable("Streets in driving &order (CSV)…"),
    ".geojson": translatable("Layers for a &GIS (GeoJSON)…"),
    ".gpkg": translatable("Layers for &QGIS (GeoPackage)…"),
    ".png": translatable("&Picture of the map (PNG)…"),
}
"""The menu entry of each export, by the file's suffix where that tells them apart."""
COLOURINGS: dict[Colouring, str] = {
    "service": translatable("Colour by &collection"),
    "grade": translatable("Colour by &grade"),
    "cost": translatable("Colour by c&ost"),
}
THEMES = {
    "system": translatable("As the &system"),
    "light": translatable("&Light"),
    "dark": translatable("&Dark"),
}


class Actions(QObject):
    """Makes every action, and keeps it enabled and checked. The window connects it to its work."""

    def __init__(self, workspace: Workspace, toolbox: Toolbox) -> None:
        super().__init__(workspace)
        self._workspace, self._toolbox = workspace, toolbox
        self._make_file_actions()
        self._make_edit_actions()
        self._make_route_actions()
        self._make_point_actions()
        self._make_week_actions()
        self._make_today_actions()
        self._make_view_actions()
        self.traces = TraceActions(workspace)
        document = workspace.document
        for signal in (
            document.project_changed,
            document.route_changed,
            document.selection_changed,
            document.points_chosen,
            document.focus_changed,
            document.history_changed,
            workspace.planner.changed,
            workspace.printing.changed,
            workspace.display.changed,
            workspace.preferences.changed,
            toolbox.changed,
        ):
            signal.connect(self._refresh)
        for signal in (
            workspace.playback.changed,
            workspace.reviewing.playback.changed,
            workspace.reviewing.changed,
        ):
            signal.connect(self._refresh_play)
        self._refresh()

    def _make_file_actions(self) -> None:
        new = self._new
        self.find_place = new(
            tr("&Find a place…"), "globe", "Ctrl+L", tip=tr("Download a town by name")
        )
        self.open = new(tr("&Open…"), "open", Key.Open, tip=tr("Open a map or a project"))
        self.newer_file = new(
            tr("From a &file…"), tip=tr("Keep the project, on a newer map of its area")
        )
        self.newer_download = new(tr("By &download"), tip=tr("Keep the project, on today's map"))
        self.save = new(tr("&Save"), "save", Key.Save, tip=tr("Save the project"))
        self.save_as = new(tr("Save &as…"), "", "Ctrl+Shift+S")
        self.exports = {kind: new(tr(text)) for kind, text in EXPORTS.items()}
        self.exports[".pdf"].setShortcut(Key.Print)
        self.exports[".gpx"].setShortcut("Ctrl+E")
        self.export_table = new(
            tr("Export the street &table…"), tip=tr("As CSV, for a spreadsheet")
        )
        self.import_table = new(
            tr("&Import street edits…"), tip=tr("From an exported street table")
        )
        self.services = new(tr("O&nline services…"), "", "Ctrl+,")
        self.services.setMenuRole(QAction.MenuRole.PreferencesRole)
        self.quit = new(tr("&Quit"), "", "Ctrl+Q")
        self.guide = new(tr("&Quick guide"), "info", Key.HelpContents)
        self.log = new(tr("Show the &log"))
        self.about = new(tr("&About routeapp"))

    def _make_edit_actions(self) -> None:
        new = self._new
        self.undo = new(tr("&Undo"), "undo", Key.Undo)
        self.redo = new(tr("&Redo"), "redo", "Ctrl+Shift+Z", "Ctrl+Y")
        self.find_street = new(tr("&Find a street"), "search", Key.Find)
        self.select_edited = new(tr("Select the &edited streets"))
        self.escape = new(tr("Select &nothing"), "", "Esc")
        self.reset_streets = new(tr("Re&set the selected streets"), tip=tr("Remove your changes"))
        self.unpin = new(tr("Un&pin all stops"))
        self.unpin_tips = new(tr("Unpin all &tips"))
        self.coordinates = new(tr("Place by &coordinates…"))
        self.tools = {kind: new(tr(kind.label), kind.icon, kind.key) for kind in TOOLS}
        self._group(self.tools.values())
        self.mend = new(
            tr("Put the map right"), "mend", tip=tr("Put the map right: turns and roads")
        )
        self.mend.setCheckable(True)
        self.erase_road = new(tr("&Delete the drawn road"))

    def _make_route_actions(self) -> None:
        new = self._new
        self.plan = new(
            tr("&Plan"), "again", "F5", tip=tr("Search for a route, or for a better one")
        )
        self.stop = new(
            tr("&Stop"), "stop", "Ctrl+.", tip=tr("Stop, and keep the best route so far")
        )
        # On macOS, Qt's Ctrl is Command, and Command+Space opens Spotlight.
        play_key = "Ctrl+R" if sys.platform == "darwin" else "Ctrl+Space"
        self.play = new(tr("P&lay the route"), "play", play_key)
        self.rules = new(
            tr("&Truck and rules…"), "truck", "Ctrl+T", tip=tr("The truck, turns and roads")
        )
        self.compare = new(tr("&Compare corner with kerbside…"), "compare")
        self.add_heights = new(tr("Add heights from &files…"), "hill")
        self.add_heights_as = new(tr("Add heights in another &unit or system…"), "hill")
        self.download_heights = new(tr("&Download heights"), "download")
        self.for_heights = (self.download_heights, self.add_heights, self.add_heights_as)
        self.draw_district = new(tr("D&raw the district"), "polygon")
        self.import_district = new(tr("&Import the district…"), "open")
        self.clear_district = new(tr("Cl&ear the district"), "close")
        self.for_district = (self.draw_district, self.import_district, self.clear_district)
        self.download_area = new(tr("Download the area"), tip=tr("Open it as a new map"))
        self.use_area = new(tr("Use the area"), tip=tr("Collect only inside it, on the open map"))

    def _make_point_actions(self) -> None:
        new = self._new
        self.import_points = new(tr("Import a &list of points…"), "open", "Ctrl+I")
        self.map_points = new(tr("Take the map's &addresses and containers"), "points")
        self.download_addresses = new(tr("Download the map's addresses"), "download")
        self.point_defaults = new(tr("Defaul&ts for points…"), tip=tr("Waste and service time"))
        self.remove_points = new(tr("Remove all p&oints"), "close")
        self.for_points = (
            self.import_points,
            self.map_points,
            self.point_defaults,
            self.remove_points,
        )
        self.edit_point = new(tr("Ed&it the selected point…"), "", "F2")
        self.delete_points = new(tr("De&lete the selected points"), "", "Del")
        self.export_points = new(
            tr("Export the &point table…"), tip=tr("Each point's stop, as CSV")
        )
        self.point_table = new(tr("Point t&able"), "points", "Ctrl+Shift+P")
        self.show_points = new(tr("Poi&nts"))
        self.show_points.setCheckable(True)

    def _make_week_actions(self) -> None:
        new = self._new
        self.board = new(tr("We&ek"), "week", "Ctrl+Shift+W", tip=tr("The board of trucks by days"))
        self.truck_types = new(
            tr("Truck t&ypes…"), tip=tr("Their numbers, capacities, sizes and shifts")
        )
        self.rounds = new(
            tr("Clock and r&ounds…"), tip=tr("The start, the break, and sharing the work")
        )
        self.fractions = new(
            tr("&Fractions…"), tip=tr("Kinds of waste that have rounds of their own")
        )
        self.tip_terms = new(tr("The tips' &hours and fractions…"))
        self.import_day_zones = new(tr("Take days from &zones…"), "open")
        self.clear_day_zones = new(tr("Remo&ve the zones of days"), "close")
        self.for_zones = (self.import_day_zones, self.clear_day_zones)
        self.plan_afresh = new(
            tr("Plan &afresh"),
            "",
            "Shift+F5",
            tip=tr("With no regard for the rounds, unless locked"),
        )
        self.lock_round = new(
            tr("Loc&k the round"), "lock", "K", tip=tr("A locked round stays as it is")
        )
        self.unlock_all = new(tr("&Unlock all rounds"))
        self.select_assigned = new(tr("Select what is &given to a truck or a day"))
        self.unassign = new(
            tr("Set the sele&ction free"), tip=tr("Let planning choose its truck and day")
        )

    def _make_today_actions(self) -> None:
        new = self._new
        self.route_today = new(
            tr("&Route today's rounds"),
            tip=tr("Put each of the town's own rounds in its best order"),
        )
        self.today_from_zones = new(
            tr("Take them from &zones…"), tip=tr("A file with an area for each round")
        )
        self.today_table = new(
            tr("Toda&y"), "compare", tip=tr("Today's rounds, with their hours, loads and overruns")
        )
        self.even_out = new(
            tr("&Even out the rounds that overrun"),
            tip=tr("Move as little as it takes to other rounds, and change no day"),
        )
        self.improve = new(
            tr("&Improve by degrees…"), tip=tr("See what more and more change would save")
        )

    def _make_view_actions(self) -> None:
        new = self._new
        self.zoom_in = new(tr("Zoom &in"), "plus", Key.ZoomIn, "Ctrl+=", "+")
        self.zoom_out = new(tr("Zoom o&ut"), "minus", Key.ZoomOut, "-")
        self.whole_map = new(tr("Show the &whole map"), "fit", "Ctrl+0")
        self.layers = new(tr("What the map shows"), "layers")
        self.table = new(tr("Street &table"), "table", "Ctrl+Shift+T")
        self.trips = new(
            tr("T&rips"), "truck", tip=tr("Each truck's trips, with their loads and times")
        )
        tables = self._group(
            (self.table, self.trips, self.point_table, self.board, self.today_table)
        )
        tables.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        self.base_map = new(tr("&Base map"), "", "Ctrl+B")
        self.legend = new(tr("&Legend"))
        self.paper_tour = new(tr("The &paper's tour"))
        for switch in (self.base_map, self.legend, self.paper_tour):
            switch.setCheckable(True)
        self.colourings = {
            colouring: new(tr(text), "", f"Ctrl+{number}")
            for number, (colouring, text) in enumerate(COLOURINGS.items(), 1)
        }
        self.themes = {name: new(tr(text)) for name, text in THEMES.items()}
        self._group(self.colourings.values())
        self._group(self.themes.values())

    def _new(self, text: str, icon: str = "", *keys: str | Key, tip: str = "") -> QAction:
        """Make an action. `text` and `tip` are translated, and `keys` never are."""
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setIconText(beside_icon(_bare(text)))
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip((tip or _bare(text)) + (f" ({shortcut})" if keys else ""))
        if icon:
            set_icon(action, icon, self._workspace.display.theme)
        return action

    def _group(self, actions: Iterable[QAction]) -> QActionGroup:
        """Make actions checkable, one at a time."""
        group = QActionGroup(self)
        for action in actions:
            action.setCheckable(True)
            group.addAction(action)
        return group

    def _refresh(self) -> None:
        self._enable()
        self._follow_points()
        self._follow_week()
        self._follow_today()
        self._tick_choices()
        self._refresh_play()
        self._name_history()

    def _name_history(self) -> None:
        """Make Undo and Redo say which edit they are for."""
        history = self._workspace.document.history
        undone, redone = continuing(history.undoText()), continuing(history.redoText())
        self.undo.setText(tr("&Undo {edit}", edit=undone) if undone else tr("&Undo"))
        self.redo.setText(tr("&Redo {edit}", edit=redone) if redone else tr("&Redo"))
        for action in (self.undo, self.redo):
            action.setToolTip(action.text().replace("&", "", 1))

    def _enable(self) -> None:
        document, planner = self._workspace.document, self._workspace.planner
        project, route = document.project, document.route
        with_map = (
            self.save,
            self.save_as,
            self.export_table,
            self.import_table,
            self.find_street,
            self.rules,
            self.truck_types,
            self.compare,
            self.draw_district,
            self.import_district,
            self.table,
            self.coordinates,
            self.mend,
            self.newer_file,
            self.newer_download,
            self.import_points,
            self.map_points,
            *self.for_heights,
            *self.tools.values(),
        )
        edited = project and any(
            project.network.index_of[key] in document.selection for key in project.edits
        )
        self.exports["folder"].setVisible(bool(document.route and document.route.shifts[1:]))
        chosen = min(document.selection) if len(document.selection) == 1 else None
        drawn = project and chosen is not None and is_drawn(project.network.streets.ids[chosen])
        for actions, possible in (
            ((self.erase_road,), drawn),
            (with_map, project),
            (self.exports.values(), route),
            (
                [self.exports[kind] for kind in PICTURE_SUFFIXES],
                route and not self._workspace.printing.busy,
            ),
            ((self.plan,), project and not planner.busy),
            ((self.stop,), planner.busy),
            ((self.undo,), document.history.canUndo()),
            ((self.redo,), document.history.canRedo()),
            ((self.reset_streets,), edited),
            ((self.select_edited,), project and project.edits),
            ((self.unpin,), project and project.pinned_stops),
            ((self.unpin_tips,), project and project.tips),
            ((self.trips,), project and project.settings.fleet.in_use),
            ((self.clear_district,), project and project.district is not None),
            ((self.paper_tour,), document.planned and document.planned.paper),
        ):
            for action in actions:
                action.setEnabled(bool(possible))

    def _follow_points(self) -> None:
        """Update the actions on points. Until there are any, show only the ways to get some."""
        document = self._workspace.document
        has_points, chosen = document.points is not None, len(document.chosen_points)
        for action, possible in (
            (self.point_defaults, True),
            (self.remove_points, True),
            (self.point_table, True),
            (self.show_points, True),
            (self.edit_point, chosen == 1),
            (self.delete_points, chosen > 0),
            (self.export_points, document.route is not None),
        ):
            action.setVisible(has_points)
            action.setEnabled(has_points and possible)
        self.point_table.setChecked(self.point_table.isChecked() and has_points)
        self.show_points.setChecked(self._workspace.display.points)
        self.compare.setText(
            tr("&Compare walking limits…") if has_points else tr("&Compare corner with kerbside…")
        )
        self.compare.setToolTip(_bare(self.compare.text()))

    def _follow_week(self) -> None:
        """Update the actions on rounds. Show them only for a fleet, and the board for a week."""
        document, assigner = self._workspace.document, self._workspace.assigner
        project, index = document.project, document.shown_round
        fleet = project.settings.fleet if project else Fleet()
        route = document.planned.route if document.planned else None
        has_zones, has_locks = project and project.day_zones, project and project.locks
        for action, is_shown, is_possible in (
            (self.board, offers_days(fleet, route) or fleet.types or fleet.shift_starts[1:], True),
            (self.rounds, fleet.in_use, True),
            (self.fractions, fleet.in_use, True),
            (self.tip_terms, fleet.in_use, project and project.tips),
            (self.import_day_zones, fleet.in_use, True),
            (self.clear_day_zones, has_zones, True),
            (self.plan_afresh, fleet.in_use, True),
            (self.lock_round, fleet.in_use, assigner.can_toggle_lock(index)),
            (self.unlock_all, has_locks, True),
            (self.select_assigned, fleet.in_use, True),
            (self.unassign, fleet.in_use, assigner.can_unassign),
        ):
            action.setVisible(bool(is_shown))
            action.setEnabled(bool(is_shown and is_possible))
        self.board.setChecked(self.board.isChecked() and self.board.isEnabled())
        shown = document.shown
        is_locked = shown and index is not None and assigner.is_locked(shown.round_keys[0])
        self.lock_round.setText(tr("Unloc&k the round") if is_locked else tr("Loc&k the round"))

    def _follow_today(self) -> None:
        """Update the actions on the town's own rounds, and those that improve settled ones."""
        workspace = self._workspace
        project, route = workspace.document.project, workspace.document.route
        is_free = not workspace.planner.busy
        for action, is_shown, is_possible in (
            (self.route_today, project and project.names_rounds, True),
            (self.today_from_zones, True, project),
            (self.today_table, project and project.today, True),
            (self.even_out, route and overrunning_rounds(route), is_free),
            (self.improve, project and project.settings.fleet.in_use, workspace.can_improve),
        ):
            action.setVisible(bool(is_shown))
            action.setEnabled(bool(is_shown and is_possible))
        self.today_table.setChecked(self.today_table.isChecked() and self.today_table.isEnabled())

    def _tick_choices(self) -> None:
        display, choices = self._workspace.display, self._workspace.preferences.choices
        self.tools[type(self._toolbox.tool)].setChecked(True)
        self.mend.setChecked(isinstance(self._toolbox.tool, MENDING_TOOLS))
        self.colourings[display.colouring].setChecked(True)
        self.themes[choices.theme].setChecked(True)
        self.trips.setChecked(self.trips.isChecked() and self.trips.isEnabled())
        self.paper_tour.setChecked(display.paper_tour)
        self.base_map.setChecked(choices.base_map)
        self.legend.setChecked(choices.legend)

    def _refresh_play(self) -> None:
        playback = self._workspace.shown_playback
        playing = playback.playing
        self.play.setEnabled(playback.length_m > 0)
        icon = "pause" if playing else "play"
        if self.play.property("icon_name") != icon:
            set_icon(self.play, icon, self._workspace.display.theme)
            self.play.setText(tr("Pause the p&layback") if playing else tr("P&lay the route"))


def _bare(text: str) -> str:
    """Return a menu entry's text for a button or a tooltip: with no shortcut mark or ellipsis."""
    return text.replace("&", "").replace("…", "")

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
from routeapp.gui.week.descriptions import offers_days
from routeapp.project.settings.fleet import Fleet
from routeapp.streets.drawn_roads import is_drawn
from routeapp.words.quantities import continuing

Key = QKeySequence.StandardKey
EXPORTS = {
    ".pdf": "&Driver's sheet (PDF)…",
    "compact": "&Compact sheet: streets and turns (PDF)…",
    ".gpx": "Track for a &navigator (GPX)…",
    "folder": "A &folder with each round's sheet and track…",
    ".xlsx": "&Workbook (Excel)…",
    ".csv": "Streets in driving &order (CSV)…",
    ".geojson": "Layers for a &GIS (GeoJSON)…",
    ".gpkg": "Layers for &QGIS (GeoPackage)…",
    ".png": "&Picture of the map (PNG)…",
}
"""By the file's ending, where that tells them apart."""
COLOURINGS: dict[Colouring, str] = {
    "service": "Colour by &collection",
    "grade": "Colour by &grade",
    "cost": "Colour by c&ost",
}
THEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}


class Actions(QObject):
    """The window connects them to what they do."""

    def __init__(self, workspace: Workspace, toolbox: Toolbox) -> None:
        super().__init__(workspace)
        self._workspace, self._toolbox = workspace, toolbox
        self._make_file_actions()
        self._make_edit_actions()
        self._make_route_actions()
        self._make_point_actions()
        self._make_week_actions()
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
        self.find_place = new("&Find a place…", "globe", "Ctrl+L", tip="Download a town by name")
        self.open = new("&Open…", "open", Key.Open, tip="Open a map or a project")
        self.newer_file = new("From a &file…", tip="Keep the project, on a newer map of its area")
        self.newer_download = new("By &download", tip="Keep the project, on today's map")
        self.save = new("&Save", "save", Key.Save, tip="Save the project")
        self.save_as = new("Save &as…", "", "Ctrl+Shift+S")
        self.exports = {kind: new(text) for kind, text in EXPORTS.items()}
        self.exports[".pdf"].setShortcut(Key.Print)
        self.exports[".gpx"].setShortcut("Ctrl+E")
        self.export_table = new("Export the street &table…", tip="As CSV, for a spreadsheet")
        self.import_table = new("&Import street edits…", tip="From an exported street table")
        self.services = new("O&nline services…", "", "Ctrl+,")
        self.services.setMenuRole(QAction.MenuRole.PreferencesRole)
        self.quit = new("&Quit", "", "Ctrl+Q")
        self.guide = new("&Quick guide", "info", Key.HelpContents)
        self.log = new("Show the &log")
        self.about = new("&About routeapp")

    def _make_edit_actions(self) -> None:
        new = self._new
        self.undo = new("&Undo", "undo", Key.Undo)
        self.redo = new("&Redo", "redo", "Ctrl+Shift+Z", "Ctrl+Y")
        self.find_street = new("&Find a street", "search", Key.Find)
        self.select_edited = new("Select the &edited streets")
        self.escape = new("Select &nothing", "", "Esc")
        self.reset_streets = new("Re&set the selected streets", tip="Remove your changes")
        self.unpin = new("Un&pin all stops")
        self.unpin_tips = new("Unpin all &tips")
        self.coordinates = new("Place by &coordinates…")
        self.tools = {kind: new(kind.label, kind.icon, kind.key) for kind in TOOLS}
        self._group(self.tools.values())
        self.mend = new("Put the map right", "mend", tip="Put the map right: turns and roads")
        self.mend.setCheckable(True)
        self.erase_road = new("&Delete the drawn road")

    def _make_route_actions(self) -> None:
        new = self._new
        self.plan = new("&Plan", "again", "F5", tip="Search for a route, or for a better one")
        self.stop = new("&Stop", "stop", "Ctrl+.", tip="Stop, and keep the best route so far")
        # On macOS, Qt's Ctrl is Command, and Command+Space opens Spotlight.
        play_key = "Ctrl+R" if sys.platform == "darwin" else "Ctrl+Space"
        self.play = new("P&lay the route", "play", play_key)
        self.rules = new("&Truck and rules…", "truck", "Ctrl+T", tip="The truck, turns and roads")
        self.compare = new("&Compare corner with kerbside…", "compare")
        self.add_heights = new("Add heights from &files…", "hill")
        self.add_heights_as = new("Add heights in another &unit or system…", "hill")
        self.download_heights = new("&Download heights", "download")
        self.for_heights = (self.download_heights, self.add_heights, self.add_heights_as)
        self.draw_district = new("D&raw the district", "polygon")
        self.import_district = new("&Import the district…", "open")
        self.clear_district = new("Cl&ear the district", "close")
        self.for_district = (self.draw_district, self.import_district, self.clear_district)
        self.download_area = new("Download the area", tip="Open it as a new map")
        self.use_area = new("Use the area", tip="Collect only inside it, on the open map")

    def _make_point_actions(self) -> None:
        new = self._new
        self.import_points = new("Import a &list of points…", "open", "Ctrl+I")
        self.map_points = new("Take the map's &addresses and containers", "points")
        self.download_addresses = new("Download the map's addresses", "download")
        self.point_defaults = new("Defaul&ts for points…", tip="Waste and service time")
        self.remove_points = new("Remove all p&oints", "close")
        self.for_points = (
            self.import_points,
            self.map_points,
            self.point_defaults,
            self.remove_points,
        )
        self.edit_point = new("Ed&it the selected point…", "", "F2")
        self.delete_points = new("De&lete the selected points", "", "Del")
        self.export_points = new("Export the &point table…", tip="Each point's stop, as CSV")
        self.point_table = new("Point t&able", "points", "Ctrl+Shift+P")
        self.show_points = new("Poi&nts")
        self.show_points.setCheckable(True)

    def _make_week_actions(self) -> None:
        new = self._new
        self.board = new("We&ek", "week", "Ctrl+Shift+W", tip="The board of trucks by days")
        self.truck_types = new("Truck t&ypes…", tip="Their numbers, capacities, sizes and shifts")
        self.rounds = new("Clock and r&ounds…", tip="The start, the break, and sharing the work")
        self.fractions = new("&Fractions…", tip="Kinds of waste that have rounds of their own")
        self.tip_terms = new("The tips' &hours and fractions…")
        self.import_day_zones = new("Take days from &zones…", "open")
        self.clear_day_zones = new("Remo&ve the zones of days", "close")
        self.for_zones = (self.import_day_zones, self.clear_day_zones)
        self.plan_afresh = new(
            "Plan &afresh", "", "Shift+F5", tip="With no regard for the rounds, unless locked"
        )
        self.lock_round = new("Loc&k the round", "lock", "K", tip="A locked round stays as it is")
        self.unlock_all = new("&Unlock all rounds")
        self.select_given = new("Select what is &given to a truck or a day")
        self.set_free = new("Set the sele&ction free", tip="Let planning choose its truck and day")

    def _make_view_actions(self) -> None:
        new = self._new
        self.zoom_in = new("Zoom &in", "plus", Key.ZoomIn, "Ctrl+=", "+")
        self.zoom_out = new("Zoom o&ut", "minus", Key.ZoomOut, "-")
        self.whole_map = new("Show the &whole map", "fit", "Ctrl+0")
        self.layers = new("What the map shows", "layers")
        self.table = new("Street &table", "table", "Ctrl+Shift+T")
        self.trips = new("T&rips", "truck", tip="Each truck's trips, with their loads and times")
        tables = self._group((self.table, self.trips, self.point_table, self.board))
        tables.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        self.base_map = new("&Base map", "", "Ctrl+B")
        self.legend = new("&Legend")
        self.paper_tour = new("The &paper's tour")
        for switch in (self.base_map, self.legend, self.paper_tour):
            switch.setCheckable(True)
        self.colourings = {
            colouring: new(text, "", f"Ctrl+{number}")
            for number, (colouring, text) in enumerate(COLOURINGS.items(), 1)
        }
        self.themes = {name: new(text) for name, text in THEMES.items()}
        self._group(self.colourings.values())
        self._group(self.themes.values())

    def _new(self, text: str, icon: str = "", *keys: str | Key, tip: str = "") -> QAction:
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setIconText(" " + text.replace("&", "").removesuffix("…"))
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip((tip or action.iconText().strip()) + (f" ({shortcut})" if keys else ""))
        if icon:
            set_icon(action, icon, self._workspace.display.theme)
        return action

    def _group(self, actions: Iterable[QAction]) -> QActionGroup:
        group = QActionGroup(self)
        for action in actions:
            action.setCheckable(True)
            group.addAction(action)
        return group

    def _refresh(self) -> None:
        self._enable()
        self._follow_points()
        self._follow_week()
        self._check()
        self._refresh_play()
        history = self._workspace.document.history
        for action, verb, text in (
            (self.undo, "Undo", history.undoText()),
            (self.redo, "Redo", history.redoText()),
        ):
            action.setText(f"&{verb} {continuing(text)}".strip())
            action.setToolTip(action.text().removeprefix("&"))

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
        """Until there are points, only the ways to get some are shown."""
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
            "&Compare walking limits…" if has_points else "&Compare corner with kerbside…"
        )
        self.compare.setToolTip(self.compare.text().strip("&…"))

    def _follow_week(self) -> None:
        """None of this is shown until there is a fleet, and the board only for a week."""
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
            (self.select_given, fleet.in_use, True),
            (self.set_free, fleet.in_use, assigner.can_set_free),
        ):
            action.setVisible(bool(is_shown))
            action.setEnabled(bool(is_shown and is_possible))
        self.board.setChecked(self.board.isChecked() and self.board.isEnabled())
        shown = document.shown
        is_locked = shown and index is not None and assigner.is_locked(shown.round_keys[0])
        self.lock_round.setText("Unloc&k the round" if is_locked else "Loc&k the round")

    def _check(self) -> None:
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
            self.play.setText("Pause the p&layback" if playing else "P&lay the route")

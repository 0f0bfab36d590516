"""The menu bar."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from routeapp.gui.files.opening import Opening
from routeapp.gui.state.preferences import Preferences
from routeapp.gui.widgets.basic import tip, unmarked
from routeapp.gui.window.actions import Actions
from routeapp.streets.samples import SAMPLES


def fill_menu_bar(bar: QMenuBar, actions: Actions, opening: Opening, prefs: Preferences) -> None:
    a = actions
    _fill_file_menu(_submenu(bar, "&File"), a, opening, prefs)
    _add(
        _submenu(bar, "&Edit"),
        [a.undo, a.redo],
        [a.find_street, a.select_edited, a.select_given, a.escape],
        [a.reset_streets, a.set_free, a.erase_road, a.unpin, a.unpin_tips],
        [a.edit_point, a.delete_points],
    )
    view = _submenu(bar, "&View")
    _add(view, [a.zoom_in, a.zoom_out, a.whole_map])
    _add(view, [a.traces.show])
    add_map_choices(view, a)
    _add(view, [a.table, a.point_table, a.trips, a.board])
    view.addSeparator()
    _add(_submenu(view, "T&heme"), list(a.themes.values()))
    _fill_map_menu(_submenu(bar, "&Map"), a)
    _add(
        _submenu(bar, "&Route"),
        [a.plan, a.plan_afresh, a.stop],
        [a.lock_round, a.unlock_all],
        [a.rules, a.truck_types, a.rounds, a.fractions, a.tip_terms, a.compare],
        [a.play],
    )
    _add(_submenu(bar, "&Help"), [a.guide, a.log], [a.about])


def add_map_choices(menu: QMenu, actions: Actions) -> None:
    switches = [actions.base_map, actions.legend, actions.show_points, actions.paper_tour]
    _add(menu, list(actions.colourings.values()), switches)


def _fill_file_menu(menu: QMenu, a: Actions, opening: Opening, preferences: Preferences) -> None:
    _add(menu, [a.find_place, a.open])
    recent = _submenu(menu, "Open &recent")
    recent.aboutToShow.connect(partial(_list_recent, recent, opening, preferences))
    samples = _submenu(menu, "Open a sa&mple")
    for key, sample in SAMPLES.items():
        entry = _entry(samples, sample.title, sample.description)
        entry.triggered.connect(lambda _=False, key=key: opening.open_sample(key))
    _add(_submenu(menu, "&Load a newer map"), [a.newer_file, a.newer_download])
    _add(menu, [a.save, a.save_as], [a.traces.add])
    menu.addSeparator()
    _add(_submenu(menu, "&Export the route"), list(a.exports.values()))
    menu.addActions([a.export_table, a.export_points, a.import_table])
    _add(menu, [a.services], [a.quit])


def _fill_map_menu(menu: QMenu, a: Actions) -> None:
    """The tools are in a menu of their own, or this one would be taller than a small screen."""
    _add(_submenu(menu, "Tool&s"), list(a.tools.values()))
    menu.addAction(a.coordinates)
    _add(menu, a.for_points, a.for_district, a.for_zones, a.for_heights)


def _list_recent(menu: QMenu, opening: Opening, preferences: Preferences) -> None:
    menu.clear()
    for path in map(Path, preferences.choices.recent):
        entry = _entry(menu, path.name, str(path))
        entry.triggered.connect(lambda _=False, path=path: opening.open_file(path))
    if menu.isEmpty():
        menu.addAction("Nothing yet").setEnabled(False)


def _entry(menu: QMenu, text: str, detail: str) -> QAction:
    action = QAction(unmarked(text), menu)
    action.setToolTip(tip(detail))
    menu.addAction(action)
    menu.setToolTipsVisible(True)
    return action


def _submenu(parent: QMenu | QMenuBar, title: str) -> QMenu:
    menu = QMenu(title, parent)
    parent.addMenu(menu)
    return menu


def _add(menu: QMenu, *sections: Sequence[QAction]) -> None:
    for section in sections:
        if not menu.isEmpty():
            menu.addSeparator()
        menu.addActions(section)

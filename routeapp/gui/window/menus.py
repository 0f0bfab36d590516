"""The menu bar."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from routeapp.gui.files.opening import Opening
from routeapp.gui.state.preferences import Preferences
from routeapp.gui.widgets.basic import escape_ampersands, tooltip
from routeapp.gui.window.actions import Actions
from routeapp.streets.samples import SAMPLES
from routeapp.words import tr


def fill_menu_bar(
    bar: QMenuBar, actions: Actions, opening: Opening, preferences: Preferences
) -> None:
    _fill_file_menu(_submenu(bar, tr("&File")), actions, opening, preferences)
    _add(
        _submenu(bar, tr("&Edit")),
        [actions.undo, actions.redo],
        [actions.find_street, actions.select_edited, actions.select_assigned, actions.escape],
        [
            actions.reset_streets,
            actions.unassign,
            actions.erase_road,
            actions.unpin,
            actions.unpin_tips,
        ],
        [actions.edit_point, actions.delete_points],
    )
    view = _submenu(bar, tr("&View"))
    _add(view, [actions.zoom_in, actions.zoom_out, actions.whole_map])
    _add(view, [actions.traces.show])
    add_map_choices(view, actions)
    _add(
        view,
        [actions.table, actions.point_table, actions.trips, actions.board, actions.today_table],
    )
    view.addSeparator()
    _add(_submenu(view, tr("T&heme")), list(actions.themes.values()))
    _fill_map_menu(_submenu(bar, tr("&Map")), actions)
    route = _submenu(bar, tr("&Route"))
    _add(
        route, [actions.plan, actions.even_out, actions.improve, actions.plan_afresh, actions.stop]
    )
    route.addSeparator()
    _add(
        _submenu(route, tr("To&day's rounds")),
        [actions.route_today, actions.today_from_zones, actions.traces.take_rounds],
    )
    _add(
        route,
        [actions.lock_round, actions.unlock_all],
        [
            actions.rules,
            actions.truck_types,
            actions.rounds,
            actions.fractions,
            actions.tip_terms,
            actions.compare,
        ],
        [actions.play],
    )
    _add(_submenu(bar, tr("&Help")), [actions.guide, actions.log], [actions.about])


def add_map_choices(menu: QMenu, actions: Actions) -> None:
    switches = [actions.base_map, actions.legend, actions.show_points, actions.paper_tour]
    _add(menu, list(actions.colourings.values()), switches)


def _fill_file_menu(
    menu: QMenu, actions: Actions, opening: Opening, preferences: Preferences
) -> None:
    _add(menu, [actions.find_place, actions.open])
    recent = _submenu(menu, tr("Open &recent"))
    recent.aboutToShow.connect(partial(_list_recent, recent, opening, preferences))
    samples = _submenu(menu, tr("Open a sa&mple"))
    for key, sample in SAMPLES.items():
        entry = _entry(samples, tr(sample.title), tr(sample.description))
        entry.triggered.connect(lambda _=False, key=key: opening.open_sample(key))
    _add(_submenu(menu, tr("&Load a newer map")), [actions.newer_file, actions.newer_download])
    _add(menu, [actions.save, actions.save_as], [actions.traces.add])
    menu.addSeparator()
    _add(_submenu(menu, tr("&Export the route")), list(actions.exports.values()))
    menu.addActions([actions.export_table, actions.export_points, actions.import_table])
    _add(menu, [actions.services], [actions.quit])


def _fill_map_menu(menu: QMenu, actions: Actions) -> None:
    """Fill the Map menu. The tools get a submenu, or it would be taller than a small screen."""
    _add(_submenu(menu, tr("Tool&s")), list(actions.tools.values()))
    menu.addAction(actions.coordinates)
    _add(menu, actions.for_points, actions.for_district, actions.for_zones, actions.for_heights)


def _list_recent(menu: QMenu, opening: Opening, preferences: Preferences) -> None:
    menu.clear()
    for path in map(Path, preferences.choices.recent):
        entry = _entry(menu, path.name, str(path))
        entry.triggered.connect(lambda _=False, path=path: opening.open_file(path))
    if menu.isEmpty():
        menu.addAction(tr("Nothing yet")).setEnabled(False)


def _entry(menu: QMenu, text: str, detail: str) -> QAction:
    action = QAction(escape_ampersands(text), menu)
    action.setToolTip(tooltip(detail))
    menu.addAction(action)
    menu.setToolTipsVisible(True)
    return action


def _submenu(parent: QMenu | QMenuBar, title: str) -> QMenu:
    menu = QMenu(title, parent)
    parent.addMenu(menu)
    return menu


def _add(menu: QMenu, *sections: Sequence[QAction]) -> None:
    """Add sections of actions to a menu, each after a separator."""
    for section in sections:
        if not menu.isEmpty():
            menu.addSeparator()
        menu.addActions(section)

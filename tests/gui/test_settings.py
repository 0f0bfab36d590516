from dataclasses import fields, replace
from operator import attrgetter

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QScrollArea, QWidget

from routeapp.gui.route.compare_dialog import CompareDialog
from routeapp.gui.settings.rules_dialog import RulesDialog
from routeapp.gui.widgets.editors import Choice, Switch, SwitchGrid
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.general import Settings
from routeapp.project.settings.truck import Truck
from routeapp.words.quantities import format_length

LISTS = ("types", "fractions")
"""Each has a dialog of its own."""
TEXTS = {
    "fleet.days": "5",
    "fleet.work_days": "Su-Th",
    "fleet.start": "06:30",
    "fleet.shift_starts": "06:00, 14:00",
    "fleet.break_window": "11:00-12:00",
}
SET_WITH = {"fleet.work_days": "fleet.days", "fleet.shift_starts": "fleet.start"}
PATHS = [field.name for field in fields(Settings) if field.name not in ("truck", "fleet")]
PATHS += [f"fleet.{field.name}" for field in fields(Fleet) if field.name not in LISTS]
PATHS += [f"truck.{field.name}" for field in fields(Truck)]


def test_every_field_of_the_settings_and_the_truck_can_be_changed_and_undone(user, town):
    user.load(*town, fleet=Fleet(capacity_kg=9000))
    user.press("Ctrl+T")
    user.menu("Route", "Clock and rounds")
    user.canvas.clearFocus()
    before = user.document.project.settings
    for path in PATHS:
        editor = user.window.findChild(QWidget, SET_WITH.get(path, path))
        if path in TEXTS:
            user.type(editor, TEXTS[path])
        elif isinstance(editor, SwitchGrid):
            QTest.keyClick(next(iter(editor.switches.values())), Qt.Key.Key_Space)
        elif hasattr(editor, "switch") or isinstance(editor, Switch):
            QTest.keyClick(getattr(editor, "switch", editor), Qt.Key.Key_Space)
        else:
            key = Qt.Key.Key_Down if isinstance(editor, Choice) else Qt.Key.Key_Up
            QTest.keyClick(getattr(editor, "number", editor), key)
        assert attrgetter(path)(user.document.project.settings) != attrgetter(path)(before), path
        user.document.history.undo()
        assert user.document.project.settings == before


def test_a_slide_of_the_climbing_weight_is_one_undo(planned):
    sliding = planned.sidebar.plan.settings.editors["climb_weight"]
    for _ in range(5):
        QTest.keyClick(sliding.slider, Qt.Key.Key_Right)
    planned.settle()
    assert planned.document.route.project.settings.climb_weight == 25
    planned.press("Ctrl+Z")
    assert (sliding.slider.value(), sliding.number.value()) == (20, 20)
    assert not planned.document.modified


def test_a_walking_limit_shortens_the_longest_walk(planned):
    limit = planned.sidebar.plan.settings.editors["max_walk_m"]
    assert planned.figure_text("longest-walk") == "100 m"
    planned.click(limit.switch)
    planned.type(limit.number, "60")
    planned.settle()
    assert planned.figure_text("longest-walk") == "50 m"


def test_a_page_of_rules_goes_back_to_its_defaults(user, town):
    user.load(*town, truck=replace(Truck(), height_m=2, drag=1))
    user.press("Ctrl+T")
    user.click(user.dialog(RulesDialog).restore)
    assert user.document.project.settings.truck == replace(Truck(), drag=1)


def test_one_click_compares_corner_with_kerbside(planned):
    planned.menu("Route", "Compare")
    planned.settle()
    dialog = planned.dialog(CompareDialog)
    corner, kerbside, change = (cell.text() for cell in dialog.cells["distance"])
    assert corner == format_length(planned.document.route.length_m)
    assert kerbside.endswith("km")
    assert change.startswith("−")
    assert all(cell.text().endswith("L") for cell in dialog.cells["fuel"][:2])

    planned.click(dialog.use["kerbside"])
    assert planned.document.project.settings.collect == "kerbside"


def test_the_window_fits_a_small_laptop_with_the_table_open(planned):
    planned.press("Ctrl+Shift+T")
    planned.click_map("b2 c2")
    planned.settle()
    needed = planned.window.minimumSizeHint()
    assert needed.width() <= 1366
    assert needed.height() <= 700
    for area in planned.sidebar.findChildren(QScrollArea):
        assert area.widget().minimumSizeHint().width() <= planned.sidebar.width()

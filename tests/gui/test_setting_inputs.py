"""The input of each setting offers what its check takes, and no more."""

from operator import attrgetter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QTabWidget, QWidget

from routeapp.errors import InputError
from routeapp.gui.settings.fields import FIELD_RULES
from routeapp.gui.settings.form import SettingsForm
from routeapp.gui.settings.fractions_dialog import FractionsDialog
from routeapp.gui.settings.point_defaults_dialog import PointDefaultsDialog
from routeapp.gui.settings.rules_dialog import RulesDialog
from routeapp.gui.settings.truck_types_dialog import TruckTypesDialog
from routeapp.gui.widgets.editors import OptionalNumber
from routeapp.gui.widgets.numbers import number_text
from routeapp.project.settings.description import NumberSetting, numbers_of
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.general import SETTINGS, Settings
from routeapp.project.settings.point_defaults import PointDefaults
from routeapp.project.settings.truck_type import TruckType
from routeapp.words.language import PSEUDO, speaking

BOXES = [
    path
    for path, setting in SETTINGS.items()
    if isinstance(setting, NumberSetting) and path not in ("fleet.days", "fleet.per_week")
]


def stored(user, path):
    return attrgetter(path)(user.document.project.settings)


def ends_of(box, read):
    """Return what `read` gives after the box has been driven beyond each of its ends."""
    values = []
    for beyond in (-1e12, 1e12):
        box.setValue(beyond)
        values.append(read())
    return tuple(values)


def test_every_box_reaches_both_bounds_of_its_setting_and_stops_there(user, town):
    user.load(*town)
    for path in BOXES:
        form = SettingsForm(user.document, [path])
        form.setParent(user.window)
        editor = form.editors[path]
        assert isinstance(editor, OptionalNumber) == SETTINGS[path].is_optional, path
        if isinstance(editor, OptionalNumber) and not editor.switch.isChecked():
            QTest.keyClick(editor.switch, Qt.Key.Key_Space)
        box = getattr(editor, "number", editor)
        assert ends_of(box, lambda path=path: stored(user, path)) == SETTINGS[path].bounds, path
        assert not form.problem.text(), path


def test_the_days_and_how_often_have_their_bounds_without_a_box(user, town):
    user.load(*town, fleet=Fleet(days=3))
    form = SettingsForm(user.document, ["fleet.days", "fleet.per_week"])
    form.setParent(user.window)
    days, per_week = form.editors.values()
    low, high = SETTINGS["fleet.days"].bounds
    for typed, kept in ((low, low), (low - 1, low), (high, high), (high + 1, high)):
        days.edited.emit(str(typed))
        assert (stored(user, "fleet.days"), bool(form.problem.text())) == (kept, typed != kept)
    low, high = SETTINGS["fleet.per_week"].bounds
    offered = [times for times in (None, *range(low - 1, high + 2)) if per_week.has_option(times)]
    assert offered == [None, *range(low + 1, high + 1)]


def test_the_days_are_shown_so_that_they_can_be_read_back_in_any_language(user, town):
    user.load(*town, fleet=Fleet(work_days="Su-Th"))
    with speaking(PSEUDO):
        form = SettingsForm(user.document, ["fleet.days"])
        form.setParent(user.window)
        days = form.editors["fleet.days"]
        days.edited.emit(days.text())
    assert (stored(user, "fleet.weekdays"), form.problem.text()) == ((7, 1, 2, 3, 4), "")


def test_every_default_for_points_reaches_both_bounds(user, town):
    user.load(*town)
    dialog = PointDefaultsDialog(user.window, user.document)
    for name, setting in numbers_of(PointDefaults).items():

        def read(name=name):
            return getattr(user.document.project.point_defaults, name)

        assert ends_of(dialog.editors[name], read) == setting.bounds, name


def assert_takes_its_bounds(entry, read, name, setting):
    low, high = setting.bounds
    for bound in (low, high):
        entry.setText(number_text(bound))
        assert getattr(read(), name) == bound
    for wrong in (number_text(low - 1), number_text(high + 1), "much"):
        entry.setText(wrong)
        with pytest.raises(InputError, match="'Big'"):
            read()
    entry.setText(number_text(low))


def test_a_truck_type_s_figures_are_taken_up_to_their_bounds(user, town):
    user.load(*town, fleet=Fleet(types=(TruckType("Big"),)))
    (column,) = TruckTypesDialog(user.window, user.workspace, ask=None).columns
    for name, setting in numbers_of(TruckType).items():
        assert_takes_its_bounds(column.figures[name], column.truck_type, name, setting)


def test_a_fraction_s_waste_is_taken_up_to_its_bounds(user, town):
    user.load(*town, fleet=Fleet(fractions=(Fraction("Big"),)))
    (row,), name = FractionsDialog(user.window, user.document).rows, "waste_kg_per_km"
    assert_takes_its_bounds(row.waste, row.fraction, name, numbers_of(Fraction)[name])


def test_every_rule_is_for_a_setting_that_exists():
    assert FIELD_RULES.keys() <= SETTINGS.keys()


def texts_in(dialog):
    for widget in (dialog, *dialog.findChildren(QWidget)):
        yield from (widget.windowTitle(), widget.toolTip(), widget.accessibleName())
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QTabWidget):
            yield from map(widget.tabText, range(widget.count()))


def test_the_dialogs_are_translated_and_work_alike(user, town):
    fleet = Fleet(types=(TruckType("Big"),), fractions=(Fraction("glass"),))
    user.load(*town, fleet=fleet, gate_penalty_m=5)
    with speaking(PSEUDO):
        rules = RulesDialog(user.window, user.document)
        dialogs = (
            rules,
            PointDefaultsDialog(user.window, user.document),
            FractionsDialog(user.window, user.document),
            TruckTypesDialog(user.window, user.workspace, ask=None),
        )
        rules.tabs.setCurrentIndex(2)
        rules.restore.click()
    assert stored(user, "gate_penalty_m") == Settings().gate_penalty_m
    texts = {text for dialog in dialogs for text in texts_in(dialog)}
    # Qt names the hidden buttons of a tab bar in its own language.
    assert {text for text in texts if "‹" not in text} <= {"", "Scroll Left", "Scroll Right"}

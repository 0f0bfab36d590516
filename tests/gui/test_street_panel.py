from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.widgets.basic import tooltip
from routeapp.project.project import UNEDITED, DirectionEdit
from tests.gui.user import SHIFT
from tests.maps import Sketch


def test_a_factor_for_one_direction_leaves_the_other(planned):
    panel = planned.sidebar.street
    planned.click_map("b2 c2")
    planned.click(panel.ways.button(2))
    planned.type(panel.factor, "2.5")
    planned.settle()
    edit = planned.edit_of("b2 c2")
    assert (edit.forward, edit.backward) == (DirectionEdit(), DirectionEdit(factor=2.5))
    assert "costs 250 m" in panel.facts.text().splitlines()[-1]
    assert LIGHT.edited in planned.colours_near(planned.pixel("b2 c2"), reach=12)


def test_a_fixed_cost_and_reset(planned):
    panel = planned.sidebar.street
    planned.click_map("b2 c2")
    planned.click(panel.fixed.switch)
    planned.type(panel.fixed.number, "40")
    assert planned.edit_of("b2 c2").forward.fixed_cost_m == 40
    planned.click(panel.reset)
    assert planned.edit_of("b2 c2") == UNEDITED
    assert not panel.fixed.switch.isChecked()


def test_a_negative_factor_cannot_be_typed(planned):
    planned.click_map("b2 c2")
    planned.type(planned.sidebar.street.factor, "-2")
    assert planned.edit_of("b2 c2").forward.factor > 0


def test_one_direction_can_be_closed(planned):
    panel = planned.sidebar.street
    planned.click_map("a1 b1")
    planned.click(panel.ways.button(1))
    planned.click(panel.closed)
    planned.settle()
    edit, street = planned.edit_of("a1 b1"), planned.street("a1 b1")
    assert (edit.forward.closed, edit.backward.closed) == (True, False)
    assert not any(s.street == street and s.forward for s in planned.document.route.steps)


def test_closing_and_reopening_at_once_are_undone_one_by_one(planned):
    planned.click_map("b2 c2")
    planned.click(planned.sidebar.street.closed)
    planned.click(planned.sidebar.street.closed)
    planned.press("Ctrl+Z")
    assert planned.edit_of("b2 c2").forward.closed


def test_a_street_closed_by_the_planner_is_not_blamed_on_the_map(planned):
    panel = planned.sidebar.street
    planned.click_map("b2 c2")
    planned.click(panel.closed)
    planned.settle()
    assert panel.facts.text().count("closed") == 2
    assert not panel.access_warning.isVisible()
    assert not panel.opened.isVisible()


def test_mixed_values_show_as_such_and_take_any_typed_value(planned):
    panel = planned.sidebar.street
    planned.click_map("b2 c2")
    planned.type(panel.factor, "3")
    planned.click_map("c2 c3", SHIFT)
    assert panel.factor.text().startswith("…")
    assert planned.edit_of("c2 c3") == UNEDITED

    planned.type(panel.factor, "3")
    assert planned.edit_of("c2 c3").forward.factor == 3


def test_looking_at_mixed_values_changes_none(planned):
    panel = planned.sidebar.street
    planned.click_map("b2 c2")
    planned.type(panel.factor, "3")
    planned.click_map("c2 c3", SHIFT)
    before = planned.document.project
    panel.factor.setFocus()
    planned.press("V")
    assert planned.document.project is before


def test_an_excluded_road_says_why_and_can_be_opened(planned):
    panel, yard = planned.sidebar.street, planned.street("d2 yard")
    planned.click_map("d2 yard")
    assert "service roads are switched off" in panel.access_warning.text()
    assert yard not in planned.document.route.covered

    planned.click(panel.opened)
    planned.settle()
    assert not panel.access_warning.isVisible()
    assert yard not in planned.document.route.covered

    planned.choose(panel.collect, "Kerbside, one pass")
    planned.settle()
    assert planned.document.route.service(yard) == "driven"


def test_a_street_can_have_its_own_rule(planned):
    planned.click_map("c3 d3")
    planned.choose(planned.sidebar.street.collect, "Kerbside, both sides")
    planned.settle()
    street = planned.street("c3 d3")
    ways = {s.forward for s in planned.document.route.steps if s.street == street and s.kerbside}
    assert ways == {True, False}
    assert planned.sidebar.street.outcome.text() == "Collected at the kerb"


def test_a_name_that_looks_like_markup_stays_text(user):
    name = '<b>Tom & "Jerry"</b> <img src=x>'
    user.load(Sketch(a=(0, 0), b=(300, 0)).way("a b", name=name), depot="a")
    user.click_map("a b")
    assert user.sidebar.street.title.text() == name
    assert {label.textFormat() for label in user.window.findChildren(QLabel)} == {
        Qt.TextFormat.PlainText
    }
    assert "<b>" not in tooltip(name)


def test_undo_works_straight_after_entering_a_number(planned):
    planned.press("V")
    planned.click_map("b2 c2")
    planned.type(planned.sidebar.street.factor, "3")
    QTest.keySequence(planned.sidebar.street.factor, QKeySequence("Ctrl+Z"))
    assert not planned.document.project.edits
    assert planned.sidebar.street.factor.value() == 1

"""Under the pseudo-language, the window works as in English and shows no unmarked text.

The map and the user name things in Cyrillic here, so a word in plain letters missed translation.
"""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QTabWidget

from routeapp.gui.app.log import log_file
from routeapp.gui.files.attribute_dialog import AttributeDialog
from routeapp.gui.files.heights_dialog import HeightsDialog
from routeapp.gui.files.zones_dialog import ZonesDialog
from routeapp.gui.map.tools.lasso import LassoTool
from routeapp.gui.sites.commands import pin
from routeapp.gui.state.command import Command
from routeapp.gui.today.improve_dialog import ImproveDialog
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.window import sidebar
from routeapp.project.settings.fleet import Fleet, Fraction
from routeapp.words import language
from tests.gui.shown_text import ShownText
from tests.limits import BRIEFLY
from tests.planning.helpers import points_at
from tests.review import driving

NEVER_TRANSLATED = re.compile(
    r"""
    routeapp(\ \d[\w.+]*)?              # the product's name, and its version
    | https?://\S+
    | \S*(\d|sketch)\.(csv|asc|json|osm)  # the user's files
    | \*\.[\w.]+ | ‹[A-Z]+(?=.*\(\*\.)    # a file dialog's patterns, and a suffix as a type's name
    | \bp\d\b                           # the ids of the user's points
    | \b[A-D]\b                         # the weeks of a cycle
    | EPSG:\d+                          # a coordinate system
    | --[a-z-]+ | \b[a-z]+=[a-z]+       # an option, and a column as the option names it
    | Mo-Fr\ [\d:-]+;\ Sa\ | 'not\ \d   # examples of the syntax for hours
    """,
    re.VERBOSE,
)
WEEK = Fleet(
    days=2,
    shift_h=1,
    capacity_kg=900,
    tipping_s=60,
    start="07:00",
    break_min=5,
    fractions=(Fraction("бумага"), Fraction("стекло", fortnightly=True)),
)


@pytest.fixture
def pseudo(monkeypatch):
    """Speak the pseudo-language on every thread. Name it before `user`."""
    monkeypatch.setattr(language, "_of_the_process", language.PSEUDO)


@pytest.fixture
def shown(pseudo, monkeypatch):
    return ShownText(monkeypatch)


def load_town(user, **settings):
    """Open a town with a street that has no name, a one-way street and an island."""
    sketch = driving.town()
    for number, tags in enumerate(sketch.ways.values()):
        tags["name"] = f"Улица {number}"
    del sketch.ways["s d1"]["name"]
    sketch.ways["b1 b2"]["oneway"] = "yes"
    for name, place in {"p": (600, 0), "q": (700, 0)}.items():
        sketch.points[name], sketch.ids[name] = place, len(sketch.ids) + 1
    sketch.way("p q", name="Остров")
    user.load(sketch, replace(sketch.network(), name="Город"), **settings)


def set_points(user, **columns):
    """Give the project points of both fractions and days, and one on the island."""
    points = points_at(
        *((75, 8), (225, 158), (75, 308), (375, 8), (650, 8)),
        day=["Mon", "Mon", "Mon", "Tue", ""],
        fraction=["бумага", "бумага", "бумага", "стекло", "бумага"],
        **columns,
    )
    user.document.do(Command("", lambda project: replace(project, points=points)))


def unmarked(shown):
    """Return the pieces of text that have a plain letter, each with where it was found."""
    return {
        text: place
        for text, place in shown.places.items()
        if re.search("[A-Za-z]", NEVER_TRANSLATED.sub("", text.replace(str(log_file()), "")))
    }


def look(user, shown):
    user.settle()
    shown.look_at(user.window)


def look_at_every_tab(user, shown, parent):
    look(user, shown)
    for tabs in parent.findChildren(QTabWidget):
        for tab in range(tabs.count()):
            tabs.setCurrentIndex(tab)
            look(user, shown)


def close_dialogs(user, shown):
    for dialog in user.window.findChildren(Dialog):
        if dialog.isVisible():
            look_at_every_tab(user, shown, dialog)
            dialog.close()


def cancel_questions(user, shown):
    """Look at each question from here on, and close it."""

    def cancel():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            shown.look_at(box)
            box.close()

    timer = QTimer(user.window, interval=5)
    timer.timeout.connect(cancel)
    timer.start()


def try_every_action(user, shown):
    """Trigger each action that is possible, look at what it opens, and undo what it changes."""
    do, history = user.window.do, user.document.history
    online = {do.newer_download, do.download_area, do.download_heights, do.download_addresses}
    left_out = {do.quit, do.undo, do.redo, do.escape, do.play, *online}
    points = user.document.chosen_points
    for action in do.findChildren(QAction):
        user.document.choose_points(points)
        if action.isEnabled() and action not in left_out:
            edits = history.index()
            action.trigger()
            look(user, shown)
            close_dialogs(user, shown)
            history.setIndex(edits)
            user.settle()
    for menu in user.window.findChildren(QMenu):
        menu.aboutToShow.emit()
    look(user, shown)


def select_and_hover(user, shown):
    user.press("Esc")
    user.press("Esc")
    user.workspace.show_whole_map()
    for streets in (["p q"], ["s d1"], ["b1 b2"], ["b2 c2", "c2 d2"]):
        user.document.select(map(user.street, streets))
        look(user, shown)
        user.hover(user.pixel(streets[0]) + QPoint(0, 1))
        look(user, shown)


def tour_a_simple_route(user, shown):
    look(user, shown)
    load_town(user)
    look_at_every_tab(user, shown, user.sidebar)
    load_town(user, depot="w", turns="free")
    assert user.document.route.paper
    look_at_every_tab(user, shown, user.sidebar)
    select_and_hover(user, shown)
    try_every_action(user, shown)
    for dialog in (
        AttributeDialog(user.window, "Какой?", "Где?", {"день": "1"}),
        HeightsDialog(user.window, ["1.asc"]),
        ZonesDialog(user.window, "1.json", ["Север", "Юг"]),
    ):
        dialog.show()
        close_dialogs(user, shown)


def tour_a_week(user, shown):
    load_town(user, depot="w", collect="kerbside", fleet=WEEK, iteration_limit=BRIEFLY)
    set_points(user)
    user.document.do(pin("tips", user.sketch.at("e")))
    look_at_every_tab(user, shown, user.sidebar)
    select_and_hover(user, shown)
    assert user.document.route, user.workspace.planner.failure
    user.window.do.board.setChecked(True)
    board = user.window.drawer.board
    board.menu_for(0, 0)
    user.click_cell(board.view, *next(iter(board.cells.cells)))
    user.workspace.playback.seek(200)
    user.document.choose_points([1])
    try_every_action(user, shown)


def tour_todays_rounds(user, shown):
    edits = user.document.history.index()
    set_points(user, round=["Север", "Север", "Юг", "Юг", ""], service_s=[2000] * 5)
    look(user, shown)
    user.click(user.window.controls.today.route)
    shown.look_at(user.window)
    look_at_every_tab(user, shown, user.sidebar)
    assert user.window.drawer.today.even_out.isVisible()
    user.window.do.improve.trigger()
    user.click(user.dialog(ImproveDialog).start)
    shown.look_at(user.window)
    close_dialogs(user, shown)
    user.window.do.even_out.trigger()
    look(user, shown)
    user.document.history.setIndex(edits)
    user.settle()


def tour_a_refusal(user, shown):
    set_points(user, latest=["02:00", "", "", "", ""])
    look_at_every_tab(user, shown, user.sidebar)
    user.click(user.summary.rest)
    look_at_every_tab(user, shown, user.sidebar)
    for _ in range(2):
        user.document.history.undo()
    user.settle()


def tour_a_list_and_a_review(user, shown, folder):
    place = user.sketch.at("b2")
    (folder / "1.csv").write_text(f"№,широта,долгота\n1,{place.lat},{place.lon}\n2,,", "utf-8")
    user.drop(folder / "1.csv")
    look(user, shown)
    assert user.window.point_import.isVisible()
    user.workspace.point_import.cancel()

    trace = driving.driving(user.sketch, "w a1 b1 b2:200 c2 d2 d3 e", vehicle="Машина")
    # With such dates, the window has to ask which number is the day.
    user.drop(driving.write_csv(folder / "2.csv", trace, clock="%d/%m/%Y %H:%M:%S"))
    look(user, shown)
    user.click(user.dialog(Dialog).read)
    look(user, shown)
    assert user.window.review.isVisible()
    user.window.trace_bar.slider.setValue(300)
    traces = user.window.do.traces
    for action in (traces.compare, traces.catch_up, traces.export_catch_up[".pdf"]):
        action.trigger()
        look(user, shown)
        close_dialogs(user, shown)


def dialogs_under(kind):
    """Return the classes of dialog that are used as they are, and not as a base."""
    subclasses = kind.__subclasses__()
    return set().union(*map(dialogs_under, subclasses)) if subclasses else {kind}


def test_no_text_in_the_window_is_unmarked(shown, user, tmp_path):
    cancel_questions(user, shown)
    tour_a_simple_route(user, shown)
    tour_a_week(user, shown)
    tour_todays_rounds(user, shown)
    tour_a_refusal(user, shown)
    tour_a_list_and_a_review(user, shown, tmp_path)
    never_opened = [kind.__name__ for kind in dialogs_under(Dialog) - shown.kinds_seen]
    assert not never_opened, never_opened
    assert "a painting" in shown.places.values()
    assert unmarked(shown) == {}


def test_text_that_skips_translation_is_found(shown, new_user, monkeypatch):
    monkeypatch.setattr(sidebar, "tr", str.format)
    look(new_user(), shown)
    assert unmarked(shown).keys() == {"Plan", "Street", "Trucks", "Directions", "Notices"}


def test_the_keys_are_those_of_english(new_user, request):
    def keys(user):
        return [action.shortcuts() for action in user.window.do.findChildren(QAction)]

    in_english = keys(new_user())
    request.getfixturevalue("pseudo")
    user = new_user()
    assert keys(user) == in_english

    load_town(user, depot="w")
    user.press("L")
    assert isinstance(user.window.toolbox.tool, LassoTool)
    user.document.do(pin("tips", user.sketch.at("e")))
    user.press("Ctrl+Z")
    assert user.document.project.tips == ()

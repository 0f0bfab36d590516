"""Directions, playback, the profile and the notices."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.overlays.legend import legend_entries
from routeapp.gui.state.document import OpenedProject
from routeapp.project.map_edits.mends import Misfit
from routeapp.project.project import Project
from routeapp.route.directions.turns import directions
from routeapp.runtime.folders import resource
from routeapp.streets.load import load_map
from routeapp.words import Message
from routeapp.words.language import PSEUDO, speaking
from tests.gui.user import LEFT, PLAIN, QUICK


def test_a_direction_takes_the_map_and_the_truck_to_its_place(planned):
    planned.tab("Directions")
    listing, expected = planned.sidebar.directions.list, directions(planned.document.route)
    assert [row.title for row in listing.rows] == [direction.text for direction in expected]

    planned.wheel(planned.pixel("q"), 8)
    planned.click_row(listing, 2)
    assert planned.workspace.playback.position_m == expected[2].start_m
    middle = planned.canvas.scene.route.point_at(expected[2].start_m + expected[2].length_m / 2)
    assert LIGHT.selected in planned.colours_near(planned.canvas.view.pixel(middle).toPoint())


def test_playback_moves_the_truck_to_the_end_and_the_directions_follow(planned):
    bar, playback = planned.window.playback_bar, planned.workspace.playback
    planned.tab("Directions")
    planned.choose(bar.speed, "Fastest")
    planned.click(bar.play)
    assert playback.playing
    planned.wait_for(lambda: not playback.playing)
    assert playback.position_m == planned.document.route.length_m
    listing = planned.sidebar.directions.list
    assert listing.currentIndex().row() >= len(listing.rows) - 2


def test_the_slider_moves_the_truck_and_an_edit_takes_it_away(planned):
    QTest.keyClick(planned.window.playback_bar.slider, Qt.Key.Key_PageUp)
    assert planned.workspace.playback.position_m == 500
    planned.click_map("b2 c2")
    planned.click(planned.sidebar.street.closed)
    assert planned.workspace.playback.position_m is None


def test_heights_from_a_file_bring_a_profile_and_grades(user):
    network = load_map(resource("samples/hill-town.osm.pbf"))
    user.document.open(OpenedProject.of(Project(network, network.location(0), QUICK)))
    user.settle()
    profile = user.window.playback_bar.profile
    assert not profile.isVisible()
    assert user.figure("climb").code == "figure-no-heights"
    assert user.figure_text("climb") == "no heights"

    user.drop(resource("samples/hill-town.tif"))
    user.settle()
    route = user.document.route
    assert route.climb_m > 50
    QTest.mouseClick(profile, LEFT, PLAIN, QPoint(profile.width() // 2, 20))
    assert user.workspace.playback.position_m == pytest.approx(route.length_m / 2, rel=0.01)
    user.press("Ctrl+2")
    assert legend_entries(user.canvas.scene)[0].text == "Grade"
    assert len(user.colours_near(user.canvas.rect().center(), reach=90) & {*LIGHT.ramp}) >= 2

    user.press("Ctrl+Z")
    assert user.document.project.network.heights is None


def test_a_street_out_of_reach_is_listed_with_its_reason_and_jumps_to_its_place(planned):
    planned.click(planned.summary.alert)
    listing, island = planned.sidebar.notices.list, planned.street("p q")
    number = [row.title for row in listing.rows].index("Island Road")
    assert planned.document.route.unreachable[island] in listing.rows[number].detail

    planned.click_row(listing, number)
    assert planned.document.selection == {island}
    assert (planned.pixel("p q") - planned.canvas.rect().center()).manhattanLength() <= 3
    assert listing.isVisible()


def test_only_a_misfit_can_be_dismissed_whatever_language_it_was_made_in(user, town):
    _, network = town
    with speaking(PSEUDO):
        misfit = Misfit(Message("newer-map-heights-lacking", count=2))
    network = replace(network, warnings=(Message("newer-map-heights-lacking", count=3),))
    user.document.open(OpenedProject.of(Project(network, settings=QUICK, misfits=(misfit,))))
    user.tab("Notices")
    assert user.notice_codes == ["newer-map-heights-lacking"] * 2
    user.click_row(user.sidebar.notices.list, 1)
    assert not user.sidebar.notices.fix_button.isVisible()
    user.click_notice("newer-map-heights-lacking")
    user.click(user.sidebar.notices.fix_button)
    assert user.document.project.misfits == ()


def test_u_turns_are_marked_and_listed(user, town):
    user.load(*town, depot="a1", collect="both-sides", u_turn_penalty_m=0)
    route = user.document.route
    avoidable = route.u_turns - route.dead_end_turns
    assert avoidable > 0
    user.tab("Notices")
    assert sum("U-turn" in row.title for row in user.sidebar.notices.list.rows) == avoidable
    place = user.canvas.view.pixel(user.canvas.scene.route.u_turns[-1]).toPoint()
    assert LIGHT.text in user.colours_near(place + QPoint(12, -12))

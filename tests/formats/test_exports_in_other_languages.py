"""In another language, only the sentences for people change in an export."""

import json
import re

import gpxpy
import pyogrio
import pytest

from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.columns import COLUMNS
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.file_names import round_stems
from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.words.language import PSEUDO, speaking
from tests.formats.test_calendar_exports import week  # noqa: F401
from tests.formats.test_exports import rows
from tests.formats.test_office_exports import layer, sheets, with_points  # noqa: F401
from tests.handmade_week import handmade_week

TRANSLATED_COLUMNS = {column.name for column in COLUMNS if column.is_translated}
TRANSLATED_KEYS = {"attribution", "warnings", "text", "cause", "mend"}
"""Those that only JSON has."""


@pytest.fixture(params=["route", "with_points", "week", "handmade"])
def planned(request):
    """Return each of several routes, all planned in English."""
    return (
        handmade_week() if request.param == "handmade" else request.getfixturevalue(request.param)
    )


def in_both_languages(read, route, path):
    english = read(route, path)
    with speaking(PSEUDO):
        return english, read(route, path)


def changed_keys(english, other, key=None):
    """Return the keys whose values differ, and check that all else has the same form."""
    if isinstance(english, dict):
        assert list(english) == list(other)
        pairs = [(english[name], other[name], name) for name in english]
    elif isinstance(english, list):
        pairs = [(*items, key) for items in zip(english, other, strict=True)]
    else:
        assert english == other or "‹" in other, key
        return set() if english == other else {key}
    return set().union(*(changed_keys(*pair) for pair in pairs))


def layers(route, path):
    export_route(route, path)
    return {name: layer(path, name) for name, _ in pyogrio.list_layers(path)}


def features(route, path):
    export_route(route, path)
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize(("read", "name"), [(rows, "r.csv"), (layers, "r.gpkg")])
def test_only_translated_columns_change(planned, read, name, tmp_path):
    assert changed_keys(*in_both_languages(read, planned, tmp_path / name)) <= TRANSLATED_COLUMNS


def test_a_workbook_keeps_its_titles_headers_and_figures(planned, tmp_path):
    english, other = in_both_languages(sheets, planned, tmp_path / "r.xlsx")
    summaries = [
        [{row["figure"]: row["value"]} for row in book.pop("Summary")] for book in (english, other)
    ]
    assert changed_keys(*summaries) <= {"warning", "credits"}
    assert {"instruction"} <= changed_keys(english, other) <= TRANSLATED_COLUMNS
    assert english["Streets"] == [
        row | {"reason": before["reason"]}
        for before, row in zip(english["Streets"], other["Streets"], strict=True)
    ]


def test_geojson_and_its_figures_keep_their_keys_and_codes(planned, tmp_path):
    changed = changed_keys(*in_both_languages(features, planned, tmp_path / "r.geojson"))
    assert changed <= TRANSLATED_COLUMNS | TRANSLATED_KEYS


def test_a_reason_and_a_pause_are_worded_when_they_are_written(route, tmp_path):
    with speaking(PSEUDO):
        streets = sheets(route, tmp_path / "r.xlsx")["Streets"]
        edits = read_edits(tmp_path / "r.xlsx", route.project.network)
        pauses = [row["pause"] for row in rows(handmade_week(), tmp_path / "r.csv")]
    (island,) = (row for row in streets if row["name"] == "Island")
    assert (island["status"], island["reason"][0]) == ("out of reach", "‹")
    assert route.project.edits.items() <= edits.items()
    assert {pause[:1] for pause in pauses} == {"", "‹"}


@pytest.mark.parametrize("navigator", [None, "osmand", "garmin"])
def test_gpx_is_translated_but_for_its_places_and_codes(planned, navigator, tmp_path):
    def text_of(route, path):
        export_route(route, path, GpxOptions(navigator=navigator))
        return path.read_text(encoding="utf-8")

    english, other = in_both_languages(text_of, planned, tmp_path / "r.gpx")
    for_people = re.compile(r"<(name|desc|street-name)\b.*?</\1>", re.DOTALL)
    assert for_people.sub("", english) == for_people.sub("", other)
    gpx = gpxpy.parse(other)
    assert all(named.name.startswith("‹") for named in (gpx, *gpx.tracks, *gpx.waypoints))


def test_legs_keep_the_words_by_which_traces_join_them(route, tmp_path):
    with speaking(PSEUDO):
        export_route(route, path := tmp_path / "r.gpx", GpxOptions(legs=True))
    tracks = gpxpy.parse(path.read_text(encoding="utf-8")).tracks
    assert tracks[0].name == f"Leg 1 of {len(tracks)}"


def test_the_files_of_rounds_are_named_in_the_language():
    with speaking(PSEUDO):
        stems = round_stems(handmade_week())
    assert all("‹" in stem and "truck" not in stem and "day" not in stem for stem in stems)
    assert [stem[0] for stem in stems] == ["1", "2", "2"]

import json
from collections import Counter

import pytest
import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.day_zones import read_day_zones
from tests.damage import outcomes


def write_zones(path, **attributes):
    """A square for each value of the attributes, from west to east."""
    features = [
        {
            "type": "Feature",
            "geometry": shapely.geometry.mapping(shapely.box(east, 45, east + 1, 46)),
            "properties": dict(zip(attributes, values, strict=True)),
        }
        for east, values in enumerate(zip(*attributes.values(), strict=True))
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


@pytest.fixture
def days(tmp_path):
    def from_west_to_east(column=None, **attributes):
        zones = read_day_zones(write_zones(tmp_path / "zones.geojson", **attributes), column)
        return [zone.day for zone in sorted(zones, key=lambda zone: zone.area.bounds)]

    return from_west_to_east


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ({"zone": [3, 4], "abfuhr": ["Montag", "Dienstag"]}, ["Monday", "Tuesday"]),
        ({"zone": ["A", "B"], "pickupDay": [1, 5]}, ["Monday", "Friday"]),
        ({"day": ["Mo", "Fr"], "week": [2, 1]}, ["Monday, week B", "Friday, week A"]),
        ({"day": ["Mon", "Fri"], "weeks": [2, 2]}, ["Monday", "Friday"]),
        (
            {"day": ["Monday", "Tuesday"], "recycling_week": ["Week A", "Week B"]},
            ["Monday, week A", "Tuesday, week B"],
        ),
        ({"day": ["Mo", "Fr"], "week": ["3.0", "D"]}, ["Monday, week C", "Friday, week D"]),
        ({"cycle": ["Week A", "Weekly", "Week B"]}, ["week A", "week B"]),
        ({"name": ["North (Friday)", "Monday South"]}, ["Friday", "Monday"]),
        ({"name": ["North", "North"], "day": ["Mon, Thu", "Tue"]}, ["Monday, Thursday", "Tuesday"]),
        ({"name": ["a", "b", "c"], "day": ["Mon", None, "n/a"]}, ["Monday"]),
    ],
)
def test_the_attributes_are_found_by_their_values(days, attributes, expected):
    assert days(**attributes) == expected


def test_attributes_that_disagree_must_be_chosen_among(days):
    attributes = {"rub_day": ["Mon", "Tue"], "rec_day": ["Wed", "Tue"], "rec": ["A", "B"]}
    with pytest.raises(InputError, match="different weekdays in rub_day, rec_day"):
        days(**attributes)
    assert days("REC_DAY, rec", **attributes) == ["Wednesday, week A", "Tuesday, week B"]
    with pytest.raises(InputError, match=r"no attribute 'green'. It has: rub_day, rec_day, rec"):
        days("green", **attributes)


def test_a_value_that_is_no_day_is_named_with_its_zone(days):
    with pytest.raises(InputError, match=r"zones.geojson, zone 'East': day is 'Fryday'"):
        days(name=["West", "Middle", "East"], day=["Mon", "Tue", "Fryday"])


def test_numbers_of_zones_are_no_days(days):
    with pytest.raises(InputError, match=r"gives no zone a weekday.*are: zone, route"):
        days(zone=[1, 2], route=["A", "B"])


def test_damage_gives_zones_or_our_own_error(tmp_path):
    path = write_zones(tmp_path / "zones.geojson", day=["Monday", "Friday, week B"])
    assert outcomes(path, read_day_zones, tries=80) == {True, False}


def test_councils_files(data):
    def counts(name):
        return Counter(zone.day for zone in read_day_zones(data / "zones" / name))

    assert counts("baltimore-recycling-weeks.geojson") == {"week A": 2, "week B": 3}
    weekdays = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"]
    assert counts("yarra-zones-esri.json") == dict.fromkeys(weekdays, 2)
    fortnight = {f"{day}, week {week}" for day in weekdays for week in "AB"}
    assert counts("bendigo-zones.shp").keys() == fortnight


def test_names_are_tidied_and_a_guessed_code_page_is_told(tmp_path):
    path = write_zones(tmp_path / "zones.geojson", name=["Su\u0308d\0", "Ost"], day=["Mon", "Tue"])
    assert {zone.name for zone in read_day_zones(path)} == {"S\u00fcd", "Ost"}
    path.write_bytes(path.read_bytes().replace(b"Ost", "Höhe".encode("cp1252")))
    told = []
    assert "Höhe" in {zone.name for zone in read_day_zones(path, tell=told.append)}
    assert "Windows-1252" in told[0]

"""A week from the command line, on a grid of nine junctions."""

import csv
import re
from pathlib import Path

import pytest
import shapely

from routeapp import api
from routeapp.project.settings.fleet import USUAL_COMPACTNESS
from routeapp.route.kept_rounds import kept_rounds
from routeapp.words.language import PSEUDO, speaking
from tests.limits import BRIEFLY, counted_flags
from tests.maps import grid

QUICK = counted_flags(BRIEFLY)
WEST = "8.999,44.999,9.0010,45.003"
"""A box around the streets that lie west of the middle avenue."""


def table(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_week_with_types_and_a_clock(run):
    Path("fleet.csv").write_text("type,number,payload (t)\nBig,1,9\n")
    line = f"plan town.osm {QUICK} --collect kerbside --days 2 --fleet fleet.csv --start 6.30"
    status, out, _ = run(f"{line} --break 30 --break-window 6:30-7 --out week.routeapp")
    assert status == 0
    lines = [row.split() for row in out.splitlines()]
    assert ["Truck", "Monday", "Tuesday"] in lines
    assert any(words[:6] == ["Truck", "1", "on", "Tuesday", "Big", "06:30"] for words in lines)
    fleet = api.load_project("week.routeapp")[0].settings.fleet
    assert (fleet.compactness, fleet.break_window) == (USUAL_COMPACTNESS, "06:30-07:00")

    _, again, _ = run("plan week.routeapp --json")
    rounds = [(truck["day"], truck["type"], truck["start"]) for truck in again["trucks"]]
    assert rounds == [(1, "Big", "06:30"), (2, "Big", "06:30")]
    _, plain, _ = run("plan week.routeapp --json --fleet none --start none --break 0")
    assert {(truck["type"], truck["start"]) for truck in plain["trucks"]} == {(None, None)}


def test_a_point_has_a_row_for_each_of_its_days(run):
    Path("bins.csv").write_text(
        "id,lat,lon,day,earliest,truck\n"
        'twice,45.0001,9.0005,"Mon, Wed",,\n'
        "lost,,,,,\n"
        "late,45.0017,9.002,Tue,0.375,2\n"
    )
    line = f"plan town.osm {QUICK} --days 3 --start 08:00 --points bins.csv --point-table t.csv"
    assert run(line)[0] == 0
    rows = table("t.csv")
    assert [(row["id"], row["day"], row["weekday"]) for row in rows] == [
        ("twice", "1", "Monday"),
        ("twice", "3", "Wednesday"),
        ("lost", "", ""),
        ("late", "2", "Tuesday"),
    ]
    assert (rows[0]["time"][:4], rows[3]["time"], rows[3]["truck"]) == ("08:0", "09:00", "2")


def test_fractions_tips_and_zones_reach_the_project(run):
    area = shapely.to_geojson(shapely.box(8.9, 44.9, 9.1, 45.1))
    zone = f'{{"type": "Feature", "geometry": {area}, "properties": {{"day": "Tue, week B"}}}}'
    Path("zones.geojson").write_text(zone)
    tip = grid(3, 3).at("b2")
    status, result, _ = run(
        f"plan town.osm {QUICK} --json --fraction rest --fraction glass,80,fortnightly "
        f"--day-zones zones.geojson --tip 45,9.001 --tip {tip.lat},{tip.lon} --out week.routeapp "
        "--tip-hours 6-16 --tip-hours 1=none --tip-fractions 2=glass --no-keep-rounds"
    )
    assert status == 0
    rounds = {(truck["fraction"], truck["day"], truck["week"]) for truck in result["trucks"]}
    assert rounds == {("rest", 2, None), ("glass", 2, "B")}
    project, _ = api.load_project("week.routeapp")
    assert project.tip_terms == (api.TipTerms(tip, "6-16", ("glass",)),)
    assert project.settings.fleet.fractions[1] == api.Fraction("glass", 80, fortnightly=True)
    assert not project.settings.fleet.keep_rounds


def test_an_area_is_given_away_and_a_round_is_locked(run):
    line = f"plan town.osm {QUICK} --collect kerbside --days 3 --give 2,Tue={WEST}"
    status, _, said = run(f"{line} --out a.routeapp --street-table streets.csv")
    given = [row for row in table("streets.csv") if row["truck"]]
    assert (status, f"Gave {len(given)} streets to truck 2 on Tuesday" in said) == (0, True)
    assert {(row["planned_truck"], row["planned_day"]) for row in given} == {("2", "Tuesday")}

    before = kept_rounds(api.load_project("a.routeapp")[1])
    line = f"plan a.routeapp --lock all --unlock Mon,Wed --give free={WEST} --no-keep-rounds"
    assert run(f"{line} --out b.routeapp")[0] == 0
    project, route = api.load_project("b.routeapp")
    assert project.edits == {}
    assert project.locks == tuple(kept for kept in before if kept.round_key.day == 2)
    assert set(project.locks) <= set(kept_rounds(route))
    status, _, said = run("plan b.routeapp --unlock 2,Fri")
    assert (status, "no such locked round. There are:" in said) == (2, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--days 9", "number of days is 9"),
        ("--compactness 2", "compactness is 2"),
        ("--start 25:00", "--start 25:00: '25:00' is not a time"),
        ("--break-window 11-12", "Give its length with --break"),
        ("--fleet absent.csv", "absent.csv does not exist"),
        ("--fleet arcs.csv --out arcs.csv", "would overwrite an input"),
        ("--fraction paper,glass", "Repeat --fraction"),
        ("--day-column day", "Name it with --day-zones"),
        ("--tip-hours 7-16", "there is no tip"),
        ("--tip 45,9 --tip-hours 2=7-16", "there is no tip 2"),
        ("--tip 45,9 --tip-hours 9-5", "cannot be read as hours"),
        ("--give Tue", "write TO=AREA"),
        (f"--give 1,2={WEST}", "write a truck's number, a day, or both"),
        (f"--give 2={WEST}", "there are no rounds without"),
        (f"--days 2 --give Fri={WEST}", "Give --days 5"),
        (f"--shift 8 --trucks 1 --give 2={WEST}", "only 1 truck"),
        ("--days 2 --give Tue=1,1,2,2", "nothing to collect in that area"),
        ("--lock all", "no stored rounds"),
    ],
)
def test_a_bad_option_is_named(run, options, message):
    status, _, said = run(f"plan town.osm {options}")
    assert status == 2
    assert message in said


def test_a_newer_map_keeps_the_rounds_and_says_what_changed(run):
    assert run(f"plan town.osm {QUICK} --collect kerbside --days 2 --out a.routeapp")[0] == 0
    newer = grid(3, 3)
    newer.points["new"], newer.ids["new"] = (100, 300), 99
    newer.way("b3 new", name="New Close").write(Path("newer.osm"))
    _, before, _ = run("plan a.routeapp --json")
    _, after, _ = run("plan a.routeapp --map newer.osm --lock Mon --json")
    assert after["covered"] == before["covered"] + 1
    assert (after["changed"]["streets"], after["changed"]["points"]) == (0, 0)


def test_a_week_is_planned_alike_in_another_language(run):
    line = f"plan town.osm {QUICK} --collect kerbside --days 3 --start 7 --give 2,Tue={WEST}"
    english = run(f"{line} --json")[1]
    with speaking(PSEUDO):
        status, summary, said = run(f"{line} --out a.routeapp")
        translated = run(f"{line} --json")[1]
    assert status == 0
    assert (translated.keys(), translated["trucks"]) == (english.keys(), english["trucks"])
    assert {edit.day for edit in api.load_project("a.routeapp")[0].edits.values()} == {"Tuesday"}
    assert not re.search("Truck|Tuesday|Gave|Writing|Quality|depot", summary + said)

"""`routeapp plan` with bins and addresses."""

import csv
from pathlib import Path

import pytest

from routeapp.formats.project_file import load_project
from tests.loopback import Answer, Loopback
from tests.maps import Sketch


def village():
    sketch = Sketch(a=(0, 0), b=(300, 0), c=(300, 300), d=(0, 300), h=(100, 10), i=(200, -10))
    sketch.way("a b", name="Elm Street").way("b c d a", name="Back Lane")
    for name, number in (("h", 1), ("i", 2)):
        sketch.node(name, {"addr:street": "Elm Street", "addr:housenumber": number})
    return sketch


@pytest.fixture(autouse=True)
def _files(tmp_path):
    village().write(tmp_path / "village.osm")
    at = village().at("h")
    (tmp_path / "bins.csv").write_text(f"id,lat,lon,Q7\nb1,{at.lon},{at.lat},3\n")
    (tmp_path / "homes.csv").write_text(
        "id,street,number,count\nh1,ELM ST,2,many\nh2,Elm Street,3,1\nh3,Nowhere Road,1,1\n"
    )


def ids_in(name):
    return load_project(name)[0].points.id.tolist()


def test_the_report_says_what_was_done_and_json_stays_clean(run):
    status, result, err = run(
        "plan village.osm --points bins.csv --points homes.csv --column count=Q7 --json "
        "--point-default household_kg=20 --point-table t.csv"
    )
    assert (status, result["points"], result["points_served"]) == (0, 4, 3)
    assert (result["points_unserved"], result["unserved_points"][0]["id"]) == (1, "h3")
    for words in (
        "'Q7' as count",
        "wrong way round",
        "Values passed over: 1.\n  row 2:",
        "Doubtful addresses: 1.\n  row 3:",
        "cannot be planned: 1.\n  row 4:",
        "Points within 3 m of one from an earlier source: 1.",
        "household_kg=20",
    ):
        assert words in err
        assert words in "\n".join(result["point_report"])
    with Path("t.csv").open(encoding="utf-8-sig") as file:
        table = [(row["id"], row["status"], row["load_kg"]) for row in csv.DictReader(file)]
    assert table == [
        ("b1", "served", "60.0"),
        ("h1", "served", "20.0"),
        ("h2", "served", "20.0"),
        ("h3", "no position", ""),
    ]


def test_a_house_number_written_as_a_decimal_is_that_house(run):
    Path("floats.csv").write_text("street,number\nElm Street,2.0\n")
    run("plan village.osm --points floats.csv --out p.routeapp")
    points = load_project("p.routeapp")[0].points
    assert (points.number[0], points.doubtful[0]) == ("2", "")
    assert points.location(0) == village().at("i")


def test_the_summary_names_a_row_that_is_not_served(run):
    _, out, _ = run("plan village.osm --points homes.csv --out r.geojson")
    assert "2 of 3" in out
    assert "h3 (homes.csv, row 4): " in out


def test_new_points_replace_a_projects_unless_they_are_kept(run):
    assert run("plan village.osm --points homes.csv --out p.routeapp")[0] == 0
    assert run("plan p.routeapp --json")[1]["points"] == 3
    _, _, err = run("plan p.routeapp --points bins.csv --out q.routeapp")
    assert ("3 from homes.csv" in err, ids_in("q.routeapp")) == (True, ["b1"])
    run("plan p.routeapp --points project --points bins.csv --out q.routeapp")
    assert ids_in("q.routeapp") == ["h1", "h2", "h3", "b1"]
    result = run("plan p.routeapp --points none --json")[1]
    assert [key for key in result if "point" in key] == []
    assert result["covered"] > 0


def test_empty_streets_get_the_guess_when_asked(run):
    Path("one.csv").write_text("lat,lon\n45.00009,9.0006\n")
    line = "plan town.osm --points one.csv --json"
    assert (run(line)[1]["covered"], run(f"{line} --guess-empty-streets")[1]["covered"]) == (0, 7)


def test_without_its_map_a_project_takes_a_list_but_not_the_maps_points(run):
    run("plan village.osm --out p.routeapp")
    assert run("plan p.routeapp --points map --json")[1]["points"] == 2
    Path("village.osm").rename("moved.osm")
    status, _, err = run("plan p.routeapp --points bins.csv")
    assert (status, "walks follow streets only" in err) == (0, True)
    status, _, err = run("plan p.routeapp --points map")
    assert (status, "--map FILE" in err) == (2, True)
    assert run("plan p.routeapp --points map --map moved.osm --json")[1]["points"] == 2
    assert run("plan town.osm --points map --map moved.osm --json")[1]["points"] == 2


def test_a_saved_download_reaches_the_network_only_when_told_to(run, monkeypatch):
    with Loopback() as server:
        server.script("/overpass", Answer(village().xml()))
        monkeypatch.delenv("ROUTEAPP_OFFLINE")
        for name, value in server.environment().items():
            monkeypatch.setenv(name, value)
        run("plan --elevation none --bbox 8.999,44.999,9.005,45.004 --out p.routeapp")
        status, _, err = run("plan p.routeapp --points bins.csv --out p.routeapp")
        assert (status, "--download" in err, len(server.seen)) == (0, True, 1)
        monkeypatch.setenv("ROUTEAPP_OFFLINE", "1")
        assert (run("plan p.routeapp --points map")[0], len(server.seen)) == (3, 1)
        monkeypatch.delenv("ROUTEAPP_OFFLINE")
        run("plan p.routeapp --download --out p.routeapp")
        assert len(load_project("p.routeapp")[0].surroundings.addresses) == len(server.seen) == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--points lost.csv", "does not exist"),
        ("--points map", "has no addresses"),
        ("--points bins.csv --points ./bins.csv", "named twice"),
        ("--points none --points map", "no other --points"),
        ("--points bins.csv --column lat=Breite", "no column 'Breite'"),
        ("--points bins.csv --point-default kg=1", "name one of household_kg"),
        ("--points bins.csv --point-default lift_s=-1", "time for a bin"),
        ("--points bins.csv --points-crs mercator9", "no coordinate system"),
        ("--points bins.csv --point-table bins.csv", "a name of its own"),
        ("--points bins.csv --street-table bins.csv", "a name of its own"),
        ("--points bins.csv --out bins.csv", "overwrite an input"),
        ("--points-crs EPSG:25832", "--points FILE"),
        ("--point-table t.csv", "needs points"),
    ],
)
def test_bad_options_name_the_cause(run, options, cause):
    status, out, err = run(f"plan town.osm {options}")
    assert (status, out, cause in err) == (2, "", True)

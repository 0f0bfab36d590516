import json
import os
import signal
import subprocess
import sys

import gpxpy
import pytest
from lxml import etree

from routeapp.cover.rounding import solver as rounding
from tests import maps
from tests.cover.cases import grid_arcs
from tests.limits import BRIEFLY, counted_flags
from tests.loopback import Answer, Loopback
from tests.maps import grid


@pytest.mark.parametrize("method", ["best", "paper"])
def test_solve(run, method):
    status, result, _ = run(f"solve arcs.csv --depot -1 --json --method {method}")
    assert (status, result["walk"], result["optimal"]) == (0, ["-1", "b", "c", "-1"], True)
    assert [result[key] for key in ("cost", "lower_bound", "gap")] == pytest.approx([0.6, 0.6, 0])


def test_a_tour_found_on_rounded_costs_is_not_called_optimal(run, tmp_path):
    (tmp_path / "b.csv").write_text("tail,head,cost\na,b,.9\nb,a,.3\na,b,.4\nb,b,1e12\n")
    assert run("solve b.csv --depot a --json")[1]["optimal"] is False


def test_plan_writes_every_file_and_a_project_opens_without_its_map(run, tmp_path):
    names = [f"r.{kind}" for kind in ("gpx", "csv", "geojson", "routeapp")]
    outputs = " ".join(f"--out {name}" for name in names)
    status, first, _ = run(
        f"plan town.osm --json --collect kerbside {outputs} --street-table s.csv"
    )
    assert (status, first["streets"], first["covered"], first["unreachable"]) == (0, 8, 8, 0)
    assert first["lower_bound"] <= first["cost"]
    assert first["length_m"] >= 1200
    assert "trucks" not in first
    (tmp_path / "town.osm").unlink()
    assert {path.name for path in tmp_path.iterdir()} == {*names, "s.csv", "arcs.csv"}
    assert run("plan r.routeapp --json --edits s.csv")[1]["cost"] == first["cost"]
    assert run("plan r.routeapp --json --collect corner")[1]["cost"] < first["cost"]


def test_the_summary_gives_the_guarantee_and_the_comparison(run):
    status, out, err = run("plan town.osm --compare")
    assert status == 0
    assert all(words in out for words in ("8 of 8", "the best possible", "Kerbside", "no heights"))
    assert "Reading the map" in err


def test_the_summary_counts_missed_streets_by_name(run, tmp_path):
    town = grid(3, 3)
    for row in range(7):
        town.points |= {f"x{row}": (1000, 50 * row), f"y{row}": (1100, 50 * row)}
        town.way(f"x{row} y{row}", name="Far Lane" if row > 4 else f"Lane {row}")
    town.ids = {name: number for number, name in enumerate(town.points, 1)}
    town.write(tmp_path / "town.osm")
    listed = run("plan town.osm")[1].split("Not collected:\n")[1].splitlines()
    assert listed[0].startswith("  Far Lane (2 streets): The truck cannot")
    assert listed[1].startswith("  Lane 0 (1 street): ")
    assert listed[5].startswith("  and 1 more;")


@pytest.mark.parametrize("origin", [(-33.9, -70.6), (78.2, 15.6), (-16.8, 179.999)])
def test_any_part_of_the_world(run, tmp_path, monkeypatch, origin):
    monkeypatch.setattr(maps, "ORIGIN", maps.LatLon(*origin))
    sketch = grid(3, 3)
    sketch.write(tmp_path / "far.osm")
    depot = sketch.at("c2")
    line = f"plan far.osm --json --turns free --out r.geojson --depot {depot.lat},{depot.lon}"
    result = run(f"{line} --collect kerbside")[1]
    assert (result["covered"], result["depot"]) == (8, {"lat": depot.lat, "lon": depot.lon})
    assert result["length_m"] == pytest.approx(1600, rel=0.01)
    kind = json.loads((tmp_path / "r.geojson").read_text("utf-8"))["features"][0]["geometry"][
        "type"
    ]
    assert kind == ("MultiLineString" if origin[1] > 179 else "LineString")


def test_a_fleet_in_json(run):
    result = run("plan town.osm --json --capacity 200 --shift 1 --waste 500 --tip 45.0018,9.0013")[
        1
    ]
    loads_kg = [trip["load_kg"] for truck in result["trucks"] for trip in truck["trips"]]
    assert (sum(loads_kg), max(loads_kg) <= 200) == (pytest.approx(600, abs=0.1), True)
    assert max(truck["duration_s"] for truck in result["trucks"]) <= 3600


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("plan gone.osm", "gone.osm does not exist"),
        ("plan arcs.csv", "not an OpenStreetMap file"),
        ("plan town.osm --depot 9,45", "swapped"),
        ("plan town.osm --depot -45,-9", "from the nearest road"),
        ("plan town.osm --depot here", "not one clear position"),
        ("plan town.osm --time-limit -1", "time limit is -1"),
        ("plan town.osm --iteration-limit -1", "iteration limit is -1"),
        ("plan town.osm --weight 0", "laden weight"),
        ("plan town.osm --truck wings=2", "name one of"),
        ("plan town.osm --objective beauty", "invalid choice"),
        ("plan town.osm --place Monaco", "Name one map"),
        ("plan town.osm --elevation gone.tif", "gone.tif"),
        ("plan town.osm --shift 0.01", "would be enough"),
        ("plan town.osm --out ok.gpx --out gone/r.gpx", "folder does not exist"),
        ("plan town.osm --out r.doc", "end the name with"),
        ("plan town.osm --edits arcs.csv --out arcs.csv", "overwrite an input"),
        ("solve arcs.csv", "--depot"),
        ("solve arcs.csv --depot z --json", "not a vertex"),
    ],
)
def test_bad_input_gets_one_message_and_no_file(run, tmp_path, line, cause):
    status, out, err = run(line)
    assert (status, out, err.count("routeapp: ")) == (2, "", 1)
    assert cause in err.splitlines()[-1]
    assert {path.name for path in tmp_path.iterdir()} == {"town.osm", "arcs.csv"}


def test_a_box_is_downloaded_and_a_failed_service_is_status_3(run, monkeypatch):
    line = "plan --json --elevation none --bbox 8.999,44.999,9.0015,45.003"
    assert run(line)[0] == 3
    with Loopback() as server:
        server.script("/overpass", Answer(grid(3, 3).xml()))
        monkeypatch.delenv("ROUTEAPP_OFFLINE")
        for name, value in server.environment().items():
            monkeypatch.setenv(name, value)
        assert run(line)[1]["streets"] == 5


def test_with_no_display_the_sample_is_planned(run, monkeypatch):
    if sys.platform != "linux":
        pytest.skip("only Linux can lack a display")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    status, out, err = run("")
    assert (status, "display" in err, "Helsinki" in out, "no heights" in out) == (
        0,
        True,
        True,
        True,
    )


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_writes_the_best_route_so_far(tmp_path):
    town, out = grid(14, 14).write(tmp_path / "town.osm"), tmp_path / "r.gpx"
    command = [sys.executable, "-m", "routeapp", "plan", town, "--out", out, "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        next(line for line in child.stderr if "best possible" in line)
        os.kill(child.pid, signal.SIGINT)
        result = json.loads(child.communicate()[0])
    assert (child.returncode, result["stopped"], result["unreachable"]) == (130, True, 0)
    assert len(gpxpy.parse(out.read_text("utf-8")).waypoints) == result["stops"] + 1


def test_monaco_with_heights(run, data, tmp_path):
    line = f"plan --json {counted_flags(BRIEFLY)} --depot 43.7384,7.4246 --out r.gpx --elevation"
    result = run(line, data / "elevation/N43E007.hgt.zip", data / "maps/monaco.osm.gz")[1]
    # Of the 428 streets, 29 are parts of roundabouts, and 6 lie on bridges or in tunnels.
    assert result["covered"] + result["unreachable"] == result["streets"] == 428 - 29 - 6
    assert result["cost"] >= result["length_m"] + 20 * result["climb_m"] - 1 > result["length_m"]
    etree.XMLSchema(etree.parse(data / "gpx.xsd")).assertValid(etree.parse(tmp_path / "r.gpx"))


@pytest.mark.parametrize("command", ["plan big.osm", "solve grid.csv --depot 0"])
def test_a_seed_and_an_iteration_limit_fix_the_result(run, tmp_path, command):
    grid(9, 9).write(tmp_path / "big.osm")
    rows = (",".join(map(str, arc)) for arc in grid_arcs(12))
    (tmp_path / "grid.csv").write_text("\n".join(["tail,head,cost", *rows]))
    few, again, more = (
        run(f"{command} --json --time-limit 600 --seed 3 --iteration-limit {limit}")[1]
        for limit in (20, 20, 300)
    )
    assert few == again
    assert more["cost"] < few["cost"]


@pytest.mark.parametrize("command", ["plan town.osm", "solve arcs.csv --depot b"])
@pytest.mark.parametrize("method", ["paper", "asadpour"])
def test_a_method_that_is_cut_short_says_so(run, monkeypatch, command, method):
    def warned():
        warnings = run(f"{command} --json --method {method}")[1]["warnings"]
        return any(f"'{method}' was cut short" in warning for warning in warnings)

    assert not warned()
    monkeypatch.setattr(rounding, "LP_SHARE", -1)
    assert warned()


def test_a_new_project_gets_the_automatic_limit_and_a_given_one_is_kept(run):
    said = "The time limit for this map is 30 s"
    assert said in run("plan town.osm --cores 1 --out a.routeapp")[2]
    assert said in run("plan a.routeapp")[2]
    assert said not in run("plan a.routeapp --time-limit 5 --out b.routeapp")[2]
    assert said not in run("plan b.routeapp")[2]


@pytest.mark.parametrize("command", ["plan town.osm", "solve arcs.csv --depot b"])
def test_no_cores_are_refused(run, command):
    status, _, err = run(f"{command} --cores 0")
    assert status == 2
    assert "number of cores is 0" in err


def test_a_route_far_from_its_bound_says_so_before_it_is_written(run):
    err = run("plan town.osm --iteration-limit 0 --out r.gpx")[2]
    assert err.index("Warning: The search ended before") < err.index("Writing r.gpx")

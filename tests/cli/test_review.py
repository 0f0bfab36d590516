import json
import re

import pytest

from routeapp.cli import main
from routeapp.formats.project_file import load_project
from tests.conftest import QT_OBSTACLE
from tests.review.driving import ALL_OF_TOWN, driving, length_m, town, without, write_csv

TOWN = town()
WAY = without(ALL_OF_TOWN, "c1 c2 c3", "c1 c2 d2 d3 c3")
REVIEW = f"review town.osm --collect kerbside --depot {TOWN.at('w')} --trace a.csv"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TOWN.write(tmp_path / "town.osm")
    write_csv(tmp_path / "a.csv", driving(TOWN, WAY, kmh=6))


def figures(line, capsys):
    assert main([*line.split(), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_figures(capsys):
    result = figures(f"{REVIEW} --catch-up more.routeapp --rounds-per-year 26", capsys)
    network = TOWN.network()
    assert result["missed_streets"] == [network.streets[TOWN.street(network, "c2 c3")].id]
    assert (result["matched"], result["violations"]) == (1, [])
    assert result["driven_m"] == pytest.approx(length_m(TOWN, WAY), abs=1)
    assert result["planned_m"] >= 17 * 150 + 8 * 120
    of_a_round, of_a_year = (result["comparison"][period]["saving"] for period in ("round", "year"))
    assert of_a_year["fuel_l"] == pytest.approx(26 * of_a_round["fuel_l"])
    assert len(load_project("more.routeapp")[1].covered) == result["catch_up"]["covered"] == 1


def test_an_exported_track_is_its_own_plan(capsys):
    line = "plan town.osm --collect both-sides --gpx-legs --out a.gpx"
    planned = figures(f"{line} --out a.routeapp", capsys)
    result = figures("review a.routeapp --trace a.gpx", capsys)
    assert (result["missed_streets"], result["unknown_streets"], result["violations"]) == ([],) * 3
    assert result["driven_m"] == pytest.approx(planned["length_m"]) == result["planned_m"]


def test_the_summary_says_what_is_measured_and_what_is_modelled(capsys):
    assert main(REVIEW.split()) == 0
    printed = capsys.readouterr().out
    for words in ("Avenue C: 1 street, 150 m", "Measured: ", "Modelled: ", "Collecting speed: "):
        assert words in printed


@pytest.mark.skipif(bool(QT_OBSTACLE), reason="Qt cannot start")
def test_the_comparison_is_one_page(qapp, tmp_path):
    assert main([*REVIEW.split(), "--out", "a.pdf"]) == 0
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "a.pdf").read_bytes())) == 1


def test_traces_and_suggestions_go_into_a_project_only_when_asked(capsys):
    figures(f"{REVIEW} --no-comparison --out a.routeapp --collected b.routeapp", capsys)
    assert [len(load_project(f"{name}.routeapp")[0].traces) for name in "ab"] == [0, 0]
    line = f"{REVIEW} --no-comparison --out a.routeapp --keep-traces --accept-suggestions"
    first = figures(line, capsys)
    truck = load_project("a.routeapp")[0].settings.truck
    assert truck.collecting_speed_kmh == pytest.approx(6, abs=0.3)
    assert figures("review a.routeapp --no-comparison", capsys)["driven_m"] == first["driven_m"]


@pytest.mark.parametrize(
    "options",
    [
        "--fleet own.csv --catch-up own.csv",
        "--day-zones own.geojson --catch-up own.geojson",
        "--give 1=own.geojson --catch-up own.geojson",
    ],
)
def test_no_input_is_overwritten(options, capsys, tmp_path):
    (tmp_path / "fixes.csv").touch()
    assert main(f"review --trace fixes.csv {options}".split()) == 2
    assert "is an input" in capsys.readouterr().err


def test_one_vehicle_of_several(capsys, tmp_path):
    write_csv(tmp_path / "b.csv", driving(TOWN, "w a1 w", vehicle="Van"))
    result = figures(f"{REVIEW} --trace b.csv --no-comparison --vehicle van", capsys)
    assert result["driven_m"] == pytest.approx(240, abs=1)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("review town.osm", "--trace FILE"),
        (f"{REVIEW} --trace nowhere.gpx", "nowhere.gpx"),
        (f"{REVIEW} --trace a.csv", "named twice"),
        (f"{REVIEW} --vehicle Van", "the traces have Truck 7"),
        (f"{REVIEW} --date 2024-06-04", "the traces have 2024-06-03"),
        (f"{REVIEW} --date tomorrow", "like 2024-06-03"),
        (f"{REVIEW} --column time=When", "no column 'When'"),
        (f"{REVIEW} --out a.gpx", ".pdf or .routeapp"),
        (f"{REVIEW} --catch-up a.csv", "is an input"),
        (f"{REVIEW} --keep-traces", "needs a project"),
        (f"{REVIEW} --against-day Mon,Tue", "several days"),
        (f"{REVIEW} --rounds-per-year 0", "rounds in a year"),
        ("review --sample hill-town --trace a.csv", "Open the map of that place"),
    ],
)
def test_bad_input_gets_one_message(line, cause, capsys):
    assert main(line.split()) == 2
    assert cause in capsys.readouterr().err.splitlines()[-1]

"""A program that was written against a release keeps working."""

import dataclasses
import shutil

import gpxpy
import pytest

from routeapp import api
from routeapp.cli.arguments import parse_arguments
from tests.released import observing
from tests.released.observing import FOLDERS, RELEASES
from tests.released.recorded import assert_holds, cases, recorded, since

INTERFACES = {release: recorded("interface.json", release) for release in RELEASES}
BY_PLACE = {"LatLon": 2, "Project": 1, "TruckType": 1, "Fraction": 1, "TipTerms": 1, "DayZone": 3}
"""Of these classes, so many fields may be passed by place. All others are passed by name."""


def each_of(part):
    return cases({release: interface[part] for release, interface in INTERFACES.items()})


@pytest.mark.parametrize("release", RELEASES)
def test_every_name_is_still_public(release):
    assert set(INTERFACES[release]["names"]) <= set(api.__all__)
    for name in INTERFACES[release]["errors"]:
        assert issubclass(getattr(api, name), api.RouteappError)


@pytest.mark.parametrize(("release", "name"), each_of("arguments"))
def test_arguments_keep_their_names_places_and_defaults(release, name):
    then, now = INTERFACES[release]["arguments"][name], observing.arguments_of(name)
    is_class = dataclasses.is_dataclass(getattr(api, name))
    by_place = BY_PLACE.get(name, 0) if is_class else len(then)
    assert_holds(now, then)
    assert list(now)[:by_place] == list(then)[:by_place]
    assert not [added for added in now.keys() - then.keys() if now[added]["required"]]


@pytest.mark.parametrize(("release", "command"), each_of("flags"))
def test_every_flag_and_choice_is_still_taken(release, command):
    for flag in INTERFACES[release]["flags"][command]:
        words = f"{command} {flag}".split()
        if flag in ("-h", "--help", "--version"):
            with pytest.raises(SystemExit, match="0"):
                parse_arguments(words)
        else:
            assert parse_arguments(words).command == command.partition(" ")[0]


@pytest.mark.parametrize(("release", "command"), each_of("outputs"))
def test_commands_keep_their_meaning_keys_and_columns(release, command, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FOLDERS[release], tmp_path / "files"))
    then, now = INTERFACES[release]["outputs"][command], observing.outputs_of(command)
    for output, keys in then["keys"].items():
        assert set(keys) - set(now["keys"][output]) == set(), output
    for table, columns in then["columns"].items():
        assert now["columns"][table][: len(columns)] == columns, table
    assert_holds(now.get("decisions"), then.get("decisions"))


@pytest.mark.parametrize("release", since(2))
def test_results_keep_their_attributes(release):
    now = observing.results_of(FOLDERS[release])
    for result, names in INTERFACES[release]["results"].items():
        assert set(names) - set(now[result]) == set(), result


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("sample", ["helsinki", "hill-town"])
def test_streets_keep_their_ids(release, sample):
    ids = {street.id for street in api.load_sample(sample).streets}
    assert set(recorded("street-ids.json", release)[sample]) - ids == set()


@pytest.mark.parametrize("release", RELEASES)
def test_the_example_of_its_manual_runs(release, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec((FOLDERS[release] / "example.txt").read_text(encoding="utf-8"), {})
    length_m, climb_m, _gap = capsys.readouterr().out.split()
    assert float(length_m) > float(climb_m) > 0
    assert gpxpy.parse((tmp_path / "route.gpx").read_text(encoding="utf-8")).length_2d() > 1000


@pytest.mark.parametrize("release", since(2))
def test_the_example_of_a_week_runs(release, tmp_path, monkeypatch):
    pytest.importorskip("osmnx")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec((FOLDERS[release] / "example-week.txt").read_text(encoding="utf-8"), names)
    assert names["week"].points_served > 0
    assert (tmp_path / "catch-up.gpx").exists() == bool(names["review"].missed)

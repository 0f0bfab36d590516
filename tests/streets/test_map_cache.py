"""The cache of built maps: never stale, never in the way, and of limited size."""

import dataclasses
import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from routeapp.errors import StoppedError, TooLargeError
from routeapp.intake import limits
from routeapp.runtime.folders import cache_folder
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets import load
from routeapp.streets.geo import BoundingBox
from routeapp.streets.load import load_map
from routeapp.streets.map_cache import cache, key
from routeapp.words import in_words
from routeapp.words.language import PSEUDO, speaking
from tests.damage import outcomes
from tests.maps import grid


@pytest.fixture(autouse=True)
def builds(monkeypatch):
    """The paths of the maps that were built. Every map is large enough to be cached."""
    paths, build = [], load._built
    monkeypatch.setattr(cache, "SMALLEST_FILE_BYTES", 0)
    monkeypatch.setattr(
        load, "_built", lambda path, *rest: paths.append(path) or build(path, *rest)
    )
    return paths


def town(folder, name="Église"):
    """With a restriction, a barrier, a driveway, a map's edge and two warnings."""
    sketch = grid(3, 3).restrict("no_left_turn", "a2 b2", "b2", "b2 b3")
    sketch.way("a1 b2 gone", name=name).way("a3 b2", highway="service", service="driveway")
    xml = sketch.xml().replace("</node>", '<tag k="barrier" v="gate"/></node>', 1)
    (path := folder / f"{name}.osm").write_bytes(xml.encode("cp1252"))
    return path


def spelled(value):
    """Every field at every depth, in a form that can be compared."""
    if dataclasses.is_dataclass(value):
        return {
            field.name: spelled(getattr(value, field.name)) for field in dataclasses.fields(value)
        }
    return (value.dtype, value.tolist()) if isinstance(value, np.ndarray) else repr(value)


def entries():
    return set(cache_folder().glob("maps/*"))


def test_a_map_comes_from_the_cache_as_it_was_built(tmp_path, builds):
    built = load_map(path := town(tmp_path))
    assert all([built.restrictions, built.barriers, built.features, built.warnings[1]])
    assert spelled(load_map(path)) == spelled(built)
    assert builds == [path]


def test_a_cached_map_warns_in_the_language_of_whoever_opens_it(tmp_path, builds):
    with speaking(PSEUDO):
        built = load_map(path := town(tmp_path))
    cached = load_map(path)
    assert builds == [path]
    assert [(warning.code, warning.arguments) for warning in cached.warnings] == [
        ("map-encoding-guessed", {}),
        ("map-lacks-parts-of-roads", {"roads": 1}),
    ]
    assert cached.warnings == tuple(map(in_words, built.warnings)) != built.warnings


def test_a_copy_has_its_own_name_and_origin(tmp_path, builds):
    load_map(path := town(tmp_path))
    network = load_map(copy := path.rename(tmp_path / "copy.osm"))
    assert (network.name, network.origin.path, builds) == ("copy", copy, [path])


def test_a_change_that_keeps_size_and_date_is_seen(tmp_path):
    load_map(path := town(tmp_path, "Old"))
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b"Old", b"New"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "New" in load_map(path).streets.names


def test_a_file_that_changes_while_it_is_read_is_not_cached(tmp_path):
    path, newer = town(tmp_path, "Old"), town(tmp_path, "New")

    def build():
        path.write_bytes(newer.read_bytes())
        return load._built(path, None, UNWATCHED)

    assert "New" in cache.cached_or_built(path, None, UNWATCHED, build).streets.names
    assert not entries()


def test_each_district_of_a_large_map_is_its_own_entry(tmp_path, builds, monkeypatch):
    path, corner = town(tmp_path), grid(3, 3).at("a1")
    lat, lon = np.array([corner.lat]), np.array([corner.lon])
    windows = [BoundingBox.around(lat, lon, 150), BoundingBox.around(lat, lon, 500)] * 2
    assert [len(load_map(path, window=window).node_ids) for window in windows] == [9] * 4
    assert len(builds) == 1
    monkeypatch.setattr(limits, "SMALL_MAP_BYTES", 0)
    assert [len(load_map(path, window=window).node_ids) for window in windows] == [4, 9] * 2
    assert len(builds) == 3


@pytest.mark.parametrize("changed", ["source", "library", "bundle"])
def test_another_program_builds_anew(changed, tmp_path, builds, monkeypatch):
    monkeypatch.setattr(key, "_program", key._program.__wrapped__)
    monkeypatch.setattr(sys, "frozen", changed == "bundle", raising=False)
    monkeypatch.setattr(sys, "executable", str(executable := tmp_path / "routeapp"))
    executable.write_text("one build")
    load_map(path := town(tmp_path))
    executable.write_text("another")
    if changed == "source":
        monkeypatch.setattr(key, "_SOURCE_DIGEST", "another")
    elif changed == "library":
        monkeypatch.setattr(key.metadata, "version", lambda _library: "99")
    load_map(path)
    assert len(builds) == 2


@pytest.mark.parametrize("name", ["arrays.py", "intake/limits.py", "streets/access/table.py"])
def test_the_loading_code_is_part_of_the_key(name, tmp_path):
    (source := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    source.write_text("a = 1")
    before = key.source_digest(tmp_path)
    source.write_text("a = 2")
    assert key.source_digest(tmp_path) != before


def test_a_damaged_entry_is_rebuilt_in_silence(tmp_path, builds, caplog):
    clean = spelled(load_map(path := town(tmp_path)))
    [entry] = entries()

    def read(_entry):
        assert spelled(load_map(path)) == clean

    assert outcomes(entry, read, tries=20) == {True}
    builds.clear()
    entry.write_bytes(b"")
    read(entry)
    read(entry)
    assert (builds, caplog.text) == ([path], "")


def test_an_entry_under_the_name_of_another_is_not_believed(tmp_path):
    load_map(town(tmp_path, "One"))
    [first] = entries()
    load_map(other := town(tmp_path, "Other"))
    [second] = entries() - {first}
    first.replace(second)
    assert "Other" in load_map(other).streets.names


def test_the_map_that_was_used_longest_ago_goes_first(tmp_path, builds, monkeypatch):
    a, b, c = (town(tmp_path, name) for name in "abc")
    for path in (a, b):
        before = entries()
        load_map(path)
        [entry] = entries() - before
        os.utime(entry, (1e9 + len(before),) * 2)
    monkeypatch.setattr(cache, "LARGEST_BYTES", 2.5 * entry.stat().st_size)
    for path in (a, c, a, c, b):
        load_map(path)
    assert (builds, len(entries())) == ([a, b, c, b], 2)


@pytest.mark.parametrize(("limit", "size"), [("LARGEST_BYTES", 10), ("SMALLEST_FILE_BYTES", 10**5)])
def test_what_is_too_large_or_too_small_is_not_cached(limit, size, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, limit, size)
    assert len(load_map(town(tmp_path)).node_ids) == 9
    assert not entries()


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EROFS, errno.EACCES])
def test_a_full_or_read_only_folder_is_no_error(fault, tmp_path, monkeypatch):
    def fail(path, _content):
        path.touch()
        raise OSError(fault, os.strerror(fault))

    path = town(tmp_path)
    monkeypatch.setattr(Path, "write_bytes", fail)
    assert len(load_map(path).node_ids) == 9
    assert not entries()


def test_a_file_in_the_place_of_the_folder_is_no_error(tmp_path):
    cache_folder().write_text("in the way")
    assert len(load_map(town(tmp_path)).node_ids) == 9


def test_a_reader_never_sees_half_of_what_others_write():
    content = bytes(1_000_000)
    with ThreadPoolExecutor(4) as pool:
        seen = pool.map(lambda _: cache._write("a", content) or cache._read("a"), range(20))
        assert set(seen) == {content}
    assert len(entries()) == 1


def test_a_cached_map_can_be_stopped_and_is_still_held_to_the_limit(tmp_path, monkeypatch):
    load_map(path := town(tmp_path))
    with pytest.raises(StoppedError):
        key.key_of(path, None, Watcher(should_stop=lambda: True))
    monkeypatch.setattr(limits, "MAP_BYTES", 10)
    with pytest.raises(TooLargeError):
        load_map(path)


def test_another_process_opens_a_cached_map_without_the_slow_libraries(tmp_path):
    (path := tmp_path / "a.osm").write_text(grid(2, 2).xml() + " " * 100_000)
    load_map(path)
    program = (
        "import sys, pathlib, routeapp.cli.plan_command;"
        "import routeapp.formats.reading.opening as opening;"
        "opening.open_file(pathlib.Path(sys.argv[1])); print(*sys.modules)"
    )
    root = Path(__file__).parents[2]
    imported = subprocess.check_output([sys.executable, "-c", program, path], cwd=root, text=True)
    assert {"osmnx", "geopandas", "pandas", "osmium"}.isdisjoint(imported.split())

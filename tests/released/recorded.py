"""What each release left in its folder of `files/`."""

import json

import pytest

from tests.released.observing import FIRST, FOLDERS, RELEASES


def recorded(name, release=FIRST):
    return json.loads((FOLDERS[release] / name).read_text(encoding="utf-8"))


def since(version):
    return [release for release in RELEASES if RELEASES[release] >= version]


def cases(by_release):
    """Each release with each of its own names, for `parametrize`."""
    return [(release, name) for release, names in by_release.items() for name in names]


def assert_holds(now, then, path=""):
    """All that was there then is there now. A dictionary may have gained keys."""
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), f"{path} has lost {then.keys() - now.keys()}"
        for key, value in then.items():
            assert_holds(now[key], value, f"{path}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), path
        for index, value in enumerate(then):
            assert_holds(now[index], value, f"{path}/{index}")
    else:
        assert now == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then), path

import errno
import os
import subprocess
import sys

import pytest

from routeapp.errors import InputError
from routeapp.formats.writing.export import EXTENSIONS, export_route
from routeapp.formats.writing.safe_files import replacing, require_writable


@pytest.fixture
def good(tmp_path):
    (tmp_path / "route.gpx").write_text("good")
    return tmp_path / "route.gpx"


def write_half(path, error):
    with replacing(path) as draft:
        draft.write_text("ha")
        raise error


@pytest.mark.parametrize(
    "error",
    [
        OSError(errno.ENOSPC, "No space left on device"),
        OSError(errno.EROFS, "Read-only file system"),
    ],
)
def test_a_failed_write_is_explained_and_leaves_only_the_old_file(good, error):
    with pytest.raises(InputError, match=error.strerror):
        write_half(good, error)
    assert [(path, path.read_text()) for path in good.parent.iterdir()] == [(good, "good")]


def test_being_killed_in_mid_write_leaves_the_old_file(good):
    script = (
        "import os, pathlib, sys; from routeapp.formats.writing.safe_files import replacing\n"
        "with replacing(pathlib.Path(sys.argv[1])) as draft: draft.write_text('ha'); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script, good]).returncode == 9
    assert good.read_text() == "good"


@pytest.mark.skipif(sys.platform == "win32", reason="links and modes are POSIX")
def test_a_link_and_the_file_s_mode_are_kept(good):
    good.chmod(0o640)
    (link := good.with_name("link.gpx")).symlink_to(good)
    with replacing(link) as draft:
        draft.write_text("new")
    assert (link.is_symlink(), good.read_text(), good.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


def test_unwritable_places_are_found_beforehand(good):
    with pytest.raises(InputError, match="folder does not exist"):
        require_writable(good.parent / "nowhere" / "a.gpx")
    with pytest.raises(InputError, match="is a folder"):
        require_writable(good.parent)
    require_writable(good.parent / "new.gpx")
    assert list(good.parent.iterdir()) == [good]


@pytest.mark.parametrize("suffix", EXTENSIONS)
def test_no_export_touches_the_old_file_before_the_new_one_is_on_disk(
    route, suffix, tmp_path, monkeypatch
):
    (path := tmp_path / f"route{suffix}").write_bytes(b"good")
    meanwhile = []
    monkeypatch.setattr(os, "fsync", lambda _: meanwhile.append(path.read_bytes()))
    export_route(route, path)
    assert meanwhile == [b"good"] != [path.read_bytes()]

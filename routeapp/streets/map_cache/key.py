"""The name of a built map: a digest of everything that the network depends on."""

import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

import routeapp
from routeapp.runtime.progress import Watcher
from routeapp.streets.geo import BoundingBox
from routeapp.words import Message

_LIBRARIES = ("networkx", "numpy", "osmium", "osmnx", "pyproj", "shapely")
_PACKAGES = ("arrays", "intake", "runtime", "streets", "words")
_SOURCES = ("*.py", *(f"{name}/**/*.py" for name in _PACKAGES))
"""All that `streets` may import, within the package."""
_CHUNK_BYTES = 1 << 20


def key_of(path: Path, window: BoundingBox | None, watcher: Watcher) -> str:
    """Hash the program, the window and the file's content.

    A file's name, size and date would not do, since they can outlast a change.
    """
    digest = hashlib.sha256(repr((_program(), window)).encode())
    size = max(path.stat().st_size, 1)
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            if file.tell() % (64 * _CHUNK_BYTES) == 0:
                watcher.report(Message("checking-map-for-changes"), min(file.tell() / size, 1))
            watcher.check()
            digest.update(chunk)
    return digest.hexdigest()


@cache
def _program() -> tuple[str, ...]:
    return routeapp.__version__, sys.version, _SOURCE_DIGEST, *_installed()


def _installed() -> Iterator[str]:
    if getattr(sys, "frozen", False):
        # A bundle has neither the sources nor most versions. Each build has its own executable.
        with Path(sys.executable).open("rb") as file:
            yield hashlib.file_digest(file, "sha256").hexdigest()
    for library in _LIBRARIES:
        try:
            yield metadata.version(library)
        except metadata.PackageNotFoundError:
            yield ""


def source_digest(package: Path) -> str:
    """Hash the source files that take part in building a map."""
    digest = hashlib.sha256()
    for path in sorted(path for pattern in _SOURCES for path in package.glob(pattern)):
        if path.is_file():  # An editor's lock is a link to nothing.
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


# On import, so that it is of the code that runs, even if the files are replaced meanwhile.
_SOURCE_DIGEST = source_digest(Path(routeapp.__file__).parent)

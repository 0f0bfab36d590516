"""Where a street network came from, so that more of the same map can be read later."""

import hashlib
import logging
import os
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from routeapp.runtime.folders import cache_folder
from routeapp.streets.areas import Area
from routeapp.streets.geo import BoundingBox

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class FromSample:
    key: str


@dataclass(frozen=True)
class FromDownload:
    area: Area
    """As it was asked for, without the margin."""


@dataclass(frozen=True)
class FromFile:
    """A project stores the file's `name` and `key`, and never its path.

    The path is noted under the key in the cache of whoever saves the project. So a project that is
    passed on neither shows its author's folders, nor can name a file on the computer that opens it.
    """

    name: str
    key: str
    window: BoundingBox | None
    """All that was kept, if the file is a large one."""
    path: Path | None
    """None if the file is not known on this computer."""

    @classmethod
    def at(cls, path: Path, window: BoundingBox | None) -> "FromFile":
        path = path.absolute()
        return cls(path.name, _key_of(path), window, path)

    @classmethod
    def recalled(cls, name: str, key: str, window: BoundingBox | None) -> "FromFile":
        """Restore a stored origin, with the path that `remember` noted under `key`, if any.

        `key` must be a SHA-256 in hex, since it becomes the name of a file.
        """
        try:
            path = Path(os.fsdecode(_path_file(key).read_bytes()))
        except (OSError, ValueError):
            return cls(name, key, window, None)
        return cls(name, key, window, path if _key_of(path) == key else None)

    def remember(self) -> None:
        """Note the path in the cache. A failure only means that the user is asked for the file."""
        if self.path is None:
            return
        path_file = _path_file(self.key)
        try:
            path_file.parent.mkdir(parents=True, exist_ok=True)
            path_file.write_bytes(os.fsencode(self.path))
        except OSError as error:
            log.warning("The map's path could not be noted: %s", error)


Origin: TypeAlias = FromSample | FromDownload | FromFile


def _key_of(path: Path) -> str:
    return hashlib.sha256(os.fsencode(path)).hexdigest()


def _path_file(key: str) -> Path:
    return cache_folder() / "map-paths" / key

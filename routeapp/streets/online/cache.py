"""Replies kept on disk. The cache only ever saves time: no fault in it is an error."""

import gzip
import hashlib
import logging
import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from routeapp.folders import cache_folder, keep_newest, write_at_once

LARGEST_BYTES = 1_000_000_000

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Entry:
    """One request's place in the cache. The file is gzip, whose checksum reveals damage."""

    path: Path

    @classmethod
    def of(cls, key: str) -> "Entry":
        return cls(cache_folder() / "downloads" / f"{hashlib.sha256(key.encode()).hexdigest()}.gz")

    def read(self) -> tuple[bytes, float] | None:
        """The reply and when it was saved, in seconds of the epoch; None if absent or damaged."""
        try:
            body = gzip.decompress(self.path.read_bytes())
            return (body, self.path.stat().st_mtime) if body else None
        except (OSError, EOFError, zlib.error):
            return None

    def write(self, body: bytes) -> None:
        try:
            write_at_once(self.path, gzip.compress(body, compresslevel=1))
            _trim_once(self.path.parent)
        except OSError as error:
            log.warning("A download could not be cached: %s", error)


@cache
def _trim_once(folder: Path) -> None:
    """Delete the oldest replies beyond the cache's size. Once in a run is often enough."""
    keep_newest(folder, LARGEST_BYTES)

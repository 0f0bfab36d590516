"""Replies kept on disk. The cache only ever saves time: no fault in it is an error."""

import gzip
import hashlib
import logging
import uuid
import zlib
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from routeapp.folders import cache_folder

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
        partial = self.path.with_suffix(f".{uuid.uuid4().hex}.part")
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            _trim_once(self.path.parent)
            partial.write_bytes(gzip.compress(body, compresslevel=1))
            partial.replace(self.path)
        except OSError as error:
            log.warning("A download could not be cached: %s", error)
            with suppress(OSError):
                partial.unlink()


@cache
def _trim_once(folder: Path) -> None:
    """Delete the oldest replies beyond the cache's size. Once in a run is often enough."""
    # Another instance of the app may be trimming too.
    with suppress(FileNotFoundError):
        files = [(path.stat(), path) for path in folder.iterdir()]
        total_bytes = 0
        for status, path in sorted(files, key=lambda file: -file[0].st_mtime):
            total_bytes += status.st_size
            if total_bytes > LARGEST_BYTES:
                path.unlink()

"""Replies kept on disk. The cache only ever saves time: no fault in it is an error."""

import gzip
import hashlib
import json
import logging
import time
import zlib
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

from routeapp.runtime.folders import cache_folder, keep_newest, write_at_once
from routeapp.streets.online.cache_headers import CachePolicy

LARGEST_BYTES = 1_000_000_000
POLICY_MARK = b"\0terms "
"""Starts a line before the body. An entry without it is a body that came with no policy."""

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class CachedReply:
    body: bytes
    policy: CachePolicy
    saved_s: float
    """In seconds of the epoch."""

    def is_fresh(self, usual_lifetime_s: float) -> bool:
        """Tell whether it may be used without asking. The server's lifetime for it goes first."""
        lifetime_s = usual_lifetime_s if self.policy.lifetime_s is None else self.policy.lifetime_s
        return max(time.time() - self.saved_s, 0) < lifetime_s


@dataclass(frozen=True)
class CacheEntry:
    """One request's place in the cache. The file is gzip, whose checksum reveals damage."""

    path: Path

    @classmethod
    def of(cls, key: str) -> "CacheEntry":
        return cls(cache_folder() / "downloads" / f"{hashlib.sha256(key.encode()).hexdigest()}.gz")

    def read(self) -> CachedReply | None:
        """Return the cached reply, or None if it is absent or damaged."""
        try:
            body, policy = gzip.decompress(self.path.read_bytes()), CachePolicy()
            if body.startswith(POLICY_MARK):
                line, _, body = body.partition(b"\n")
                policy = CachePolicy(**json.loads(line.removeprefix(POLICY_MARK)))
            return CachedReply(body, policy, self.path.stat().st_mtime) if body else None
        except (OSError, EOFError, zlib.error, ValueError, TypeError):
            return None

    def write(self, body: bytes, policy: CachePolicy) -> None:
        """Keep a reply; or, if its policy forbids that, delete the copy that it supersedes."""
        if not policy.may_keep:
            with suppress(OSError):
                self.path.unlink()
            return
        if policy != CachePolicy():
            body = POLICY_MARK + json.dumps(asdict(policy)).encode() + b"\n" + body
        try:
            write_at_once(self.path, gzip.compress(body, compresslevel=1))
            _trim_once(self.path.parent)
        except OSError as error:
            log.warning("A download could not be cached: %s", error)


@cache
def _trim_once(folder: Path) -> None:
    """Delete the oldest replies beyond the cache's size. Once in a run is often enough."""
    keep_newest(folder, LARGEST_BYTES)

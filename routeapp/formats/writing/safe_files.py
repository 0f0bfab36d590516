"""Writing a file so that the old one survives whatever goes wrong."""

import hashlib
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from routeapp.errors import InputError
from routeapp.words import tr

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """Put a replacement character in the place of each that no XML file can hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


class ChangedOnDiskError(InputError):
    """A file was not written, because someone else has changed it."""


def digest_of(path: Path) -> str:
    """Return a hash of a file's content, or '' if there is no file that can be read."""
    try:
        return _digest(path) if path.is_file() else ""
    except OSError:
        return ""


class FileGuard:
    """Knows what a file held when it was last read or written here, to notice another's change.

    Dates are no guide: a shared drive has its own clock, and copying changes them or keeps them.
    """

    def __init__(self, path: Path, digest: str) -> None:
        self.path = path
        self.digest = digest
        """As `digest_of` gives it. With '', any file that is there is someone else's."""

    @classmethod
    def of(cls, path: Path) -> "FileGuard":
        """Guard a file as it is now."""
        return cls(path, digest_of(path))

    def replace(self, target: Path, draft: Path) -> None:
        """Put a draft in the file's place, unless the file holds something else by now."""
        digest = _digest(draft)
        if before := _stamp(target):
            # Reading takes a while, so look again for a writer who came meanwhile.
            is_known = _digest(target) in (self.digest, digest) and _stamp(target) == before
            if not is_known:
                raise ChangedOnDiskError(
                    tr(
                        "{path} has changed on disk since it was opened, and was not overwritten.",
                        path=self.path,
                    )
                )
        draft.replace(target)
        self.digest = digest


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


@contextmanager
def replacing(path: Path, guard: FileGuard | None = None) -> Iterator[Path]:
    """Yield a temporary path to write to, which takes the place of `path` once all is on disk.

    The path's `guard` has the last word, and may raise `ChangedOnDiskError`.
    """
    with _draft_for(path) as (draft, target):
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        if guard:
            guard.replace(target, draft)
        else:
            draft.replace(target)


def require_writable(path: Path) -> None:
    """Raise `InputError` unless a file can be written there. Call it before long work."""
    with _draft_for(path):
        pass


@contextmanager
def _draft_for(path: Path) -> Iterator[tuple[Path, Path]]:
    """Yield a new, empty file beside `path`, and the real path that it is to replace.

    The draft is deleted afterwards, and an error of the system becomes an `InputError`.
    """
    target = Path(os.path.realpath(path))  # A link stays a link.
    draft = target.parent / f".routeapp-{secrets.token_hex(4)}.part{path.suffix}"
    try:
        if target.exists() and not target.is_file():
            raise InputError(
                tr("{path} cannot be written: it is a folder or a device. Name a file.", path=path)
            )
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(
                tr("{path} cannot be written: it is read-only. Choose another name.", path=path)
            )
        draft.touch(exist_ok=False)
        yield draft, target
    except OSError as error:
        missing = isinstance(error, FileNotFoundError)
        cause = tr("its folder does not exist") if missing else error.strerror or str(error)
        raise InputError(
            tr("{path} cannot be written: {cause}. Choose another place.", path=path, cause=cause)
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()

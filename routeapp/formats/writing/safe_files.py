"""Writing a file so that the old one survives whatever goes wrong."""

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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path to write to, which takes the place of `path` once all is on disk."""
    with _draft_for(path) as (draft, target):
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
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

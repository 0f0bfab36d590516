"""Writing a folder of files, so that it holds all of the new export or else all of the old.

`tempfile` is of no use here. On Windows it tries for ever in a folder that may not be written, and
files keep the private permissions of its folders when they are moved out.
"""

import hashlib
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from routeapp.errors import InputError
from routeapp.formats.writing.safe_files import replacing, require_writable
from routeapp.words import tr

_RECORD = ".routeapp-export"
"""Holds a hash of each file of the last export, together with its name."""


def is_an_export(folder: Path) -> bool:
    """Tell whether the folder holds the files of an earlier export."""
    return (folder / _RECORD).is_file()


def require_writable_folder(folder: Path) -> None:
    """Raise `InputError` unless the folder can be written. Call it before long work."""
    with _explained(folder):
        if folder.exists() and not folder.is_dir():
            raise InputError(
                tr("{folder} cannot be written: it is a file. Name a folder.", folder=folder)
            )
        _new_folder(folder if folder.exists() else folder.parent, ".part").rmdir()


@contextmanager
def replacing_files(folder: Path) -> Iterator[Path]:
    """Yield an empty folder to write into, whose files move to `folder` once all are there.

    Files of the last export that have no successor are deleted, or a driver might be handed the
    sheet of a round that is no more. One that the user has changed or renamed is theirs, and stays.
    """
    require_writable_folder(folder)
    with _explained(folder):
        is_new = not folder.exists()
        drafts = _new_folder(folder.parent if is_new else folder, ".part")
        try:
            yield drafts
            record = "".join(f"{_fingerprint(draft)}\n" for draft in sorted(drafts.iterdir()))
            with replacing(drafts / _RECORD) as draft:
                draft.write_text(record, encoding="ascii")
            folder.mkdir(exist_ok=True)
            _exchange(folder, sorted(drafts.iterdir()))
        except BaseException:
            if is_new:
                with suppress(OSError):
                    folder.rmdir()
            raise
        finally:
            shutil.rmtree(drafts, ignore_errors=True)


def _new_folder(parent: Path, suffix: str) -> Path:
    folder = parent / f".routeapp-{secrets.token_hex(4)}{suffix}"
    folder.mkdir()
    return folder


def _exchange(folder: Path, drafts: list[Path]) -> None:
    """Move the old files aside, and the drafts in. If any move fails, take back those before it.

    On Windows a file that is open cannot be moved, so that is found before anything is deleted.
    """
    places = [folder / draft.name for draft in drafts]
    for place in places:
        require_writable(place)
    olds = [*_last_export(folder), *places]
    aside = _new_folder(folder, ".old")
    moves = [(old, aside / old.name) for old in olds] + list(zip(drafts, places, strict=True))
    made: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            if source.parent != folder or os.path.lexists(source):
                made.append((source, target))  # First, as an interrupt may come at any moment.
                source.replace(target)
    except BaseException as error:
        _take_back(made)
        if any(aside.iterdir()):
            raise InputError(
                tr(
                    "{folder} cannot be written, and some of its old files could not be put back. "
                    "They are in {aside}.",
                    folder=folder,
                    aside=aside,
                )
            ) from error
        with suppress(OSError):
            aside.rmdir()
        if isinstance(error, OSError):
            raise InputError(
                tr(
                    "{name} in {folder} cannot be replaced: {cause}. The folder is as it was. "
                    "Close the file, or choose another place.",
                    name=made[-1][0].name,
                    folder=folder,
                    cause=error.strerror or str(error),
                )
            ) from error
        raise
    shutil.rmtree(aside, ignore_errors=True)


def _take_back(moves: list[tuple[Path, Path]]) -> None:
    """Undo as many moves as can be undone, the last first. That one may not have been made."""
    for source, target in reversed(moves):
        with suppress(OSError):
            target.replace(source)


def _last_export(folder: Path) -> list[Path]:
    """Return the files of the last export that nobody has changed or renamed since.

    The record names no paths, so a foreign one cannot lead out of the folder.
    """
    if not is_an_export(folder):
        return []
    known = set((folder / _RECORD).read_text(encoding="ascii", errors="replace").split())
    files = (path for path in folder.iterdir() if path.suffix in (".pdf", ".gpx"))
    return [path for path in files if path.is_file() and _fingerprint(path) in known]


def _fingerprint(path: Path) -> str:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256")
    digest.update(path.name.encode(errors="replace"))
    return digest.hexdigest()


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    """Turn an error of the system into an `InputError` that names the folder."""
    try:
        yield
    except OSError as error:
        missing = isinstance(error, FileNotFoundError)
        cause = (
            tr("the folder above it does not exist") if missing else error.strerror or str(error)
        )
        raise InputError(
            tr(
                "{folder} cannot be written: {cause}. Close its files, or choose another place.",
                folder=folder,
                cause=cause,
            )
        ) from error

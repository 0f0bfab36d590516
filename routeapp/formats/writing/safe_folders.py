"""Writing a folder of files, so that none of an earlier export is left among the new ones."""

import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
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
        with tempfile.TemporaryFile(dir=folder if folder.exists() else folder.parent):
            pass


@contextmanager
def replacing_files(folder: Path) -> Iterator[Path]:
    """Yield an empty folder to write into, whose files move to `folder` once all are there.

    Files of the last export that have no successor are deleted, or a driver might be handed the
    sheet of a round that is no more. One that the user has changed or renamed is theirs, and stays.
    """
    require_writable_folder(folder)
    beside = folder if folder.exists() else folder.parent
    with (
        _explained(folder),
        tempfile.TemporaryDirectory(prefix=".routeapp-", suffix=".part", dir=beside) as name,
    ):
        yield Path(name)
        drafts = sorted(Path(name).iterdir())
        folder.mkdir(exist_ok=True)
        for draft in drafts:
            require_writable(folder / draft.name)
        record = "".join(f"{_fingerprint(draft)}\n" for draft in drafts)
        for old in _last_export(folder):
            old.unlink()
        for draft in drafts:
            draft.replace(folder / draft.name)
        with replacing(folder / _RECORD) as draft:
            draft.write_text(record, encoding="ascii")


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

"""The one way into a user's zip archive, whatever it is said to hold."""

import zipfile
from pathlib import Path
from typing import IO

from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.words import tr

ZIP_MARK = b"PK\x03\x04"
_LOCKED = 0x1
# zipfile unpacks its other methods with no limit on what one read may give.
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def open_zip(source: Path | IO[bytes], name: str, limit_bytes: int) -> zipfile.ZipFile:
    """Open an archive, unless it is locked or could unpack to more than the limit."""
    archive = zipfile.ZipFile(source)
    try:
        parts = archive.infolist()
        if any(p.flag_bits & _LOCKED or p.compress_type not in _BOUNDED_METHODS for p in parts):
            raise InputError(
                tr(
                    "{name} has a password, or is packed in an unusual way. Unpack it, and open "
                    "the file inside.",
                    name=name,
                )
            )
        limits.require_size(name, sum(part.file_size for part in parts), limit_bytes, "unpacked")
    except InputError:
        archive.close()
        raise
    return archive


def files_in(archive: zipfile.ZipFile, suffixes: tuple[str, ...] = ("",)) -> list[zipfile.ZipInfo]:
    """List the files with one of these suffixes, without the companions that macOS adds."""
    return [
        part
        for part in archive.infolist()
        if part.filename.lower().endswith(suffixes)
        and not part.is_dir()
        and "__MACOSX" not in part.filename
    ]

"""How large an input may be. docs/files.md lists these; beyond them a file is refused at once."""

from pathlib import Path

from routeapp.errors import InputError

MB = 1_000_000

TABLE_BYTES = 100 * MB
"""A table as stored, and a workbook unpacked."""
TABLE_ROWS = 500_000
DISTRICT_BYTES = 50 * MB
PROJECT_BYTES = 500 * MB
"""Unpacked."""
PROJECT_TEXT_BYTES = 80 * MB
"""Each JSON part of a project, which takes far more room once parsed."""


def require_size(name: str, size_bytes: int, limit_bytes: int, state: str = "") -> None:
    if size_bytes > limit_bytes:
        raise InputError(
            f"{name} is too large: over {limit_bytes // MB:,} MB{state and ' '}{state}, which is "
            "the most that routeapp reads of such a file. Check that it is the right file."
        )


def read_limited(path: Path, limit_bytes: int) -> bytes:
    """A whole file that is neither empty nor too large."""
    try:
        require_size(path.name, path.stat().st_size, limit_bytes)
        with path.open("rb") as file:
            content = file.read(limit_bytes + 1)  # A pipe or a device has no size to ask for.
    except OSError as error:
        raise InputError.unreadable(path, error) from error
    require_size(path.name, len(content), limit_bytes)
    if not content or content.isspace():
        raise InputError(f"{path.name} is empty. Download, export or save it again.")
    return content

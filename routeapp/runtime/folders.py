"""Where routeapp finds its own files and keeps the user's."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

import platformdirs


def resource(name: str) -> Path:
    """A file from `resources/`: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).parents[1]
    installed = package / "resources"
    return (installed if installed.is_dir() else package.parent / "resources") / name


def cache_folder() -> Path:
    """Downloads and built maps; safe to delete. May not exist yet."""
    return _under_home("cache") or platformdirs.user_cache_path("routeapp", appauthor=False)


def state_folder() -> Path:
    """Preferences, autosaves and the log. May not exist yet."""
    return _under_home("state") or platformdirs.user_data_path("routeapp", appauthor=False)


def write_at_once(path: Path, content: bytes) -> None:
    """For a cache: another process sees the whole file or none of it. Makes the folder too."""
    partial = path.with_suffix(f".{secrets.token_hex(16)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()


def keep_newest(folder: Path, limit_bytes: int) -> None:
    """Delete the oldest files beyond a total size. Another process may be doing the same."""
    files = []
    for path in folder.iterdir():
        with suppress(FileNotFoundError):
            files.append((path.stat(), path))
    total_bytes = 0
    for status, path in sorted(files, key=lambda file: -file[0].st_mtime_ns):
        total_bytes += status.st_size
        if total_bytes > limit_bytes:
            with suppress(OSError):
                path.unlink()


def _under_home(name: str) -> Path | None:
    home = os.environ.get("ROUTEAPP_HOME")
    return Path(home) / name if home else None

"""Where routeapp finds its own files and keeps the user's."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

import platformdirs


def resource(name: str) -> Path:
    """Locate a file of `resources/`: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).parents[1]
    installed = package / "resources"
    return (installed if installed.is_dir() else package.parent / "resources") / name


def cache_folder() -> Path:
    """Return the folder of downloads and built maps. It is safe to delete, and may not exist."""
    return _under_home("cache") or platformdirs.user_cache_path("routeapp", appauthor=False)


def state_folder() -> Path:
    """Return the folder of preferences, autosaves and the log. It may not exist yet."""
    return _under_home("state") or platformdirs.user_data_path("routeapp", appauthor=False)


def write_at_once(path: Path, content: bytes) -> None:
    """Write a cache's file, and its folder, so that other processes see all of it or none."""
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

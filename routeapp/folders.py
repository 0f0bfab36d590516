"""Where routeapp finds its own files and keeps the user's."""

import os
from pathlib import Path

import platformdirs


def resource(name: str) -> Path:
    """A file from `resources/`: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "resources"
    return (installed if installed.is_dir() else package.parent / "resources") / name


def cache_folder() -> Path:
    """Downloads; safe to delete. May not exist yet."""
    return _under_home("cache") or platformdirs.user_cache_path("routeapp", appauthor=False)


def state_folder() -> Path:
    """Preferences, autosaves and the log. May not exist yet."""
    return _under_home("state") or platformdirs.user_data_path("routeapp", appauthor=False)


def _under_home(name: str) -> Path | None:
    home = os.environ.get("ROUTEAPP_HOME")
    return Path(home) / name if home else None

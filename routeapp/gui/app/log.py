"""The log that the Help menu shows."""

import logging
import platform
from logging.handlers import RotatingFileHandler
from pathlib import Path

from routeapp import __version__
from routeapp.runtime.folders import state_folder


def log_file() -> Path:
    return state_folder() / "routeapp.log"


def start_log() -> logging.Handler:
    """Send routeapp's records to the log or, where that cannot be written, to standard error."""
    handler: logging.Handler
    try:
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), maxBytes=500_000, backupCount=1, encoding="utf-8")
    except OSError:
        handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    logger = logging.getLogger("routeapp")
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    system = f"Python {platform.python_version()}, {platform.system()} {platform.release()}"
    logger.info("routeapp %s started on %s", __version__, system)
    return handler

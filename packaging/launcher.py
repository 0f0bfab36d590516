"""Where the bundle starts: it mends what freezing changes, and then runs the command line."""

import os
import sys
from pathlib import Path

from routeapp.cli import main
from routeapp.folders import cache_folder

# numba would write its compiled code beside the sources, and an installed bundle is read-only.
# Each build gets its own folder, since numba cannot tell when a frozen source has changed.
build = Path(__file__).with_name("build-id").read_text()
os.environ.setdefault("NUMBA_CACHE_DIR", str(cache_folder() / "compiled" / build))

# The loader has read this by now. Programs that we start, such as a viewer for the log, must not
# load the bundle's libraries in place of their own.
if sys.platform == "linux":
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original

# A program without a console has no standard streams on Windows.
if sys.stdout is None or sys.stderr is None:
    sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115

sys.exit(main())

"""Where the bundle starts: it mends what freezing changes, and then runs the command line."""

import os
import sys
from pathlib import Path

from shipped_kernels import use_kernels

from routeapp.cli import main
from routeapp.runtime.child_process import BUNDLE_FLAG, run_as_child
from routeapp.runtime.folders import cache_folder

is_child = sys.argv[1:2] == [BUNDLE_FLAG]

# A child of the bundle's own must compile into its parent's cache, which may be a temporary one.
if not (is_child and "NUMBA_CACHE_LOCATOR_CLASSES" in os.environ):
    build = Path(__file__).with_name("build-id").read_text()
    use_kernels(Path(__file__).with_name("compiled"), cache_folder() / "compiled" / build)

if is_child:
    run_as_child(sys.argv[2:])
    sys.exit()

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

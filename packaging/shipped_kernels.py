"""The compiled code that the bundle ships: made during the build, and put to use at each start.

Usage: python packaging/shipped_kernels.py FOLDER, which prints the packages that hold kernels.
"""

import atexit
import os
import pkgutil
import shutil
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

PORTABLE = {
    # With no extension of the instruction set, the code runs on every processor of its family.
    "NUMBA_CPU_NAME": "generic",
    "NUMBA_CPU_FEATURES": "",
    "NUMBA_CACHE_LOCATOR_CLASSES": "kernel_locator.BundleLocator",
}


def use_kernels(shipped: Path, folder: Path) -> None:
    """Make a copy of `shipped` numba's cache: in `folder`, or else in a temporary one.

    numba takes only a folder that it can write to, and an installed bundle is read-only.
    """
    with suppress(OSError):
        try:
            _copy_missing(shipped, folder)
        except OSError:
            folder = Path(tempfile.mkdtemp(prefix="routeapp-compiled-"))
            atexit.register(shutil.rmtree, folder, ignore_errors=True)
            _copy_missing(shipped, folder)
    os.environ.update(PORTABLE, NUMBA_CACHE_DIR=str(folder))


def _copy_missing(shipped: Path, folder: Path) -> None:
    """Each file appears whole, since two programs may start at once."""
    for source in shipped.glob("*/*"):
        copy = folder / source.relative_to(shipped)
        if not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            partial = copy.with_name(f"{copy.name}.{os.getpid()}")
            shutil.copyfile(source, partial)
            partial.replace(copy)
    tempfile.TemporaryFile(dir=folder).close()


def values_of_all_modules() -> list[object]:
    """Whatever routeapp's modules define or import. All of them are imported for it."""
    import routeapp

    return [
        value
        for module in pkgutil.walk_packages(routeapp.__path__, "routeapp.")
        if module.name != "routeapp.__main__"
        for value in vars(pkgutil.resolve_name(module.name)).values()
    ]


def is_cached(kernel: Any) -> bool:
    """By its file, since a kernel that only others call is not loaded where they are."""
    module = kernel.__module__.rpartition(".")[2]
    return any(Path(kernel.stats.cache_path).glob(f"{module}.{kernel.__qualname__}-*.nbi"))


def compile_kernels(folder: Path) -> set[str]:
    """By all warm up calls, and a plan for a fleet. Fails if those leave any kernel out.

    Returns the packages, directly below routeapp, in which it has found kernels.
    """
    os.environ.update(PORTABLE, NUMBA_CACHE_DIR=str(folder))
    from numba.core.dispatcher import Dispatcher

    from routeapp.api import Fleet, Project, Settings, load_sample, plan
    from routeapp.runtime.kernels import Kernels

    values = values_of_all_modules()
    for value in values:
        if isinstance(value, Kernels):
            value.wait(should_stop=lambda: False)
    settings = Settings(time_limit_s=3, fleet=Fleet(capacity_kg=1500))
    plan(Project(load_sample("helsinki"), settings=settings))
    kernels = [
        value for value in values if isinstance(value, Dispatcher) and value.stats.cache_path
    ]
    missed = {f"{each.__module__}.{each.__name__}" for each in kernels if not is_cached(each)}
    if missed:
        sys.exit(f"No rehearsal calls these kernels: {', '.join(sorted(missed))}")
    return {".".join(each.__module__.split(".")[:2]) for each in kernels}


if __name__ == "__main__":
    print(*compile_kernels(Path(sys.argv[1])))

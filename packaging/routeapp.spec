# PyInstaller's recipe for Linux, Windows and macOS. build.py runs it in a fresh environment.
import shutil
import subprocess
import sys
import uuid
from importlib.metadata import files
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

sys.path.insert(0, SPECPATH)
from notices import write_notices
from slimming import (
    UNUSED_MODULES,
    Part,
    needed_on_linux,
    require_unused,
    shrunk_on_linux,
    without_unused_qt,
)

import routeapp
from routeapp.gui.look.icons import icon_image

HERE, WORK = Path(SPECPATH), Path(workpath)
ICON = str(WORK / "routeapp.png")  # PyInstaller makes the .ico or .icns from it.
icon_image("routeapp", "", 1024).save(ICON)
(WORK / "build-id").write_text(uuid.uuid4().hex)
require_unused(Path(routeapp.__file__).parent)
compiling = [sys.executable, HERE / "shipped_kernels.py", WORK / "compiled"]
with_kernels = subprocess.check_output(compiling, text=True).split()

# Compiled modules import their neighbours where PyInstaller cannot see it.
COMPILED = ("rasterio", "pyogrio", "osmium", "highspy", "chardet")

analysis = Analysis(
    [str(HERE / "launcher.py")],
    hiddenimports=[
        "kernel_locator",
        "self_check",
        # chardet's compiled code is in a module beside the package, whose name is a hash.
        *(file.name.partition(".")[0] for file in files("chardet") if "__mypyc" in file.name),
        *collect_submodules("routeapp", lambda name: name != "routeapp.__main__"),
        *(
            module
            for package in COMPILED
            for module in collect_submodules(
                package, lambda name: not {"tests", "rio"} & set(name.split("."))
            )
        ),
    ],
    datas=[
        (str(WORK / "build-id"), "."),
        (str(WORK / "compiled"), "compiled"),
        *collect_data_files("routeapp"),
        *collect_data_files("rasterio", includes=["gdal_data", "proj_data"]),
        *collect_data_files("pyogrio", includes=["gdal_data", "proj_data"]),
        *collect_data_files("chardet"),
        # It looks up its own version.
        *copy_metadata("osmnx"),
    ],
    excludes=UNUSED_MODULES,
    # numba finds a function's cache by its source file, so these are shipped as source.
    module_collection_mode=dict.fromkeys(with_kernels, "py"),
)


def program(name, console):
    return EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=None if sys.platform == "linux" else ICON,
        # Qt takes Finder's events itself, and would miss those that the emulation has taken.
        argv_emulation=False,
    )


archive = PYZ(analysis.pure)
parts = [Part(*row) for row in [*analysis.binaries, *analysis.datas]]
parts = needed_on_linux(parts) if sys.platform == "linux" else without_unused_qt(parts)
programs = [program("routeapp", console=sys.platform != "darwin")]
if sys.platform == "win32":
    # A Windows program has a console always or never, so the window gets its own.
    programs.append(program("routeapp-window", console=False))

notices = WORK / "licenses"
code = [*analysis.pure, *(part for part in parts if part.is_library)]
write_notices(notices, [source for _, source, _ in code])
if sys.platform == "linux":
    parts = shrunk_on_linux(parts, WORK / "stripped")
elif sys.platform == "darwin":
    parts += Tree(str(notices), "licenses")
folder = COLLECT(*programs, [tuple(part) for part in parts], name="routeapp")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="routeapp.app",
        icon=ICON,
        version=routeapp.__version__,
        info_plist={
            "NSHighResolutionCapable": True,
            "LSMinimumSystemVersion": "14.0",
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "routeapp project",
                    "CFBundleTypeExtensions": ["routeapp"],
                    "CFBundleTypeRole": "Editor",
                }
            ],
        },
    )
else:
    shutil.copytree(notices, Path(folder.name) / "licenses")
if sys.platform == "linux":
    shutil.copytree(HERE / "linux", Path(folder.name) / "desktop")
    shutil.copy(HERE.parent / "resources/icons/routeapp.svg", Path(folder.name) / "desktop")

"""The Linux libraries that Qt's wheel needs and does not bring, and who packages them."""

import ctypes
import shutil
from collections.abc import Sequence
from typing import NamedTuple

from routeapp.words import Listing, tr


class Library(NamedTuple):
    file: str
    debian: str
    arch: str


ALWAYS = (
    Library("libEGL.so.1", "libegl1", "libglvnd"),
    Library("libGL.so.1", "libgl1", "libglvnd"),
    Library("libX11.so.6", "libx11-6", "libx11"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    Library("libfreetype.so.6", "libfreetype6", "freetype2"),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
)
FOR_X11 = (
    Library("libX11-xcb.so.1", "libx11-xcb1", "libx11"),
    Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
    Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
    Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
    Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
    Library("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
    Library("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
    Library("libxcb-render.so.0", "libxcb-render0", "libxcb"),
    Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
    Library("libxcb-shm.so.0", "libxcb-shm0", "libxcb"),
    Library("libxcb-sync.so.1", "libxcb-sync1", "libxcb"),
    Library("libxcb-util.so.1", "libxcb-util1", "xcb-util"),
    Library("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb"),
    Library("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb"),
    Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
)


def unloadable(x11: bool) -> list[Library]:
    """Return the libraries that cannot be loaded, including those for X11 if that is used."""
    return [library for library in ALWAYS + (FOR_X11 if x11 else ()) if not _loads(library.file)]


def install_advice(missing: Sequence[Library]) -> str:
    """Name the missing libraries, with the command that installs them where that is known."""
    files = Listing(tuple(library.file for library in missing))
    problem = tr("Qt needs system libraries that are not installed: {files}.", files=files)
    command = _install_command(missing)
    if command is None:
        return " ".join([problem, tr("Install them with your package manager.")])
    advice = tr("Install them with:")
    return f"{problem} {advice}\n\n    {command}\n"


def _install_command(missing: Sequence[Library]) -> str | None:
    # RPM distributions find a package by the library that it provides.
    provided = [f"'{library.file}()(64bit)'" for library in missing]
    for manager, verb, packages in (
        ("apt-get", "install", [library.debian for library in missing]),
        ("dnf", "install", provided),
        ("zypper", "install", provided),
        ("pacman", "-S", [library.arch for library in missing]),
    ):
        if shutil.which(manager):
            return f"sudo {manager} {verb} {' '.join(dict.fromkeys(packages))}"
    return None


def _loads(file: str) -> bool:
    try:
        ctypes.CDLL(file)
    except OSError:
        return False
    return True

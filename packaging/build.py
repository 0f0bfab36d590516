"""Build the desktop bundle for this platform, try it, and pack it. Needs only Python.

Usage: python packaging/build.py [--out FOLDER]
"""

import argparse
import platform
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

from try_bundle import try_bundle

HERE = Path(__file__).resolve().parent
TOOLS = ("pyinstaller>=6.22,<7", "pillow")
"""Pillow converts the icon."""


def freeze(out: Path) -> None:
    """In a fresh environment, so that the bundle holds what a user's install would and no more."""
    with tempfile.TemporaryDirectory(prefix="routeapp-build-") as scratch:
        environment = Path(scratch) / "env"
        venv.create(environment, with_pip=True)
        python = environment / ("Scripts" if sys.platform == "win32" else "bin") / "python"
        places = ["--distpath", out, "--workpath", Path(scratch) / "work"]
        for command in (
            ["pip", "install", "--quiet", "--no-compile", HERE.parent, *TOOLS],
            ["PyInstaller", "--noconfirm", "--log-level=WARN", *places, HERE / "routeapp.spec"],
        ):
            subprocess.run([python, "-m", *command], check=True, cwd=scratch)


def pack(bundle: Path) -> Path:
    """As tar where there are links and permissions to keep."""
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text("utf-8"))["project"]
    name = f"routeapp-{project['version']}-{platform.system()}-{platform.machine()}".lower()
    kind = "zip" if sys.platform == "win32" else "gztar"
    return Path(shutil.make_archive(str(bundle.parent / name), kind, bundle.parent, bundle.name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=HERE.parent / "dist")
    out = parser.parse_args().out.resolve()
    freeze(out)
    bundle = out / ("routeapp.app" if sys.platform == "darwin" else "routeapp")
    programs = {"darwin": "Contents/MacOS/routeapp", "win32": "routeapp.exe"}
    try_bundle(bundle / programs.get(sys.platform, "routeapp"))
    archive = pack(bundle)
    size_mb = sum(path.lstat().st_size for path in bundle.rglob("*")) / 1e6
    print(f"{bundle}: {size_mb:,.0f} MB\n{archive}: {archive.stat().st_size / 1e6:,.0f} MB")


if __name__ == "__main__":
    main()

"""Gathers the licences of everything that goes into a bundle."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distributions
from pathlib import Path

HERE = Path(__file__).parent
LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def write_notices(folder: Path, bundled_files: Iterable[str | None]) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(HERE / "licenses", folder)
    for name in ("LICENSE", "NOTICES.md"):
        shutil.copy(HERE.parent / name, folder)
    unclaimed = {Path(file) for file in bundled_files if file}
    rows = [_python(folder), *_packages(folder, unclaimed)]
    rows += _system_libraries(folder, unclaimed)
    table = ["| part | version | licence | shared libraries |", "| --- | --- | --- | --- |"]
    table += [f"| {' | '.join(row)} |" for row in rows]
    (folder / "INDEX.md").write_text("\n".join(["# In this bundle", "", *table, ""]), "utf-8")


def _python(folder: Path) -> list[str]:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    for place in places:
        if (place / "LICENSE.txt").exists():
            shutil.copy(place / "LICENSE.txt", folder / "Python.txt")
    return ["Python", sys.version.split()[0], "PSF-2.0", ""]


def _packages(folder: Path, unclaimed: set[Path]) -> Iterator[list[str]]:
    """Takes each package's files out of `unclaimed`."""
    for package in sorted(distributions(), key=lambda package: package.name.lower()):
        files = {Path(str(file.locate())): file for file in package.files or ()}
        bundled = unclaimed & files.keys()
        unclaimed -= bundled
        # PyInstaller's loader is in the executable, though none of its files is in the list.
        if not bundled and package.name != "pyinstaller":
            continue
        for path, file in files.items():
            if LICENCE_FILE.search(file.name) and file.suffix not in (".py", ".pyc", ".pyi"):
                target = folder / package.name / "-".join(file.parts[1:])
                target.parent.mkdir(exist_ok=True)
                shutil.copy(path, target)
        shared = {path.name.split("-")[0] for path in bundled if path.parent.suffix == ".libs"}
        yield [package.name, package.version, _licence_name(package), ", ".join(sorted(shared))]


def _licence_name(package: Distribution) -> str:
    about = package.metadata
    classes = [text for text in about.get_all("Classifier", []) if text.startswith("License ::")]
    names = (
        about.get("License-Expression"),
        ", ".join(text.rpartition(":: ")[2] for text in classes),
        about.get("License", "").strip().partition("\n")[0][:60],
    )
    return next(filter(None, names), "see its folder")


def _system_libraries(folder: Path, unclaimed: set[Path]) -> Iterator[list[str]]:
    """With Debian's copyright files where there are any; elsewhere by name alone."""
    libraries = [path for path in unclaimed if re.search(r"\.(so\.\d|dll$|dylib$)", path.name)]
    for path in sorted(libraries, key=lambda path: path.name):
        owner = _debian_owner(path.resolve())
        name = owner.partition(":")[0]
        terms = Path("/usr/share/doc") / name / "copyright"
        if terms.is_file():
            (folder / "system").mkdir(exist_ok=True)
            shutil.copy(terms, folder / "system" / f"{name}.txt")
            version = _dpkg_query("--show", "--showformat=${Version}", owner)
            yield [name, version, f"see system/{name}.txt", path.name]
        else:
            yield [path.name, "", "from the build machine", path.name]


def _debian_owner(library: Path) -> str:
    # dpkg knows a library under /lib or under /usr/lib, which are one folder.
    found = _dpkg_query("--search", str(library), str(library).removeprefix("/usr"))
    return found.partition(": ")[0]


def _dpkg_query(*arguments: str) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True).stdout

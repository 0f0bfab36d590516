"""Run a built bundle as a user would: offline, in an empty home, with no Python on the PATH.

Usage: python packaging/try_bundle.py dist/routeapp/routeapp
"""

import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

SAMPLES = Path(__file__).resolve().parents[1] / "resources" / "samples"
PASSED_ON = ("SYSTEMROOT", "TEMP", "TMP", "TMPDIR", "LANG")
PATIENCE_S = 600
EXPORTS = ("gpx", "csv", "geojson", "pdf", "png", "routeapp")
SOUTH_OF_THE_CASTLE_KML = """<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon>
<outerBoundaryIs><LinearRing><coordinates>-21.01,36.13 -20.99,36.13 -20.99,36.144 -21.01,36.144
-21.01,36.13</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"""


def require(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"The bundle is faulty: {what}")


class Trial:
    def __init__(self, program: Path, home: Path) -> None:
        self.program, self.home = program, home
        self.environment = {name: os.environ[name] for name in PASSED_ON if name in os.environ}
        self.environment |= dict.fromkeys(("PATH", "HOME", "ROUTEAPP_HOME"), str(home))
        self.environment["ROUTEAPP_OFFLINE"] = "1"

    def run(self, what: str, *arguments: str | Path, status: int = 0) -> str:
        """What it wrote to standard output, or to standard error if it is meant to fail."""
        began = time.monotonic()
        done = subprocess.run(
            [self.program, *arguments],
            env=self.environment,
            cwd=tempfile.mkdtemp(dir=self.home),
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=PATIENCE_S,
        )
        require(done.returncode == status, f"{what}\n{done.stderr}")
        print(f"{time.monotonic() - began:5.1f} s  {what}", flush=True)
        return done.stderr if status else done.stdout

    def plan(self, what: str, *arguments: str | Path) -> dict:
        return json.loads(self.run(what, "plan", *arguments, "--time-limit", "2", "--json"))

    def compiled(self) -> dict[Path, float]:
        return {path: path.stat().st_mtime for path in self.home.glob("cache/compiled/**/*.nb?")}


def try_commands(trial: Trial) -> None:
    trial.run("--help", "--help")
    shipped = trial.compiled()
    require(shipped, "it has no compiled code")
    require(trial.plan("the sample, first run")["covered"] > 100, "the sample is not covered")

    district, town = trial.home / "district.kml", SAMPLES / "hill-town.osm.pbf"
    district.write_text(SOUTH_OF_THE_CASTLE_KML, "utf-8")
    outputs = [trial.home / f"route.{suffix}" for suffix in EXPORTS]
    options = ["--elevation", SAMPLES / "hill-town.tif", "--area", district]
    options += [f"--out={path}" for path in outputs]
    route = trial.plan("a PBF, a raster, a district and every export", town, *options)
    require(route["climb_m"] > 50, "the heights were not read")
    require(all(path.stat().st_size > 1000 for path in outputs), "an export is empty")

    fleet = (trial.home / "route.routeapp", "--capacity", "1500")
    require(trial.plan("a saved project with trips", *fleet)["trucks"], "no trips were planned")
    require(shipped == trial.compiled(), "it has compiled code that it should have shipped")
    strays = set(trial.home.rglob("*.nb?")) - set(shipped)
    require(not strays, f"the spec must keep the sources of {sorted(path.name for path in strays)}")

    # As if one kernel did not fit this system: numba passes over an index of another version.
    smallest = min(trial.home.rglob("graph/*.nbc"), key=lambda path: path.stat().st_size)
    index = smallest.with_suffix("").with_suffix(".nbi")
    index.write_bytes(pickle.dumps("another version"))
    trial.plan("the sample, with one kernel to compile")
    require(trial.compiled()[smallest] > shipped[smallest], "a kernel was not compiled again")

    refusal = trial.run("a download while offline", "plan", "--place", "Anywhere", status=3)
    require("offline" in refusal, refusal)


@contextmanager
def running(command: list[str | Path], **options: object) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def try_window(trial: Trial) -> None:
    """On a private X server, where the window's title shows how far it has come."""
    if sys.platform != "linux" or not (shutil.which("Xvfb") and shutil.which("xdotool")):
        print(
            "The window was NOT tried, which takes Linux with Xvfb and xdotool. Start it yourself."
        )
        return
    with running(["Xvfb", "-displayfd", "1"], stdout=subprocess.PIPE, text=True) as server:
        environment = trial.environment | {"DISPLAY": f":{server.stdout.readline().strip()}"}
        began = time.monotonic()
        with running([trial.program], env=environment, cwd=trial.home) as window:
            for title, what in (
                ("routeapp$", "the window is up"),
                ("Helsinki", "it shows the sample"),
            ):
                search = [shutil.which("xdotool"), "search", "--onlyvisible", "--name", title]
                while subprocess.run(search, env=environment, capture_output=True).returncode:
                    require(window.poll() is None, "the window ended by itself")
                    require(time.monotonic() - began < 60, f"no window is called '{title}'")
                    time.sleep(0.1)
                print(f"{time.monotonic() - began:5.1f} s  {what}", flush=True)
    log = (trial.home / "state" / "routeapp.log").read_text("utf-8")
    require("ERROR" not in log, log)


def try_bundle(program: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="routeapp-trial-") as home:
        trial = Trial(program.resolve(), Path(home))
        try_commands(trial)
        try_window(trial)


if __name__ == "__main__":
    try_bundle(Path(sys.argv[1]))

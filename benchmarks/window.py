"""How quick the window is, measured on the real one. It needs a display, such as Xvfb.

    python benchmarks/window.py DATA [--size 1920x1080] [--only SECTION ...] [--against CHECKOUT]

DATA holds heidelberg, porto, porto-alegre and monaco-wide as maps/NAME.osm.pbf, and
points/porto-alegre-addresses.geojson. Each measure runs in a process of its own, so that none
gains from what another has imported.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

TICK_MS = 2
FRAMES = 120
REPEATS = 7
ADDRESSES = "porto-alegre-addresses.geojson"
TABLE_ROWS = 200_000
SEARCH_S = 30
"""How long a search is watched for stalls. On a large map it would go on."""
EDITS = 3
EDIT_S = 2
NEAR_M_PER_PX = 2.4
"""The widest view in which each point is drawn by itself."""


class Bench:
    """A shown window, and the longest time for which its event loop did not run."""

    def __init__(self, data, size):
        from PySide6.QtCore import Qt, QTimer

        from routeapp.gui.app.application import create_window

        self.data, self.window = data, create_window()
        self.workspace, self.canvas = self.window.workspace, self.window.canvas
        self.document, self.planner = self.workspace.document, self.workspace.planner
        self.planner.warm_up()
        self.window.showNormal()
        self.window.resize(*size)
        self.stall_s, self._tick_s = 0.0, time.perf_counter()
        timer = QTimer(self.window, interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(self._tick)
        timer.start()
        self.until(lambda: self.window.windowHandle().isExposed())
        self.window.repaint()

    def _tick(self):
        now = time.perf_counter()
        self.stall_s, self._tick_s = max(self.stall_s, now - self._tick_s), now

    def take_stall_ms(self):
        stall_s, self.stall_s, self._tick_s = self.stall_s, 0.0, time.perf_counter()
        return 1000 * stall_s

    def until(self, condition):
        """Run the event loop until the condition holds, and return the seconds that took."""
        from PySide6.QtCore import QEventLoop, QTimer

        began, loop, timer = time.perf_counter(), QEventLoop(), QTimer(interval=TICK_MS)
        timer.timeout.connect(lambda: loop.quit() if condition() else None)
        timer.start()
        loop.exec()
        timer.stop()
        message = self.workspace.messages.current
        if message and message.kind != "news":
            raise SystemExit(message.text)
        return time.perf_counter() - began

    def pause(self, seconds):
        end = time.perf_counter() + seconds
        self.until(lambda: time.perf_counter() >= end)

    def open(self, name):
        self.window.opening.open_file(self.data / "maps" / f"{name}.osm.pbf")
        return self.until(lambda: self.canvas.frames.newest and self.document.facts)

    def plan(self):
        self.planner.plan()
        return self.until(lambda: self.document.route)

    def rest(self):
        self.planner.stop()
        self.until(lambda: self.workspace.workers.idle)

    def frames_ms(self):
        """Pan and zoom in and out at 60 moves a second; each frame is painted and on screen."""
        from PySide6.QtCore import QPointF

        times_ms = []
        for frame in range(FRAMES):
            began, direction = time.perf_counter(), 1 if frame < FRAMES / 2 else -1
            if frame // 10 % 2:
                self.canvas.pan(QPointF(6, 4) * direction)
            else:
                self.canvas.zoom(1.1**direction)
            self.canvas.repaint()
            times_ms.append(1000 * (time.perf_counter() - began))
            self.pause(max(1 / 60 - times_ms[-1] / 1000, 0))
        return times_ms

    def redraw_ms(self):
        """The peer: every layer of the whole map painted afresh, as a canvas with no cache must."""
        from PySide6.QtGui import QImage, QPainter

        from routeapp.gui.map.picture import paint_map

        self.workspace.show_whole_map()
        self.rest()
        image, times_ms = QImage(self.canvas.size(), QImage.Format.Format_RGB32), []
        for _ in range(REPEATS):
            began = time.perf_counter()
            with QPainter(image) as painter:
                paint_map(painter, self.canvas.scene, self.canvas.view)
            times_ms.append(1000 * (time.perf_counter() - began))
        return times_ms


def start(bench):
    up_s = time.time() - float(os.environ["BENCHMARK_BEGAN"])
    bench.window.opening.start_with(None)
    sample_s = up_s + bench.until(lambda: bench.canvas.frames.newest)
    return {"window up, s": [up_s], "sample on the screen, s": [sample_s]}


def first_run(bench):
    """With no compiled code. The depot is chosen as soon as the sample shows."""
    figures = {"sample on the screen, s": start(bench)["sample on the screen, s"]}
    bench.planner.plan()
    figures["from the depot to a route, s"] = [bench.until(lambda: _drawn_is_current(bench))]
    bench.take_stall_ms()
    rough = bench.document.route
    figures["from then to a bound, s"] = [bench.until(lambda: bench.document.route.lower_bound)]
    figures["longest stall meanwhile, ms"] = [bench.take_stall_ms()]
    bench.until(lambda: not bench.planner.busy)
    figures["first route above the final, %"] = [100 * (rough.cost / bench.document.route.cost - 1)]
    return {f"first run: {measure}": values for measure, values in figures.items()}


def first_command(checkout):
    """Seconds from starting `routeapp plan`, with no compiled code, until it names a route."""
    with tempfile.TemporaryDirectory() as home:
        began = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, "-m", "routeapp", "plan"],
            cwd=checkout,
            env=_environment(home, compiled=False),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        ) as command:
            next(line for line in command.stderr if "the best possible" in line)
            command.kill()
            return time.perf_counter() - began


def city(bench, name):
    bench.take_stall_ms()
    figures = {"load, s": [bench.open(name)]}
    figures["longest stall while loading, ms"] = [bench.take_stall_ms()]
    figures["first route, s"] = [bench.plan()]
    end = time.perf_counter() + SEARCH_S
    bench.until(lambda: not bench.planner.busy or time.perf_counter() > end)
    bench.rest()
    figures["longest stall while planning, ms"] = [bench.take_stall_ms()]
    figures["frame, ms"] = bench.frames_ms()
    bench.planner.plan()
    figures["frame while planning, ms"] = bench.frames_ms()
    figures["full redraw (the peer), ms"] = bench.redraw_ms()
    return {f"{name}: {measure}": values for measure, values in figures.items()}


def points(bench):
    bench.open("porto-alegre")
    bench.plan()
    figures = _far_and_near(bench, "without points")
    point_import = bench.workspace.point_import
    bench.take_stall_ms()
    bench.window.files.take([bench.data / "points" / ADDRESSES])
    figures["dropped list to its preview, s"] = [bench.until(lambda: point_import.preview)]
    point_import.accept(replacing=True)
    bench.until(lambda: bench.document.points and bench.document.route)
    figures["longest stall from the drop to a route, ms"] = [bench.take_stall_ms()]
    figures |= _far_and_near(bench, f"with {len(bench.document.project.points):,} points")
    return {f"porto-alegre: {measure}": values for measure, values in figures.items()}


def _far_and_near(bench, what):
    figures = {f"full redraw {what}, ms": bench.redraw_ms()}
    figures[f"frame {what}, ms"] = bench.frames_ms()
    bench.canvas.fit(bench.document.streets.core())
    bench.canvas.zoom(bench.canvas.view.metres_per_px / NEAR_M_PER_PX)
    figures[f"frame from close by {what}, ms"] = bench.frames_ms()
    return figures


def point_table(bench):
    """With no depot, so that the table is measured and not the search."""
    import numpy as np
    from PySide6.QtCore import Qt

    from routeapp.formats.reading.points.conversion import read_points
    from routeapp.gui.points import commands as point_commands
    from routeapp.gui.points.columns import POINT_LAYOUT
    from routeapp.project.points import join_points

    bench.open("porto-alegre")
    document, table = bench.document, bench.window.drawer.points
    addresses, _ = read_points(bench.data / "points" / ADDRESSES)
    many = join_points([addresses] * (TABLE_ROWS // len(addresses) + 1))
    many = many.subset(np.arange(TABLE_ROWS))
    document.do(point_commands.replace_points("Import", many, document.project.surroundings))
    bench.window.do.point_table.setChecked(True)
    bench.rest()
    bench.take_stall_ms()
    sorts_s = []
    for column in range(len(POINT_LAYOUT.columns)):
        table.view.sortByColumn(column, Qt.SortOrder.DescendingOrder)
        sorts_s.append(bench.until(lambda: bench.workspace.workers.idle))
    figures = {"sorting by a column, s": sorts_s}
    figures["longest stall while sorting, ms"] = [bench.take_stall_ms()]
    table.view.selectAll()
    bench.pause(0.5)
    figures["longest stall on selecting all, ms"] = [bench.take_stall_ms()]
    document.do(point_commands.delete(np.array([0])))
    bench.until(lambda: len(table.model.order) < TABLE_ROWS)
    figures["longest stall on deleting one, ms"] = [bench.take_stall_ms()]
    bench.rest()
    bench.take_stall_ms()
    bench.workspace.autosave.save()
    bench.rest()
    figures["longest stall during an autosave, ms"] = [bench.take_stall_ms()]
    return {f"{TABLE_ROWS:,} points: {measure}": values for measure, values in figures.items()}


def edit(bench):
    bench.open("monaco-wide")
    bench.plan()
    times_s = []
    for repeat in range(1, REPEATS + 1):
        # From the second on, each edit also has to interrupt the search that the last one began.
        bench.pause(1.5)
        _close_a_street(bench, repeat / (REPEATS + 1))
        times_s.append(bench.until(lambda: _drawn_is_current(bench)))
    return {"monaco-wide: closing a street to the new route on the screen, s": times_s}


def city_edit(bench):
    """Each edit is made to a finished route, and its search is left to run to its end."""
    bench.open("heidelberg")
    bench.plan()
    bench.until(lambda: not bench.planner.busy)
    times_s, excess = [], []
    for repeat in range(1, EDITS + 1):
        _close_a_street(bench, repeat / (EDITS + 1))
        times_s.append(bench.until(lambda: _drawn_is_current(bench)))
        bench.pause(max(EDIT_S - times_s[-1], 0))
        early = bench.canvas.frames.newest.order.scene.route.route
        bench.until(lambda: not bench.planner.busy)
        excess.append(100 * (early.cost / bench.document.route.cost - 1))
    return {
        "heidelberg: closing a street to the new route on the screen, s": times_s,
        f"heidelberg: the route on the screen after {EDIT_S} s, above the final, %": excess,
    }


def _close_a_street(bench, share):
    """The one that is driven after this share of the route's steps."""
    from routeapp.gui.streets.commands import BOTH_WAYS, edit_directions

    steps = bench.document.route.steps
    street = steps[int(len(steps) * share)].street
    bench.document.do(edit_directions("Close", frozenset([street]), BOTH_WAYS, closed=True))


def _drawn_is_current(bench):
    scene = bench.canvas.frames.newest.order.scene
    return scene.route and scene.route.route.project == bench.document.project


def stop(bench):
    bench.open("heidelberg")
    bench.rest()
    times_s = []
    for repeat in range(REPEATS):
        bench.planner.plan()
        bench.pause(0.3 + 1.3 * repeat)
        bench.planner.stop()
        times_s.append(bench.until(lambda: bench.workspace.workers.idle))
    return {"heidelberg: Stop to every worker at rest, s": times_s}


def close(bench):
    bench.open("heidelberg")
    bench.plan()
    bench.pause(2)
    return {}


MEASURES = {
    "start": start,
    "first-run": first_run,
    "heidelberg": lambda bench: city(bench, "heidelberg"),
    "porto": lambda bench: city(bench, "porto"),
    "points": points,
    "point-table": point_table,
    "edit": edit,
    "city-edit": city_edit,
    "stop": stop,
    "close": close,
}


def measure_here(name, data, size):
    from routeapp.gui.app.application import finish

    bench = Bench(data, size)
    print(json.dumps({"figures": MEASURES[name](bench), "ended": time.time()}), flush=True)
    sys.exit(finish(bench.window, 0))


def _environment(home, compiled):
    environment = os.environ | {"ROUTEAPP_HOME": home, "ROUTEAPP_OFFLINE": "1"}
    return environment if compiled else environment | {"NUMBA_CACHE_DIR": home}


def measure_apart(name, arguments):
    if name == "first-command":
        checkouts = {"": Path(__file__).parents[1], " (the peer)": arguments.against}
        return {
            f"first run: starting the command to a route{whose}, s": [first_command(checkout)]
            for whose, checkout in checkouts.items()
            if checkout
        }
    with tempfile.TemporaryDirectory() as home:
        environment = _environment(home, compiled=name != "first-run")
        command = [sys.executable, __file__, arguments.data, "--size", arguments.size]
        result = subprocess.run(
            [*command, "--child", name],
            env=environment | {"BENCHMARK_BEGAN": str(time.time())},
            stdout=subprocess.PIPE,
            check=True,
        )
    report = json.loads(result.stdout)
    if name == "close":
        return {"heidelberg: closing in mid-search to exit 0, s": [time.time() - report["ended"]]}
    return report["figures"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--size", default="1920x1080", help="of the window")
    sections = ["first-command", *MEASURES]
    parser.add_argument("--only", nargs="+", choices=sections, default=sections)
    parser.add_argument("--against", type=Path, help="another checkout, for first-command")
    parser.add_argument("--child", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        measure_here(arguments.child, arguments.data, tuple(map(int, arguments.size.split("x"))))
    from routeapp.cover import warm_up

    warm_up()
    print("| measure | samples | median | worst |\n| --- | ---: | ---: | ---: |")
    for name in arguments.only:
        for measure, values in measure_apart(name, arguments).items():
            digits = 2 if measure.endswith((", s", ", %")) else 0
            figures = f"{median(values):.{digits}f} | {max(values):.{digits}f}"
            print(f"| {measure} | {len(values)} | {figures} |", flush=True)


if __name__ == "__main__":
    main()

"""The parts of the trial that run inside the bundle, which starts them as its child processes."""

import pkgutil
import sys
from pathlib import Path

from shipped_kernels import values_of_all_modules

UTM_27_NORTH = "EPSG:32627"


def load_everything() -> None:
    """Fails if a module lacks what it imports, or if a kernel is not ready without compiling."""
    from routeapp.runtime.kernels import Kernels

    if not all(value.load() for value in values_of_all_modules() if isinstance(value, Kernels)):
        sys.exit("Some kernels are not among those that were shipped.")
    for library in ("osmnx", "pyogrio", "openpyxl", "python_calamine"):
        pkgutil.resolve_name(library)  # routeapp imports these only when it needs them.


def write_points(table: str, *files: str) -> None:
    """The `lat` and `lon` of a CSV file as a projected layer, in the format of each extension."""
    import numpy as np
    import pyogrio
    import pyproj
    import shapely

    rows = np.genfromtxt(table, delimiter=",", names=True)
    to_utm = pyproj.Transformer.from_crs("EPSG:4326", UTM_27_NORTH, always_xy=True)
    points = shapely.to_wkb(shapely.points(*to_utm.transform(rows["lon"], rows["lat"])))
    for file in files:
        pyogrio.raw.write(
            file, points, [rows["count"]], ["count"], geometry_type="Point", crs=UTM_27_NORTH
        )


def plan_in_the_window(project: str, picture: str) -> None:
    """Opens a project, plans it, and saves a picture of the window."""
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from routeapp.gui.app.application import create_window, finish

    window = create_window()
    workspace = window.workspace

    def look() -> None:
        if workspace.messages.current and workspace.messages.current.kind != "news":
            print(workspace.messages.current.text, file=sys.stderr)
            QApplication.exit(1)
        elif workspace.document.route and workspace.workers.idle:
            QApplication.exit(0 if window.grab().save(picture) else 1)

    workspace.document.opened.connect(lambda: QTimer.singleShot(0, workspace.planner.plan))
    QTimer(window, interval=500, timeout=look).start()
    window.show()
    window.opening.start_with(Path(project))
    sys.exit(finish(window, QApplication.exec()))

import os
import subprocess
import sys

from numba.core.dispatcher import Dispatcher

from routeapp.cover import SolveOptions, solve, warm_up
from tests.cover.cases import grid
from tests.limits import NEVER_S, counted

COLD_START = """
from routeapp.cover import warm_up
from routeapp.errors import StoppedError

stages = []
try:
    warm_up(lambda progress: stages.append(progress.stage), lambda: bool(stages))
except StoppedError:
    print(stages)
"""


def test_a_first_run_says_that_it_compiles_and_can_be_stopped(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", COLD_START], env=environment, text=True)
    assert output.strip() == "['Compiling the solver (first run only)']"


STOP_AT_THE_FIRST_ROUTE = """
from routeapp.api import Project, load_sample, plan

shown = []
route = plan(Project(load_sample("helsinki")), shown.append, lambda: bool(shown[-1].route))
print(shown[-1].stage, route.steps == shown[-1].route.steps, route.stopped, route.violations)
"""


def test_a_first_run_shows_a_checked_route_while_it_compiles_and_a_stop_keeps_it(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", STOP_AT_THE_FIRST_ROUTE]
    output = subprocess.check_output(command, env=environment, text=True)
    assert output.strip() == "Compiling the solver (first run only) True True ()"


def test_a_second_call_has_nothing_to_report_or_to_stop():
    reports = []
    warm_up(reports.append, lambda: True)
    assert not reports


def test_solving_compiles_nothing_that_the_warm_up_has_not():
    def compiled():
        modules = [each for name, each in sys.modules.items() if name.startswith("routeapp.cover.")]
        values = [value for module in modules for value in vars(module).values()]
        return {value: len(value.signatures) for value in values if isinstance(value, Dispatcher)}

    before = compiled()
    solve(grid(10), SolveOptions(**counted(1000)), start=[5, 50, 7])
    for method in ("paper", "asadpour"):
        solve(grid(6), SolveOptions(method, NEVER_S))
    assert compiled() == before
    assert max(count for each, count in before.items() if each.targetoptions.get("nogil")) == 1


NO_CACHE = """
from numba.core.caching import CacheImpl

CacheImpl._locator_classes = []
import routeapp.cover.run, routeapp.fleet.paths.dijkstra

print(type(routeapp.fleet.paths.dijkstra.search._cache).__name__)
"""


def test_kernels_do_without_a_cache_where_no_folder_can_be_written():
    assert subprocess.check_output([sys.executable, "-c", NO_CACHE], text=True) == "NullCache\n"

"""Compiling in child processes, tried on a script that has one tiny kernel and no guard."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from routeapp.runtime.child_process import Child

ROOT = Path(__file__).parents[2]
TOY = """
import os
import time
from pathlib import Path

from routeapp.cover.compiled import allocating_kernel, cache_environment
from routeapp.runtime.kernels import Kernels

@allocating_kernel
def double(value):
    return 2 * value

def rehearse():
    if os.getpid() != int(os.environ["PARENT"]):
        Path("children", str(os.getpid())).touch()
        time.sleep(float(os.environ.get("DELAY_S", 0)))
        assert "CHILDREN_FAIL" not in os.environ
    double(1)

KERNELS = Kernels("toy:KERNELS", [rehearse], cache_environment)
"""
START = """
import os, sys, time
os.environ["PARENT"] = str(os.getpid())
print("script", flush=True)
"""
WAIT = """
from toy import KERNELS, double
at_once = KERNELS.load()
KERNELS.wait(lambda: False)
print(at_once, "loaded" if double.stats.cache_hits else "compiled", double(21))
"""
NO_FOLDER_OF_NUMBAS = """
from numba.core.caching import CacheImpl, UserProvidedCacheLocator
CacheImpl._locator_classes = [UserProvidedCacheLocator]
"""
LEAVE = """
from toy import KERNELS
KERNELS.load()
while not os.listdir("children"):
    time.sleep(0.02)
"""


@pytest.fixture
def run(tmp_path):
    """Runs the lines as a script, and gives its exit status and the words that it printed."""
    for name in ("children", "temporary"):
        (tmp_path / name).mkdir()
    (tmp_path / "toy.py").write_text(TOY)
    environment = os.environ | {
        "NUMBA_CACHE_DIR": "",
        "PYTHONPATH": str(ROOT),
        "TMPDIR": str(tmp_path / "temporary"),
    }

    def run_script(lines, **variables):
        (tmp_path / "script.py").write_text(START + lines)
        done = subprocess.run(
            [sys.executable, "script.py"],
            cwd=tmp_path,
            env=environment | variables,
            stdout=subprocess.PIPE,
            text=True,
        )
        return done.returncode, " ".join(done.stdout.split())

    return run_script


def test_a_child_compiles_and_the_next_run_finds_its_work(run):
    assert run(WAIT) == (0, "script False loaded 42")
    assert run(WAIT) == (0, "script True loaded 42")


def test_with_no_cache_folder_a_temporary_one_serves_and_is_removed(run, tmp_path):
    assert run(NO_FOLDER_OF_NUMBAS + WAIT) == (0, "script False loaded 42")
    assert not list(tmp_path.rglob("*.nbc"))
    assert not list((tmp_path / "temporary").iterdir())


def test_what_the_children_fail_at_is_compiled_here(run):
    assert run(WAIT, CHILDREN_FAIL="1") == (0, "script False compiled 42")


def test_a_program_that_embeds_python_is_not_started_again(run, tmp_path):
    host = tmp_path / "host"
    host.write_text("#!/bin/sh\ntouch children/host\n")
    host.chmod(0o755)
    assert run(f"sys.executable = {str(host)!r}" + WAIT) == (0, "script False compiled 42")
    assert not list((tmp_path / "children").iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    ("ending", "status"), [("", 0), ("os.kill(os.getpid(), 15)", -signal.SIGTERM)]
)
def test_no_child_outlives_its_parent(run, tmp_path, ending, status):
    def is_running(child):
        try:
            return "zombie" not in Path("/proc", child.name, "status").read_text()
        except OSError:
            return False

    assert run(LEAVE + ending, DELAY_S="300") == (status, "script")
    children, deadline = list((tmp_path / "children").iterdir()), time.monotonic() + 60
    while any(map(is_running, children)) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not any(map(is_running, children))


def test_a_child_does_not_wait_for_its_parent_on_standard_input(tmp_path):
    """On Windows, that would hang the import of NumPy."""
    (tmp_path / "probe.py").write_text(
        "import os, stat, sys\n"
        "def look(): sys.exit(7 if stat.S_ISFIFO(os.fstat(0).st_mode) else 0)\n"
    )
    child = Child("probe:look", environment={"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"})
    while child.status is None:
        time.sleep(0.02)
    child.end()
    assert child.status == 0

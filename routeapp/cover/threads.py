"""Runs a phase's jobs in threads, while the calling thread keeps watch."""

import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from routeapp.cover.steps import Steps

WATCH_INTERVAL_S = 0.02


def run_jobs(jobs: list[Steps[None]], should_end: Callable[[], bool]) -> bool:
    """Run each job on a thread, and tell whether all ended by themselves.

    No thread outlives the call, even on an error.
    """
    cancelled = threading.Event()

    def drive(job: Steps[None]) -> None:
        for _ in job:
            if cancelled.is_set():
                return

    with ThreadPoolExecutor(len(jobs), thread_name_prefix="solver") as pool:
        try:
            futures = [pool.submit(drive, job) for job in jobs]
            while True:
                ended, running = wait(futures, WATCH_INTERVAL_S, FIRST_EXCEPTION)
                for future in ended:
                    future.result()
                if not running or should_end():
                    break
        finally:
            cancelled.set()
    for future in futures:
        future.result()
    return not running

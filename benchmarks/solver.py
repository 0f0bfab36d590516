"""The solver on real street graphs and TSPLIB, beside its alternatives.

    python -m benchmarks.solver DATA RESULTS.jsonl [SECTION ...] [--seeds 0 1 2]
    python -m benchmarks.solver_report DATA RESULTS.jsonl --plot PLOT.png

Each run is a process of its own, and is appended to the results as it ends. A run that is there
already is skipped, so the benchmark can be stopped and taken up again.
"""

import argparse
import json
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from pathlib import Path

from benchmarks.solver_runs import Run, measure, read_table
from routeapp.cover.options import MAX_VERTICES

LARGE = ["porto-alegre", "malta"]
# No setting of the solver was chosen by its result on these.
HELD_OUT = {"shibuya", "andorra", "reisterstown", "sao-paulo", "porto-alegre", "malta"}


def sections(data, seed):
    reference = read_table(data / "graphs" / "reference.csv", "graph")
    known = [name for name, row in reference.items() if row["best_known"]]
    compared = [*known, *LARGE]
    small = [n for n in known if int(reference[n]["junctions"]) <= MAX_VERTICES["asadpour"]]

    def runs(kind, names, limit_s, method="best"):
        return [Run(kind, name, method, limit_s, seed) for name in names]

    return {
        "30s": runs("graph", known, 30),
        "3s": runs("graph", known, 3),
        "atsp": runs("atsp", read_table(data / "atsp" / "optima.csv", "instance"), 30),
        "porto": runs("graph", ["porto"], 300),
        "large": runs("graph", LARGE, 30),
        "paper": runs("graph", compared, 30, "paper") + runs("graph", small, 30, "asadpour"),
        "pyvrp": runs("graph", compared, 30, "pyvrp"),
    }


def read_results(path):
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {Run(**row["run"]): row for row in map(json.loads, lines)}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("sections", nargs="*", help="all of them by default")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    arguments = parser.parse_args()

    done = read_results(arguments.results)
    for seed in arguments.seeds:
        planned = sections(arguments.data, seed)
        for run in (run for name in arguments.sections or planned for run in planned[name]):
            if run in done:
                continue
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                figures = pool.submit(measure, arguments.data, run).result()
            with arguments.results.open("a", encoding="utf-8") as file:
                print(json.dumps({"run": asdict(run), **figures}), file=file)
            figures.pop("trace", None)
            print(run, figures, flush=True)


if __name__ == "__main__":
    main()

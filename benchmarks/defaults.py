"""The default settings on real maps, from the click on an open map to the result.

    python -m benchmarks.defaults DATA [SECTION ...] [--seeds 0 1 2] [--against CHECKOUT]

Only the public API is used, so that another checkout can be measured in the same run. It gets the
first seed only. Each row is a process of its own, in which the solver has been loaded.
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.routes import apart, show

TOWNS = (
    *("the sample", "monaco", "krems", "shibuya", "andorra", "monaco-wide"),
    *("baltimore", "reisterstown", "sao-paulo"),
)
CITIES = ("baltimore", "portland-central", "heidelberg", "porto-alegre", "malta")
HEADINGS = (
    *("map", "settings", "code", "streets to collect", "first route", "its cost", "result"),
    *("cost", "gap", "worst gap", "memory"),
)


class Section(NamedTuple):
    maps: tuple[str, ...]
    settings: dict
    every_seed: bool = True
    with_other_checkout: bool = True


SECTIONS = {
    "towns": Section(TOWNS, {"time_limit_s": 10}),
    "cities": Section(CITIES, {}),
    "porto": Section(("porto",), {}),
    "porto-kerb": Section(("porto",), {"collect": "kerbside"}),
    "porto-long": Section(("porto",), {"time_limit_s": 300}, False, False),
    "kerb": Section(CITIES, {"collect": "kerbside"}, False, False),
    "one-core": Section(("portland-central", "malta"), {"cores": 1}, False, False),
    "paper": Section(
        ("the sample", "monaco-wide", "heidelberg"), {"method": "paper"}, False, False
    ),
}


class Outcome(NamedTuple):
    first_s: float
    first_cost: float
    result_s: float
    route: object


def opened(path, points=None, **settings):
    """With the solver loaded, as it is in the window by the time of a click."""
    from routeapp import api

    api.plan(api.Project(api.load_sample("hill-town"), settings=api.Settings(time_limit_s=0.1)))
    network = api.load_map(path) if path else api.load_sample()
    project = api.Project(network, settings=api.Settings(**settings))
    return api.add_points(project, points) if points else project


def from_the_click(project, seed):
    from routeapp.api import plan

    began, seen = time.monotonic(), []

    def note(progress):
        if progress.route and not seen:
            seen.append((time.monotonic() - began, progress.route.cost))

    route = plan(replace(project, settings=replace(project.settings, seed=seed)), note)
    result_s = time.monotonic() - began
    first_s, first_cost = seen[0] if seen else (result_s, route.cost)
    return Outcome(first_s, first_cost, result_s, route)


def row(path, seeds, **settings):
    """Means over the seeds, but the slowest first route and result, and the dearest first route."""
    project = opened(path, **settings)
    figures = []
    for seed in seeds:
        first_s, first_cost, result_s, route = from_the_click(project, seed)
        gap = float("inf") if route.gap is None else route.gap
        figures.append((first_s, first_cost / route.cost, result_s, route.cost, gap))
    firsts_s, first_shares, results_s, costs, gaps = zip(*figures, strict=True)
    cut_short = any("cut short" in warning for warning in route.warnings)
    return [
        f"{route.streets_to_collect:,}",
        f"{max(firsts_s):.2f} s",
        f"{max(first_shares):.2f} times",
        f"{max(results_s):.1f} s" + " (cut short)" * cut_short,
        f"{mean(costs) / 1000:,.1f} km",
        f"{mean(gaps):.2%}",
        f"{max(gaps):.2%}",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", default=SECTIONS, help=", ".join(SECTIONS))
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--against", metavar="CHECKOUT")
    arguments = parser.parse_args()
    show(*HEADINGS)
    for section in (SECTIONS[name] for name in arguments.sections):
        runs = {None: arguments.seeds if section.every_seed else arguments.seeds[:1]}
        if arguments.against and section.with_other_checkout:
            runs[arguments.against] = arguments.seeds[:1]
        for name in section.maps:
            path = None
            if name != "the sample":
                path = next((arguments.data / "maps").glob(f"{name}.osm*"))
            for checkout, seeds in runs.items():
                figures = apart(row, path, seeds, checkout=checkout, **section.settings)
                show(name, section.settings, checkout or "this", *figures)


if __name__ == "__main__":
    main()

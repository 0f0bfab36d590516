"""A bare digraph as a table of tail, head and cost, posed as the paper's problem."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from routeapp.errors import InputError
from routeapp.formats.graphs.digraphs import LARGEST_COST, NamedProblem
from routeapp.formats.tables import units
from routeapp.formats.tables.digits import plain_digits
from routeapp.formats.tables.table import Numbers, Table, read_table, tidy
from routeapp.intake.decoding import guess_in_words


def read_arcs(path: Path, depot: str) -> NamedProblem:
    """One requirement for each arc: to visit its tail or its head."""
    table = read_table(path, ("tail", "head", "cost"), figures=["cost"])
    if not table.rows:
        raise InputError(f"{table.name} has a header but no arcs.")
    vertex_of: dict[str, int] = {}
    costs, notes = _costs(table)
    ends = []
    for row in table.rows:
        for column in ("tail", "head"):
            if not row.cells[column]:
                raise InputError(f"{table.at(row)}: the {column} is missing; name a vertex.")
            ends.append(vertex_of.setdefault(row.cells[column], len(vertex_of)))
    names = list(vertex_of)
    warnings = [] if "".join(names).isascii() else guess_in_words(table.name, table.guess)
    root = vertex_of.get(tidy(depot), vertex_of.get(plain_digits(tidy(depot))))
    if root is None:
        hint = " ".join([f"Its vertices include {', '.join(names[:3])}.", *warnings])
        raise InputError(f"The depot '{depot}' is not a vertex of {table.name}. {hint}")

    named = NamedProblem.of(names, np.array(ends).reshape(-1, 2), costs, root)
    _require_reach(table, named)
    table.tell(notes, warnings.append)
    return replace(named, warnings=tuple(warnings))


def _costs(table: Table) -> tuple[list[float], list[str]]:
    """Each arc's, and what to say of their units."""
    numbers, measure, costs = Numbers(table, ["cost"]), _measure_of_costs(table), []
    for row in table.rows:
        try:
            cost = numbers.amount(row.cells["cost"], "the cost", measure)
            if not 0 <= cost <= LARGEST_COST:
                advice = "0 or more" if cost < 0 else f"at most {LARGEST_COST:g}"
                raise InputError(f"the cost is {cost:g}; use {advice}.")
        except InputError as error:
            raise table.fault(row, error) from error
        costs.append(cost)
    return costs, [f"Costs are in {measure.unit}."] * bool(measure.unit) + numbers.notes


def _measure_of_costs(table: Table) -> units.Measure:
    """A cost may be in any unit: that of its column, or else the first that a cell names."""
    in_cells = [units.split_unit(row.cells["cost"])[1] for row in table.rows]
    named = list(dict.fromkeys(filter(None, in_cells)))
    if len(named) > 1 and "" in in_cells and "cost" not in table.units:
        raise InputError(
            f"{table.at(table.rows[in_cells.index('')])}: the cost has no unit, and others are in "
            f"{' and '.join(named[:3])}; give it one."
        )
    unit = table.units.get("cost") or next(iter(named), "")
    measure = next((each for each in units.MEASURES if unit in each.factors), None)
    return measure.expressed_in(unit) if measure else units.Measure(unit, {unit: 1})


def _require_reach(table: Table, named: NamedProblem) -> None:
    beyond = named.out_of_reach()
    if len(beyond):
        row = table.rows[beyond[0]]
        raise InputError(
            f"{table.at(row)}: no closed walk from the depot touches the arc {row.cells['tail']} → "
            f"{row.cells['head']} (such arcs in all: {len(beyond):,}). Connect or remove them."
        )

"""A bare digraph as a table of tail, head and cost, posed as the paper's problem."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from routeapp.errors import InputError
from routeapp.formats.graphs.digraphs import LARGEST_COST, NamedProblem
from routeapp.formats.tables import units
from routeapp.formats.tables.cells import tidy
from routeapp.formats.tables.digits import plain_digits
from routeapp.formats.tables.named_rows import NamedRows, read_named_rows, vocabulary_of_names
from routeapp.formats.tables.table import TableKind, error_in_row
from routeapp.intake.decoding import guess_notes
from routeapp.words import Listing, Message, in_words, tr

_COLUMNS = ("tail", "head", "cost")
ARCS_TABLE = TableKind(vocabulary_of_names(_COLUMNS, amounts={"cost": "cost"}), required=_COLUMNS)


def read_arcs(path: Path, depot: str) -> NamedProblem:
    """Read a table of arcs as the problem of visiting each arc's tail or its head."""
    arcs = read_named_rows(path, ARCS_TABLE)
    if not arcs.rows:
        raise InputError(tr("{name} has a header but no arcs.", name=path.name))
    vertex_of: dict[str, int] = {}
    costs, notes = _costs(arcs)
    ends = []
    for number, cells in arcs.rows:
        if not cells["tail"]:
            raise error_in_row(path.name, number, tr("the tail is missing; name a vertex."))
        if not cells["head"]:
            raise error_in_row(path.name, number, tr("the head is missing; name a vertex."))
        ends += [vertex_of.setdefault(cells[end], len(vertex_of)) for end in ("tail", "head")]
    names = list(vertex_of)
    warnings = [] if "".join(names).isascii() else guess_notes(arcs.table.guess, name=path.name)
    root = vertex_of.get(tidy(depot), vertex_of.get(plain_digits(tidy(depot))))
    if root is None:
        not_found = tr(
            "The depot '{depot}' is not a vertex of {name}. Its vertices include {vertices}.",
            depot=depot,
            name=path.name,
            vertices=Listing(tuple(names[:3])),
        )
        raise InputError(" ".join([not_found, *map(in_words, warnings)]))

    named = NamedProblem.of(names, np.array(ends).reshape(-1, 2), costs, root)
    _require_reach(arcs, named)
    arcs.table.tell(notes, warnings.append)
    return replace(named, warnings=tuple(warnings))


def _costs(arcs: NamedRows) -> tuple[list[float], list[Message]]:
    """Return each arc's cost, and notes on the costs' units."""
    numbers, measure = arcs.number_reader(["cost"]), _measure_of_costs(arcs)
    subject, costs = Message("arc-cell-cost"), []
    for row in arcs.rows:
        try:
            costs.append(numbers.amount(row.cells["cost"], subject, measure))
            _require_in_range(costs[-1])
        except InputError as error:
            raise error_in_row(arcs.table.name, row.number, error) from error
    notes = [Message("arc-costs-unit", unit=measure.unit)] if measure.unit else []
    return costs, notes + numbers.notes


def _require_in_range(cost: float) -> None:
    if cost < 0:
        raise InputError(tr("the cost is {cost:g}; use 0 or more.", cost=cost))
    if cost > LARGEST_COST:
        raise InputError(
            tr("the cost is {cost:g}; use at most {most:g}.", cost=cost, most=LARGEST_COST)
        )


def _measure_of_costs(arcs: NamedRows) -> units.Measure:
    """Return the costs' measure, in the unit of their column or else the first that a cell has."""
    in_cells = [units.split_unit(row.cells["cost"])[1] for row in arcs.rows]
    named = list(dict.fromkeys(filter(None, in_cells)))
    if len(named) > 1 and "" in in_cells and not arcs.units["cost"]:
        fault = tr(
            "the cost has no unit, and others are in {units}; give it one.",
            units=Listing(tuple(named[:3]), "and"),
        )
        raise error_in_row(arcs.table.name, arcs.rows[in_cells.index("")].number, fault)
    unit = arcs.units["cost"] or next(iter(named), "")
    for measure in units.MEASURES:
        if unit in measure.factors:
            return measure.expressed_in(unit)
    return units.Measure(unit, {unit: 1})


def _require_reach(arcs: NamedRows, named: NamedProblem) -> None:
    beyond = named.out_of_reach()
    if len(beyond):
        row = arcs.rows[beyond[0]]
        fault = tr(
            "no closed walk from the depot touches the arc {tail} → {head} (such arcs in all: "
            "{arcs:,}). Connect or remove them.",
            tail=row.cells["tail"],
            head=row.cells["head"],
            arcs=len(beyond),
        )
        raise error_in_row(arcs.table.name, row.number, fault)

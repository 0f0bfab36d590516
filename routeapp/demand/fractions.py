"""The fractions that a project collects apart, and the waste of each."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from routeapp.arrays import Ints
from routeapp.arrays.columns import distinct
from routeapp.errors import InputError
from routeapp.project.project import Project
from routeapp.project.settings.fraction import Fraction, fraction_key, is_among
from routeapp.project.settings.point_defaults import is_residual
from routeapp.words import listing, tr_plural

MIXED = Fraction("")
"""The only one, in a project that tells none apart."""
RESIDUAL = "residual"
"""What residual waste is called, unless the project has its own word for it."""
MOST_FRACTIONS = 30
_LISTED = 3


def fractions_of(project: Project) -> tuple[Fraction, ...]:
    """Return those that are listed, then the others that points name. Never none.

    Waste that names none is of the `unnamed_fraction`.
    """
    fleet = project.settings.fleet
    if not fleet.in_use:
        return (MIXED,)
    unnamed = unnamed_fraction(project)
    listed = (
        fraction if fraction.name else replace(fraction, name=unnamed)
        for fraction in fleet.fractions
    )
    by_key = {fraction_key(fraction.name): fraction for fraction in listed}
    for text in project.points.fraction_names:
        name = text.strip() or unnamed
        by_key.setdefault(fraction_key(name), Fraction(name))
    return tuple(by_key.values()) or (Fraction(unnamed),)


def unnamed_fraction(project: Project) -> str:
    """Return the name of the fraction that waste without one belongs to.

    Beside named fractions it is residual waste. But points of which none names a fraction have the
    first that is listed, if none of those is residual. It is '' where none are told apart.
    """
    fleet = project.settings.fleet
    listed = [fraction.name for fraction in fleet.fractions]
    of_points = [name.strip() for name in project.points.fraction_names if name.strip()]
    of_types = [truck_type.fractions for truck_type in fleet.types]
    limits_of_tip = {terms.location: terms.fractions for terms in project.tip_terms}
    of_tips = [limits_of_tip.get(tip, ()) for tip in project.tips]
    limits = [name for names in (*of_types, *of_tips) for name in names]
    if "" in listed:  # It has figures of its own, and so is none of the others that are listed.
        taken = set(map(fraction_key, listed))
        names = (*filter(is_residual, (*of_points, *limits)), RESIDUAL)
        return next((name for name in names if fraction_key(name) not in taken), "")
    if listed and not of_points:
        return next(filter(is_residual, listed), listed[0])
    residual = next(filter(is_residual, (*listed, *of_points, *limits)), RESIDUAL)
    # A fleet that is all for glass, with a list that names nothing, is collecting glass.
    is_taken = all(
        any(is_among(residual, names) for names in takers or [()]) for takers in (of_types, of_tips)
    )
    return residual if of_points or (limits and is_taken) else ""


def require_few_fractions(project: Project) -> None:
    """Raise `InputError` if there are more fractions than any town collects."""
    if len(fractions := fractions_of(project)) > MOST_FRACTIONS:
        names = listing([f"'{fraction.name}'" for fraction in fractions[:_LISTED]], len(fractions))
        raise InputError(
            tr_plural(
                "There is {count:,} fraction ({names}), and it needs rounds of its own. The list's "
                "column of fractions is probably misread: choose the column that has the kind of "
                "waste, or none. Up to {most} fractions are planned.",
                "There are {count:,} fractions ({names}), and each needs rounds of its own. The "
                "list's column of fractions is probably misread: choose the column that has the "
                "kind of waste, or none. Up to {most} fractions are planned.",
                count=len(fractions),
                names=names,
                most=MOST_FRACTIONS,
            )
        )


def fraction_of_each_point(project: Project) -> Ints:
    """Return its index in `fractions_of`."""
    index_of = {
        fraction_key(fraction.name): index for index, fraction in enumerate(fractions_of(project))
    }
    names, indices = distinct(project.points.fraction)
    unnamed = unnamed_fraction(project)
    keys = (fraction_key(name.strip() or unnamed) for name in names)
    return np.array([index_of.get(key, 0) for key in keys], np.int64)[indices]


def fraction_index(project: Project, name: str) -> int:
    """Return a fraction's index in `fractions_of`. An unknown name stands for the first."""
    keys = [fraction_key(fraction.name) for fraction in fractions_of(project)]
    return keys.index(fraction_key(name)) if fraction_key(name) in keys else 0


def street_share(project: Project, fraction: Fraction) -> float | None:
    """Return what the streets' waste is multiplied by for a fraction; None if they have none.

    They have each one that is listed; or, if none is, the first that the points name.
    """
    fleet = project.settings.fleet
    if fraction not in fractions_of(project)[: len(fleet.fractions) or 1]:
        return None
    if fraction.waste_kg_per_km is None or not fleet.waste_kg_per_km:
        return 1.0
    return fraction.waste_kg_per_km / fleet.waste_kg_per_km


def street_fractions(project: Project) -> Iterator[tuple[int, Fraction, float]]:
    """Yield each fraction that streets have, between its index and its `street_share`."""
    for index, fraction in enumerate(fractions_of(project)):
        if (share := street_share(project, fraction)) is not None:
            yield index, fraction, share


def street_fraction_of_truck(project: Project, truck: int) -> str | None:
    """Return the fraction that a truck collects from streets given to it: the first it takes."""
    truck_type = project.settings.fleet.type_of(truck)
    names = (fraction.name for _, fraction, _ in street_fractions(project))
    return next((name for name in names if truck_type is None or truck_type.takes(name)), None)

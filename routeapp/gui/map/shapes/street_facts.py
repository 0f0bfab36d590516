"""A survey of the streets, with the arrays that the map and the table need from it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.project.project import Project

if TYPE_CHECKING:
    from routeapp.driving.survey import Survey


@dataclass(frozen=True, eq=False)
class StreetFacts:
    project: Project
    survey: "Survey"
    excluded: Bools
    """The map keeps the truck from driving its length either way."""
    relative_cost: Floats
    """Cost per metre in the dearer direction, over that of the median street. NaN if undrivable."""

    @classmethod
    def of(cls, project: Project, survey: "Survey") -> "StreetFacts":
        per_m = np.fmax(survey.forward_cost, survey.backward_cost) / np.maximum(survey.length_m, 1)
        known = per_m[per_m > 0]
        return cls(
            project=project,
            survey=survey,
            excluded=np.array([bool(reason) for reason in survey.obstacles]) & np.isnan(per_m),
            relative_cost=per_m / (np.median(known) if len(known) else 1),
        )

"""Everything that a picture of the map depends on, as one frozen value."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import takewhile
from operator import attrgetter
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from PySide6.QtGui import QImage

from routeapp.arrays import Bools
from routeapp.demand.assignments import given_streets
from routeapp.gui.look.theme import LIGHT, Theme, blend
from routeapp.gui.map.shapes.changes import ChangeShapes
from routeapp.gui.map.shapes.points import LiftShapes, PointShapes, have_same_rows
from routeapp.gui.map.shapes.review import DrivenShapes, ReviewShapes
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.map.shapes.street_facts import StreetFacts
from routeapp.gui.map.shapes.streets import MINOR, StreetShapes
from routeapp.gui.map.shapes.territories import TerritoryPiece
from routeapp.gui.map.viewport import Viewport
from routeapp.project.project import UNEDITED, Project
from routeapp.route.route import Route
from routeapp.streets.drawn_roads import is_drawn
from routeapp.streets.geo import LatLon

Colouring: TypeAlias = Literal["service", "grade", "cost"]
MOST_ROUNDS_TRACED = 3
TRACED_WITHIN_M_PER_PX = 2.5
_OTHER_THAN_ASSIGNMENT = attrgetter(*{field.name for field in fields(UNEDITED)} - {"day", "truck"})
"""Gets all that a street's edit holds, but for its day and its truck."""


class Tile(NamedTuple):
    zoom: int
    x: int
    y: int


@dataclass(frozen=True, eq=False)
class Scene:
    project: Project
    streets: StreetShapes
    theme: Theme = LIGHT
    route: RouteShapes | None = None
    paper: RouteShapes | None = None
    """The paper's tour, when it is to be laid over the route."""
    facts: StreetFacts | None = None
    colouring: Colouring = "service"
    selection: frozenset[int] = frozenset()
    tiles: Mapping[Tile, QImage] = field(default_factory=dict)
    points: PointShapes | None = None
    """The project's points, if it has some and they are to be shown."""
    preview: PointShapes | None = None
    """The points of a list that is not yet accepted."""
    only_lifted: bool = False
    """Of the points, only those that `route` lifts are drawn, and each by itself."""
    review: ReviewShapes | None = None
    """With it, `route` is None, or the catch-up round."""
    changes: ChangeShapes | None = None
    """What the plan has changed, if that is to be marked. It is for the planner, not for print."""

    @classmethod
    def of_route(cls, route: Route) -> "Scene":
        """Make the scene of a route in light colours, as it is printed."""
        streets = StreetShapes.of(route.project.network)
        points = route.project.points
        return cls(
            project=route.project,
            streets=streets,
            route=RouteShapes.of(route, streets),
            points=PointShapes(points, streets.near_x) if len(points) else None,
        )

    @property
    def played(self) -> RouteShapes | DrivenShapes | None:
        """Return the shapes that playback follows: the route's, or else a review's drives."""
        return self.route or (self.review.driven if self.review else None)

    @property
    def lifts(self) -> LiftShapes | None:
        """Return the route's lifts, or None once their indices no longer mean the same points.

        Moving or editing a point keeps them.
        """
        if self.route is None or self.points is None:
            return None
        same_rows = have_same_rows(self.route.route.project.points, self.points.points)
        return self.route.lifts if same_rows or not self.outdated else None

    @cached_property
    def outdated(self) -> bool:
        """Tell whether the route was planned for other input, and only stands in for the next."""
        if self.route is None or self.review is not None:
            return False
        return self.route.route.project != self.project

    @cached_property
    def depot(self) -> LatLon | None:
        """Return where the route starts or, until that is known, the location asked for."""
        if self.route and (self.review or self.route.route.project.depot == self.project.depot):
            return self.project.network.locate(self.route.route.depot)
        return self.project.depot

    @cached_property
    def edited_streets(self) -> list[int]:
        """Return the streets drawn, or changed in more than day and truck. A review marks none."""
        if self.review:
            return []
        network, edits = self.project.network, self.project.edits
        unedited = _OTHER_THAN_ASSIGNMENT(UNEDITED)
        changed = (key for key, edit in edits.items() if _OTHER_THAN_ASSIGNMENT(edit) != unedited)
        drawn = takewhile(is_drawn, reversed(network.streets.ids))
        return [network.index_of[key] for key in (*changed, *drawn)]

    @cached_property
    def given_streets(self) -> list[int]:
        """Return the streets with a day or a truck of their own. A review marks none."""
        return [] if self.review else given_streets(self.project)

    @property
    def by_round(self) -> bool:
        """Tell whether colours stand for rounds, and so not for how streets are collected."""
        return self.route is not None and (self.route.whole or self.route).round_count > 1

    def is_overview(self, view: Viewport) -> bool:
        """Tell whether many rounds are seen from so far that only their territories are drawn.

        Their lines, arrows and signs would hide the map.
        """
        has_many = self.route is not None and self.route.round_count > MOST_ROUNDS_TRACED
        is_far = view.metres_per_px > TRACED_WITHIN_M_PER_PX
        return has_many and is_far and self.colouring == "service"

    @property
    def excluded(self) -> Bools:
        """Flag the streets closed to the truck or, until the survey comes, the minor ones."""
        return self.facts.excluded if self.facts else self.streets.rank == MINOR

    def same_background(self, other: "Scene") -> bool:
        """Tell whether the base map and the roads are painted alike in both scenes."""
        return (
            (self.streets, self.theme) == (other.streets, other.theme)
            and (self.route is None) == (other.route is None)
            and self.tiles.keys() == other.tiles.keys()
            and np.array_equal(self.excluded, other.excluded)
        )

    def same_picture(self, other: "Scene") -> bool:
        """Tell whether both scenes are painted alike.

        Each edit brings a new survey, which seldom changes how the map looks.
        """
        unseen = {"tiles", "facts"} if self.colouring == "service" else {"tiles"}
        seen = attrgetter(*(field.name for field in fields(self) if field.name not in unseen))
        return self.same_background(other) and bool(seen(self) == seen(other))

    def round_colour(self, index: int) -> str:
        """Return the colour of a round of `route`, by its index."""
        if self.route is None or not self.by_round:
            return self.theme.truck(0)
        return self.theme.truck(self.route.colour_number(index))

    def territory_colour(self, piece: TerritoryPiece) -> str:
        """Return the colour of one of the `territory_pieces` of `route`."""
        assert self.route
        return self.theme.truck(self.route.territory_colour_number(piece))

    def ink(self, colour: str) -> str:
        """Return a colour for something of the route, dimmed while that is outdated."""
        return blend(colour, self.theme.land, 0.62) if self.outdated else colour

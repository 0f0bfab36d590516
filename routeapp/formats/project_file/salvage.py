"""Leaves out a damaged route, paper's tour, list of changes or baseline, so that the rest opens.

Those are results, which can be worked out again. What the planner has entered is never left out.
"""

import json
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from pydantic import ValidationError

from routeapp.driving.model import model_of
from routeapp.errors import InputError
from routeapp.formats.project_file import schema
from routeapp.route.check import RouteChecker
from routeapp.route.check.form import flaw_in_changes, flaw_in_cut_off, flaw_in_route
from routeapp.route.route import Route
from routeapp.words import Message

T = TypeVar("T")
Contents = TypeVar("Contents", bound=schema.Stored)
Part = tuple[str, ...]
"""The keys that lead to a value in project.json."""

ROUTE, PAPER, CHANGES, BASELINE = ("route",), ("route", "paper"), ("route", "changes"), ("today",)
_LOSS_CODES: dict[Part, str] = {
    PAPER: "stored-paper-tour-lost",
    CHANGES: "stored-changes-lost",
    ROUTE: "stored-route-lost",
    BASELINE: "stored-baseline-lost",
}
"""A part comes before the one that holds it."""

log = logging.getLogger(__name__)


class Salvage:
    """Takes one file's contents through the steps of reading, and notes what each leaves out."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._lost: dict[Part, Message] = {}

    @property
    def losses(self) -> list[Message]:
        """Return a sentence for each part that is left out, but for those inside another."""
        return [
            Message(_LOSS_CODES[part], file=self._name, flaw=flaw)
            for part, flaw in self._lost.items()
            if part[:-1] not in self._lost
        ]

    def validated(self, kind: type[Contents], text: bytes) -> Contents:
        """Read project.json. An unknown field is no damage but a newer routeapp's, and raises."""
        try:
            return kind.model_validate_json(text)
        except ValidationError as error:
            faults = error.errors(include_input=False)
            damaged = [fault["loc"] for fault in faults if fault["type"] != "extra_forbidden"]
            parts = {_part_holding(keys) for keys in damaged}
            if not parts or () in parts:
                raise
            log.info("%s has damaged parts: %s", self._name, damaged[:10])
        document = json.loads(text)
        for part in filter(parts.__contains__, _LOSS_CODES):
            holder = document[part[0]] if part[1:] else document
            holder[part[-1]] = None
            self._lost[part] = Message("flaw-unreadable")
        return kind.model_validate_json(json.dumps(document))

    def converted(self, convert: Callable[[Contents], T], contents: Contents, part: Part) -> T:
        """Return `convert(contents)`; if that fails, without the route or the baseline."""
        (key,) = part
        if getattr(contents, key) is not None:
            with self._costing(part):
                return convert(contents)
        return convert(contents.model_copy(update={key: None}))

    def checked(self, route: Route) -> Route | None:
        """Return a route with its violations and without its flawed parts, or None if it is flawed.

        The paper's tour is only drawn for comparison, so its form is all that is asked of it.
        """
        paper = None
        with self._costing(PAPER):
            if route.paper and self._is_sound(PAPER, _flaw_in(route.paper)):
                paper = route.paper
        route = replace(route, paper=paper)
        if not self._is_sound(CHANGES, flaw_in_changes(route)):
            route = replace(route, changes=None)
        is_sound = False
        with self._costing(ROUTE):
            is_sound = self._is_sound(ROUTE, _flaw_in(route))
        if is_sound:
            checker = _checker_for(route)
            with self._costing(ROUTE):
                return replace(route, violations=checker.violations(route))
        return None

    def _is_sound(self, part: Part, flaw: Message | None) -> bool:
        if flaw:
            self._lost[part] = flaw
        return flaw is None

    @contextmanager
    def _costing(self, part: Part) -> Iterator[None]:
        """Put down any error to this part, and go on."""
        try:
            yield
        except MemoryError:
            raise
        except Exception:  # Damaged values can fail anywhere in pricing and checking.
            log.info("%s has a damaged %s", self._name, ".".join(part), exc_info=True)
            self._lost[part] = Message("flaw-unreadable")


def _part_holding(keys: tuple[int | str, ...]) -> Part:
    """Return the smallest part that holds a value and can be left out, or () if there is none."""
    return next((part for part in _LOSS_CODES if keys[: len(part)] == part), ())


def _checker_for(route: Route) -> RouteChecker:
    """Build the project's model. An error in that is the map's damage, and not the route's."""
    try:
        return RouteChecker(route.project, model_of(route.project, usual_depot=route.depot))
    except InputError:  # The check gives a refusal as a violation.
        return RouteChecker(route.project)


def _flaw_in(route: Route) -> Message | None:
    return flaw_in_route(route) or flaw_in_cut_off(route)

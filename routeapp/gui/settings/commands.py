"""Change a field of the settings, or of the truck inside them."""

from dataclasses import replace
from operator import attrgetter
from typing import Any

from routeapp.gui.state.command import Command
from routeapp.project.project import Project
from routeapp.project.settings.general import NEW_SETTINGS


def change_setting(path: str, value: Any, label: str) -> Command:
    """`path` is a field's name, such as `climb_weight` or `truck.height_m`."""

    def apply(project: Project) -> Project:
        return replace(project, settings=_with(project.settings, path, value))

    return Command(f"Change “{label}”", apply, subject=path)


def plan_the_rest(is_on: bool) -> Command:
    """Leave out what cannot be done, or refuse such a plan again."""
    text = "Plan the rest" if is_on else "Switch “Plan the rest” off"
    return Command(text, change_setting("fleet.plan_the_rest", is_on, text).apply)


def restore_defaults(paths: tuple[str, ...]) -> Command:
    def apply(project: Project) -> Project:
        settings = project.settings
        for path in paths:
            settings = _with(settings, path, attrgetter(path)(NEW_SETTINGS))
        return replace(project, settings=settings)

    return Command("Restore the defaults", apply)


def _with(owner: Any, path: str, value: Any) -> Any:
    name, _, rest = path.partition(".")
    return replace(owner, **{name: _with(getattr(owner, name), rest, value) if rest else value})

"""The commands that change settings. A path names one, as `climb_weight` or `truck.height_m`."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any

from routeapp.gui.state.command import Command
from routeapp.project.project import Project
from routeapp.project.settings.description import with_values
from routeapp.project.settings.general import NEW_SETTINGS, SETTINGS
from routeapp.words import tr


def change_setting(path: str, value: Any) -> Command:
    """Change one setting. Changes of it in quick succession are undone as one."""
    return change_settings({path: value})._replace(subject=path)


def change_settings(values: Mapping[str, Any]) -> Command:
    """Change settings, by path, in a step of its own. The Undo menu names the first of them."""
    caption = tr(SETTINGS[next(iter(values))].caption)
    return Command(tr("Change “{setting}”", setting=caption), _setter(values))


def plan_the_rest(is_on: bool) -> Command:
    """Leave out what cannot be done, or refuse such a plan again."""
    text = tr("Plan the rest") if is_on else tr("Switch “Plan the rest” off")
    return Command(text, _setter({"fleet.plan_the_rest": is_on}))


def restore_defaults(paths: tuple[str, ...]) -> Command:
    defaults = {path: attrgetter(path)(NEW_SETTINGS) for path in paths}
    return Command(tr("Restore the defaults"), _setter(defaults))


def _setter(values: Mapping[str, Any]) -> Callable[[Project], Project]:
    return lambda project: replace(project, settings=with_values(project.settings, values))

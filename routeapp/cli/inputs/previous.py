"""The options of `routeapp plan` that say how far a plan may depart from the one before."""

from argparse import Namespace
from dataclasses import replace

from routeapp.cli.inputs.values import naming
from routeapp.cli.outputs.terminal import say
from routeapp.errors import InputError
from routeapp.project.project import Project
from routeapp.project.settings.description import with_values
from routeapp.route.route import Route
from routeapp.words import Listing, tr


def read_max_changes(arguments: Namespace) -> float | None:
    """Return the share of `--max-changes`, from 0 to 1, or None if it is not given."""
    if (text := arguments.max_changes) is None:
        return None
    if arguments.keep_rounds is False:
        raise InputError(
            tr("--max-changes keeps most of a plan, and --no-keep-rounds none of it. Give one.")
        )
    number = text.strip().replace(",", ".")
    with naming("--max-changes", text):
        try:
            share = float(number[:-1]) / 100 if number.endswith("%") else float(number)
        except ValueError:
            share = -1
        if not 0 <= share <= 1:
            raise InputError(
                tr(
                    "write a share from 0 to 1, or a percentage, as in {examples}.",
                    examples=Listing(("0.1", "10%"), "or"),
                )
            )
    return share


def keeping_rounds(
    project: Project, stored: Route | None, arguments: Namespace
) -> tuple[Project, Route | None]:
    """Switch `keep_rounds` on where it was stored as off, as planning afresh is for one run.

    Before there are any rounds, `--no-keep-rounds` still sets that field, as released programs
    expect. The next run switches it on again.
    """
    has_rounds = bool(stored and stored.shifts)
    if arguments.keep_rounds is False and not has_rounds:
        return _with_keeping(project, False), stored
    if project.settings.fleet.keep_rounds:
        return project, stored
    if has_rounds and arguments.keep_rounds is None:
        say(
            tr(
                "This project was stored with keeping its rounds switched off. They are kept all "
                "the same: --no-keep-rounds plans afresh, once."
            )
        )
    stored = stored and replace(stored, project=_with_keeping(stored.project, True))
    return _with_keeping(project, True), stored


def _with_keeping(project: Project, is_on: bool) -> Project:
    return replace(project, settings=with_values(project.settings, {"fleet.keep_rounds": is_on}))

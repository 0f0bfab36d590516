"""Picks the command, and turns its outcome into a message and an exit status."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from routeapp.cli.arguments import parse_arguments
from routeapp.cli.outputs.terminal import say
from routeapp.errors import CheckError, InputError, ServiceError, StoppedError
from routeapp.words import (
    tr,
)

DONE, FAULT, BAD_INPUT, SERVICE_FAILED, INTERRUPTED = 0, 1, 2, 3, 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, or that of the process, and return the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Any street name, in any terminal.
            stream.reconfigure(errors="backslashreplace")
    try:
        arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
        if arguments.offline:
            os.environ["ROUTEAPP_OFFLINE"] = "1"
        return _run(arguments)
    except (InputError, ServiceError, CheckError) as error:
        _report(str(error))
        _offer_to_plan_the_rest(error)
        statuses = {InputError: BAD_INPUT, ServiceError: SERVICE_FAILED, CheckError: FAULT}
        return next(status for kind, status in statuses.items() if isinstance(error, kind))
    except MemoryError:
        _report(tr("There is not enough memory for this input. Use a smaller area."))
        return BAD_INPUT
    except (StoppedError, KeyboardInterrupt):
        _report(tr("Stopped before there was a result."))
        return INTERRUPTED
    except BrokenPipeError:  # Whoever reads our output has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE


def _report(problem: str) -> None:
    say(f"routeapp: {problem}")


def _offer_to_plan_the_rest(error: Exception) -> None:
    from routeapp.project.notices import RefusalError  # Slow to import.

    if isinstance(error, RefusalError) and error.can_plan_the_rest:
        say(tr("Add --plan-the-rest to plan all that can be done, and list what cannot."))


def _run(arguments: Namespace) -> int:
    # Each command imports only what it needs, so that the window and --help come up at once.
    if arguments.command == "solve":
        from routeapp.cli.solve_command import run_solve

        return INTERRUPTED if run_solve(arguments) else DONE
    if arguments.command == "plan":
        from routeapp.cli.plan_command import run_plan

        return INTERRUPTED if run_plan(arguments) else DONE
    if arguments.command == "review":
        from routeapp.cli.review_command import run_review

        run_review(arguments)
        return DONE
    return _open_window(arguments.file)


def _open_window(file: Path | None) -> int:
    from routeapp.gui.app.launch import run_window, why_no_window

    if obstacle := why_no_window():
        if file:
            instead = tr("Planning {file} without the window.", file=file)
        else:
            instead = tr("Planning the sample without the window.")
        say(f"{obstacle}\n{instead}\n")
        return _run(parse_arguments(["plan", *([str(file.absolute())] if file else [])]))
    return run_window(file)

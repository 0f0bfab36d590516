"""Puts argparse's own headings and errors into the current language."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from routeapp.words import tr


@contextmanager
def argparse_translated() -> Iterator[None]:
    """Stand in for argparse's `gettext`, which knows only the system's language and catalogues."""
    namespace, translations = vars(argparse), _translations()
    system_gettext = namespace["_"]
    namespace["_"] = lambda template: translations.get(template, template)
    try:
        yield
    finally:
        namespace["_"] = system_gettext


def _translations() -> dict[str, str]:
    """Return those of argparse's templates that a user can meet. It fills in the `%` itself."""
    return {
        "usage: ": tr("usage:") + " ",
        "positional arguments": tr("positional arguments"),
        "options": tr("options"),
        "show this help message and exit": tr("show this help message and exit"),
        "argument %(argument_name)s: %(message)s": tr(
            "argument {option}: {problem}", option="%(argument_name)s", problem="%(message)s"
        ),
        "expected one argument": tr("expected one argument"),
        "ignored explicit argument %r": tr("ignored explicit argument {value}", value="%r"),
        "invalid %(type)s value: %(value)r": tr(
            "invalid {type} value: {value}", type="%(type)s", value="%(value)r"
        ),
        "invalid choice: %(value)r (choose from %(choices)s)": tr(
            "invalid choice: {value} (choose from {choices})",
            value="%(value)r",
            choices="%(choices)s",
        ),
        "the following arguments are required: %s": tr(
            "the following arguments are required: {options}", options="%s"
        ),
        "unrecognized arguments: %s": tr("unrecognized arguments: {words}", words="%s"),
    }

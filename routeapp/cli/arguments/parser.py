"""A command's parser and the sections of its help, with one call for each kind of option."""

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from typing import Any, NoReturn

from routeapp.errors import InputError
from routeapp.words import tr


class HelpSection:
    """The options under one heading of `--help`. `details` go to argparse as they are."""

    def __init__(self, container: Any) -> None:
        self._container = container

    def add(self, flag: str, metavar: str | None, help: str, **details: Any) -> None:
        """Add an option that takes one value, and is None if it is not given."""
        if metavar:
            details["metavar"] = metavar
        # argparse would take a per cent sign in a translation for a placeholder.
        self._container.add_argument(flag, help=help.replace("%", "%%"), **details)

    def add_repeatable(self, flag: str, metavar: str | None, help: str, **details: Any) -> None:
        """Add an option that gives the list of its values, which may be empty."""
        self.add(flag, metavar, help, action="append", default=[], **details)

    def add_flag(self, flag: str, help: str) -> None:
        """Add an option that takes no value, and is False if it is not given."""
        self.add(flag, None, help, action="store_true")


class CommandParser(ArgumentParser):
    """It raises `InputError` where argparse would end the process."""

    def __init__(self, command: str, description: str) -> None:
        super().__init__(
            f"routeapp {command}".strip(),
            description=description,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        self.set_defaults(command=command)
        self.general = HelpSection(self)
        """For positional arguments, and options under no heading of their own."""
        self.general.add_flag("--offline", tr("use no network at all"))

    def section(self, title: str) -> HelpSection:
        return HelpSection(self.add_argument_group(title))

    def has_option(self, flag: str) -> bool:
        return flag in self._option_string_actions

    def error(self, message: str) -> NoReturn:
        raise InputError(
            tr("{problem}. See `{command} --help`.", problem=message, command=self.prog)
        )

"""Builds the options of the settings from their descriptions, and reads their values back."""

from argparse import BooleanOptionalAction, Namespace
from operator import attrgetter
from typing import Any

from routeapp.cli.arguments.parser import CommandParser, HelpSection
from routeapp.project.settings.description import (
    ChoiceSetting,
    ExclusionSetting,
    NumberSetting,
    Option,
    Setting,
    SwitchSetting,
)
from routeapp.project.settings.general import NEW_SETTINGS, SETTINGS
from routeapp.words import format_number, tr


def add_settings(section: HelpSection, *paths: str, default: str = "") -> None:
    """Add the options of the settings at these paths. `default` replaces the one in their help."""
    for path in paths:
        setting = SETTINGS[path]
        option = setting.option
        assert option, path
        text = tr(option.help, **option.placeholders)
        if shown := default or _default_in_words(path, option):
            text = tr("{help} (default {default})", help=text, default=shown)
        add = section.add_repeatable if option.may_repeat else section.add
        add(option.flag, option.metavar, text, **({} if option.has_own_syntax else _kind(setting)))


def add_remaining_settings(parser: CommandParser) -> None:
    """Add the options that no section has placed, so that a description alone gives one."""
    section = parser.section(tr("other settings"))
    for path, setting in SETTINGS.items():
        if setting.option and not parser.has_option(setting.option.flag):
            add_settings(section, path)


def given_settings(arguments: Namespace) -> dict[str, Any]:
    """Return the values that were given, by path, but for options with a syntax of their own."""
    given = {}
    for path, setting in SETTINGS.items():
        if setting.option and not setting.option.has_own_syntax:
            destination = setting.option.flag.removeprefix("--").replace("-", "_")
            if (value := getattr(arguments, destination, None)) is not None:
                given[path] = value
    return given


def _kind(setting: Setting) -> dict[str, Any]:
    """Return what tells argparse which kind of value to take."""
    match setting:
        case NumberSetting():
            return {"type": int if setting.is_whole else float}
        case SwitchSetting():
            return {"action": BooleanOptionalAction}
        case ChoiceSetting():
            return {"choices": tuple(setting.choices)}
        case ExclusionSetting():
            return {"type": _names}
    return {}


def _names(text: str) -> tuple[str, ...]:
    """Read names that are parted by commas or spaces. 'none' names nothing."""
    return tuple(name for name in text.lower().replace(",", " ").split() if name != "none")


def _default_in_words(path: str, option: Option) -> str:
    """Return what a new project has, or nothing where that is None or a switch."""
    if option.default_help:
        return tr(option.default_help, **option.placeholders)
    default = attrgetter(path)(NEW_SETTINGS)
    match SETTINGS[path]:
        case NumberSetting() if default is not None:
            return format_number(default, "g")
        case ChoiceSetting():
            return str(default)
        case ExclusionSetting():
            return ",".join(default)
    return ""

"""The option of each setting takes what its check takes, and reaches its own field."""

import re
from operator import attrgetter

import pytest

from routeapp.cli.arguments import parse_arguments
from routeapp.cli.inputs.project import settings_from
from routeapp.cli.inputs.week import read_week_options
from routeapp.errors import InputError
from routeapp.project.settings.description import (
    ChoiceSetting,
    NumberSetting,
    Option,
    SwitchSetting,
    numbers_of,
)
from routeapp.project.settings.general import SETTINGS, Settings
from routeapp.project.settings.truck import Truck
from routeapp.words.language import PSEUDO, speaking
from tests.project.test_setting_descriptions import just_outside


def with_options(kind):
    return [
        path for path, setting in SETTINGS.items() if isinstance(setting, kind) and setting.option
    ]


def value_after(path, *words):
    arguments = parse_arguments(["plan", *words])
    return attrgetter(path)(
        settings_from(arguments, Settings(), read_week_options(arguments).fleet)
    )


@pytest.mark.parametrize(
    ("path", "prefix"),
    [
        *((path, f"{SETTINGS[path].option.flag}=") for path in with_options(NumberSetting)),
        *((f"truck.{name}", f"--truck={name}=") for name in numbers_of(Truck)),
    ],
)
def test_a_number_is_taken_up_to_its_bounds_and_no_further(path, prefix):
    for bound in SETTINGS[path].bounds:
        assert value_after(path, f"{prefix}{bound}") == bound
    for wrong in just_outside(SETTINGS[path]):
        with pytest.raises(InputError):
            value_after(path, f"{prefix}{wrong}")


@pytest.mark.parametrize("path", with_options(ChoiceSetting))
def test_every_choice_is_taken_and_no_other(path):
    flag = SETTINGS[path].option.flag
    for choice in SETTINGS[path].choices:
        assert value_after(path, flag, choice) == choice
    with pytest.raises(InputError, match="invalid choice"):
        value_after(path, flag, "other")


@pytest.mark.parametrize("path", with_options(SwitchSetting))
def test_a_switch_goes_on_and_off_and_else_stays(path):
    flag = SETTINGS[path].option.flag
    assert value_after(path, flag) is True
    assert value_after(path, flag.replace("--", "--no-")) is False
    assert value_after(path) is SETTINGS[path].default


def help_of(command, capsys):
    with pytest.raises(SystemExit):
        parse_arguments([*command.split(), "--help"])
    return capsys.readouterr().out


def test_a_description_alone_gives_an_option(monkeypatch, capsys):
    option = Option("--power", "KW", help="at 100% of the throttle")
    power = NumberSetting(default=160, bounds=(1, 1000), caption="Power", option=option)
    monkeypatch.setitem(SETTINGS, "truck.power_kw", power)
    assert value_after("truck.power_kw", "--power", "200") == 200
    assert "at 100% of the throttle (default 160)" in help_of("plan", capsys)


def unmarked(text):
    """Return what is left without the pseudo-language's sentences."""
    while (shorter := re.sub("‹[^‹›]*›", "", text)) != text:
        text = shorter
    return text


@pytest.mark.parametrize("command", ["", "plan", "review", "solve"])
def test_all_help_is_translated_but_no_option(command, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "5000")
    english = help_of(command, capsys)
    with speaking(PSEUDO):
        translated = help_of(command, capsys)
    assert re.findall("--[a-z-]+", translated) == re.findall("--[a-z-]+", english)
    assert "--json" not in english or "best 4.000.000" in translated
    for line in unmarked(translated).splitlines():
        assert re.fullmatch(r":?|routeapp .*|[\w.]+(\|PROJECT)?|-\S+( \S+)?", line.strip()), line


@pytest.mark.parametrize(
    "line",
    ["plan --wings", "plan --seed", "plan --seed x", "plan --turns x", "plan --json=1", "solve"],
)
def test_argparse_s_own_errors_are_translated(line):
    with speaking(PSEUDO), pytest.raises(InputError) as refusal:
        parse_arguments(line.split())
    assert not re.search("argument|invalid|expected", str(refusal.value))

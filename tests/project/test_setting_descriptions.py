"""Every setting is described, in agreement with its type, and is checked as described."""

import dataclasses
import math
import subprocess
import sys
from typing import get_args, get_type_hints

import pytest

from routeapp.errors import InputError
from routeapp.project.settings.description import (
    ChoiceSetting,
    NumberSetting,
    SwitchSetting,
    numbers_of,
    settings_of,
    with_values,
)
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.general import SETTINGS, RoadClass, Settings
from routeapp.project.settings.point_defaults import PointDefaults
from routeapp.project.settings.truck import Truck
from routeapp.project.settings.truck_type import TruckType

USUAL = (Settings(), Truck(), Fleet(), TruckType("Big"), Fraction("glass"), PointDefaults())
CLASSES = [type(values) for values in USUAL]
NUMBERS = [
    pytest.param(values, name, setting, id=f"{type(values).__name__}.{name}")
    for values in USUAL
    for name, setting in numbers_of(type(values)).items()
]


def just_outside(setting):
    """Return the nearest values below and above a number's bounds."""
    low, high = setting.bounds
    if setting.is_whole:
        return low - 1, high + 1
    return math.nextafter(low, -math.inf), math.nextafter(high, math.inf)


@pytest.mark.parametrize("owner", CLASSES)
def test_every_field_is_described_or_is_a_class_of_settings_itself(owner):
    for field in dataclasses.fields(owner):
        assert field.name in settings_of(owner) or field.type in CLASSES, field.name


@pytest.mark.parametrize("owner", CLASSES)
def test_each_description_agrees_with_its_field_s_type(owner):
    hints = get_type_hints(owner)
    for name, setting in settings_of(owner).items():
        types = set(get_args(hints[name])) or {hints[name]}
        assert setting.is_optional == (type(None) in types), name
        assert isinstance(setting, SwitchSetting) == (bool in types), name
        assert isinstance(setting, NumberSetting) == bool(types & {int, float}), name
        if isinstance(setting, NumberSetting):
            assert setting.is_whole == (int in types), name
        if isinstance(setting, ChoiceSetting):
            assert tuple(setting.choices) == get_args(hints[name]), name


def test_every_road_class_can_be_skipped_and_no_other():
    classes = get_args(RoadClass)
    assert tuple(SETTINGS["skipped_classes"].choices) == classes
    assert Settings(skipped_classes=classes[::-1]).skipped_classes == classes
    with pytest.raises(InputError, match="The road class is 'motorway'; use one of trunk, "):
        Settings(skipped_classes=("trunk", "motorway"))


@pytest.mark.parametrize(("values", "name", "setting"), NUMBERS)
def test_a_number_is_taken_up_to_its_bounds_and_no_further(values, name, setting):
    for bound in setting.bounds:
        assert getattr(with_values(values, {name: bound}), name) == bound
    fractions = [setting.bounds[0] + 0.5] if setting.is_whole else []
    for wrong in (*just_outside(setting), math.nan, math.inf, *fractions):
        with pytest.raises(InputError) as refusal:
            with_values(values, {name: wrong})
        assert str(refusal.value).startswith(setting.subject_in_words(getattr(values, "name", "")))


@pytest.mark.parametrize(
    ("make", "sentence"),
    [
        (lambda: Truck(height_m=9), "The truck's height (m) is 9; use a number from 0.5 to 6."),
        (lambda: Settings(seed=1.5), "The seed is 1.5; use a whole number."),
        (lambda: Settings(turns="any"), "The turn rule is 'any'; use one of legal, free."),
        (
            lambda: TruckType("{Big}", capacity_kg=0),
            "For '{Big}', the capacity (kg) is 0; use a number from 0.001 to 10,000,000.",
        ),
    ],
)
def test_a_refusal_names_the_setting_and_what_would_do(make, sentence):
    with pytest.raises(InputError) as refusal:
        make()
    assert str(refusal.value) == sentence


def test_values_that_depend_on_each_other_are_set_together():
    early = Settings(fleet=Fleet(start="06:00", break_min=30, break_window="09:00-10:00"))
    values = {"fleet.start": "14:00", "fleet.break_window": "17:00-18:00", "seed": 3}
    late = with_values(early, values)
    assert (late.fleet.start, late.fleet.break_window, late.seed) == tuple(values.values())


def test_the_descriptions_need_neither_the_window_nor_the_command_line():
    program = (
        "import sys, routeapp.project.settings.general, routeapp.project.settings.point_defaults;"
        "print(*{'PySide6', 'argparse', 'numba', 'osmnx'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == []

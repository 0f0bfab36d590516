"""The input of each setting, built from its description, and the rules that span several."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from routeapp.gui.settings.calendar_commands import set_break_window, set_starts, set_work_days
from routeapp.gui.state.command import Command
from routeapp.gui.week.descriptions import times_a_week, weekdays_in_words
from routeapp.gui.widgets.editors import (
    Choice,
    Editor,
    Number,
    OptionalNumber,
    SlidingNumber,
    Switch,
    SwitchGrid,
    Text,
)
from routeapp.project.settings.description import (
    ChoiceSetting,
    ExclusionSetting,
    NumberSetting,
    Setting,
    SwitchSetting,
)
from routeapp.project.settings.fraction import PER_WEEK_BOUNDS
from routeapp.project.settings.general import Settings
from routeapp.words import tr, translatable
from routeapp.words.language import ENGLISH, speaking


def editor_for(setting: Setting) -> Editor:
    """Build the input that takes just the values that a setting's description allows."""
    match setting:
        case NumberSetting() if setting.is_optional:
            suggested = setting.bounds[0] if setting.suggested is None else setting.suggested
            return OptionalNumber(number_box(setting), suggested)
        case NumberSetting() if setting.slider_high is not None:
            return SlidingNumber(number_box(setting), setting.slider_high)
        case NumberSetting():
            return number_box(setting)
        case ChoiceSetting() | SwitchSetting() if setting.choices:
            return Choice(_translated(setting.choices))
        case SwitchSetting():
            return Switch()
        case ExclusionSetting():
            return SwitchGrid(_translated(setting.choices))
    raise TypeError(f"{setting} needs an editor in FIELD_RULES")


def number_box(setting: NumberSetting) -> Number:
    low, high = setting.bounds
    return Number(low, high, step=setting.step, unit=tr(setting.unit), whole=setting.is_whole)


def _translated(captions: Mapping[Any, str]) -> dict[Any, str]:
    return {value: tr(caption) for value, caption in captions.items()}


class FieldRules(NamedTuple):
    """What a form does with a setting beyond its description. Most settings need none of it."""

    is_enabled: Callable[[Settings], bool] = lambda _: True
    is_shown: Callable[[Settings], bool] = lambda _: True
    editor: Callable[[], Editor] | None = None
    """Builds an input in place of that of `editor_for`."""
    read: Callable[[Settings], Any] | None = None
    """Gives the value to show, if not the one at the setting's own path."""
    command: Callable[[Any], Command] | None = None
    """For an entry that is not stored as it is. It may raise `InputError`."""


def _has_legal_turns(settings: Settings) -> bool:
    return settings.turns == "legal"


def _has_several_rounds(settings: Settings) -> bool:
    """Tell whether the work can be shared among several trucks, days or shifts."""
    fleet = settings.fleet
    has_several = fleet.days > 1 or len(fleet.shift_starts) > 1
    return fleet.shift_h is not None or has_several or bool(fleet.types)


def _text_box(if_blank: str) -> Text:
    return Text(tr(if_blank), blank=None)


def _per_week_choice() -> Choice:
    """Build the list of how often. Once a week is stored as None, so 1 is not on offer."""
    once, daily = PER_WEEK_BOUNDS
    more_often = {times: times_a_week(times) for times in range(once + 1, daily + 1)}
    return Choice({None: times_a_week(once), **more_often})


def _days_text(settings: Settings) -> str:
    """Return the working days in English, since the text is parsed again when it is edited."""
    fleet = settings.fleet
    with speaking(ENGLISH):
        return str(weekdays_in_words(fleet.weekdays, fleet)) if fleet.weekdays != (1,) else ""


def _starts_text(settings: Settings) -> str | None:
    return ", ".join(settings.fleet.shift_starts) or settings.fleet.start


FIELD_RULES = {
    "climb_weight": FieldRules(is_enabled=lambda settings: settings.objective == "slope"),
    "forbid_u_turns": FieldRules(is_enabled=_has_legal_turns),
    "max_reverse_m": FieldRules(is_enabled=_has_legal_turns),
    "u_turn_penalty_m": FieldRules(is_enabled=_has_legal_turns),
    "cross_traffic_penalty_m": FieldRules(is_enabled=_has_legal_turns),
    "time_limit_s": FieldRules(is_enabled=lambda settings: not settings.time_limit_grows),
    "fleet.trucks": FieldRules(is_shown=lambda settings: not settings.fleet.types),
    "fleet.compactness": FieldRules(is_shown=_has_several_rounds),
    # Planning afresh is an action. The switch shows only to turn it on again in a stored project.
    "fleet.keep_rounds": FieldRules(is_shown=lambda settings: not settings.fleet.keep_rounds),
    "fleet.plan_the_rest": FieldRules(is_shown=lambda settings: settings.fleet.plan_the_rest),
    "fleet.days": FieldRules(
        editor=partial(_text_box, translatable("One; or such as 5, or Su-Th")),
        read=_days_text,
        command=set_work_days,
    ),
    "fleet.per_week": FieldRules(
        is_shown=lambda settings: settings.fleet.days > 1 or settings.fleet.per_week is not None,
        editor=_per_week_choice,
        read=lambda settings: None if settings.fleet.per_week == 1 else settings.fleet.per_week,
    ),
    "fleet.start": FieldRules(
        editor=partial(_text_box, translatable("Such as 07:00; for shifts, 06:00, 14:00")),
        read=_starts_text,
        command=set_starts,
    ),
    "fleet.break_window": FieldRules(
        is_shown=lambda settings: bool(settings.fleet.break_min or settings.fleet.break_window),
        editor=partial(_text_box, translatable("3 to 5 h after the start")),
        command=set_break_window,
    ),
}
"""By the setting's path."""

"""How often something is collected: reading it from text such as 'daily' or 'every 4 weeks'."""

import re
from functools import cache
from typing import NamedTuple

from routeapp.errors import BadValueError
from routeapp.intake.plain_text import without_accents
from routeapp.project.calendar.weekdays import CYCLES, WEEK_DAYS
from routeapp.words import Message

DAILY = WEEK_DAYS
"""As a number of collections a week, it means each working day, however many those are."""


class Frequency(NamedTuple):
    """How often something is collected."""

    times: int = 1
    """The number of collections in a week that has any."""
    every_weeks: int | None = None
    """None for a bare number, such as '2', which leaves the weeks to the fraction."""
    is_by_the_month: bool = False
    """It was given by the month, which is planned as four weeks."""
    is_daily: bool = False
    """It was given as 'daily', and not as 7: the working days say how often that is."""


_SPELLINGS = {
    Frequency(DAILY, 1, is_daily=True): (
        "daily|every day|each day|every working day|each working day|taglich|werktaglich|diario|"
        "diaria|diariamente|quotidien|quotidienne|giornaliero|giornaliera|dagelijks"
    ),
    Frequency(1, 1): (
        "weekly|every week|each week|wochentlich|semanal|hebdomadaire|settimanale|wekelijks"
    ),
    Frequency(1, 2): (
        "fortnightly|every fortnight|biweekly|bi weekly|every other week|every second week|"
        "alternate weeks|zweiwochentlich|vierzehntagig|vierzehntaglich|quincenal|quinzenal|"
        "quindicinale|tweewekelijks|om de week"
    ),
    Frequency(1, 4): "four weekly|every fourth week|vierwochentlich|vierwekelijks",
    Frequency(1, 4, is_by_the_month=True): (
        "monthly|every month|each month|monatlich|mensual|mensal|mensuel|mensuelle|mensile|"
        "maandelijks"
    ),
}
"""What is read in users' files, whatever the language of the app."""
_FREQUENCY_OF = {
    words: frequency for frequency, text in _SPELLINGS.items() for words in text.split("|")
}
_NUMBERS = {"once": "1", "twice": "2", "one": "1", "two": "2", "three": "3", "four": "4"}
_TIMES = re.compile(
    r"(\d+(?:\.\d+)?) ?(?:x|×|times?|days?|mal|veces|vez|vezes|fois|keer)? ?"
    r"(?:(?:per|a|/|pro|im|por|par|al)? ?"
    r"(?:(week|weekly|wk|woche|semana|semaine)|(month|monthly|monat|mes|mois|maand)))?"
)
_INTERVAL = re.compile(
    r"(?:(?:1 )?(?:every|alle|cada|toutes les|tous les|ogni|elke|om de) )(\d+) ?"
    r"(?:(weeks?|wochen|semanas|semaines|settimane|weken)|days|tage|dias|jours|giorni|dagen)"
    r"|(\d+) ?(?:(weeks|wochentlich|wochig)|taglich|tagig|tagl\.?|days)"
)


@cache
def parse_frequency(text: str) -> Frequency:
    """Read such as '2', 'twice a week', 'daily', '0.5' or 'monthly', or raise `BadValueError`."""
    words = re.sub(r"(?<=\w)-", " ", without_accents(text)).replace(",", ".").split()
    plain = " ".join(_NUMBERS.get(word, word) for word in words)
    if frequency := _FREQUENCY_OF.get(" ".join(words)) or _by_times(plain) or _by_interval(plain):
        return frequency
    raise BadValueError(Message("text-is-no-frequency", text=text, most=WEEK_DAYS))


def parse_times_a_week(text: str) -> int:
    """Read such as '2', '3x', 'twice a week' or 'daily', or raise `BadValueError`."""
    frequency = parse_frequency(text)
    if (frequency.every_weeks or 1) > 1:
        raise BadValueError(Message("text-is-no-times-a-week", text=text, most=WEEK_DAYS))
    return frequency.times


def _by_times(plain: str) -> Frequency | None:
    """Read a number of collections, such as '2 times a week' or '0.5'."""
    if not (found := _TIMES.fullmatch(plain)):
        return None
    by_the_week, by_the_month = bool(found[2]), bool(found[3])
    a_week = float(found[1]) / (4 if by_the_month else 1)
    if a_week.is_integer() and 1 <= a_week <= WEEK_DAYS:
        return Frequency(int(a_week), 1 if by_the_week or by_the_month else None, by_the_month)
    return Frequency(1, round(1 / a_week), by_the_month) if a_week in (0.5, 0.25) else None


def _by_interval(plain: str) -> Frequency | None:
    """Read the time between collections, such as 'every 2 weeks' or '14 days'."""
    if not (found := _INTERVAL.fullmatch(plain)):
        return None
    weeks = float(found[1] or found[3]) / (1 if found[2] or found[4] else WEEK_DAYS)
    return Frequency(1, int(weeks)) if weeks in CYCLES else None

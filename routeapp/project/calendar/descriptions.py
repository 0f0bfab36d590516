"""Days and hours in the reader's language, as values that other messages can hold.

Nothing reads these back. For text that is stored or parsed again, see `weekdays.days_as_data`.
"""

from collections import Counter

from routeapp.errors import BadValueError
from routeapp.project.calendar.hours import DAY_S, Hours, Period
from routeapp.project.calendar.weekdays import WEEK_DAYS, Days, WeekName, days_as_data, parse_days
from routeapp.words import Listing, Message, Quantity, listing

_MOST_PERIODS_SHOWN = 3


def day_in_words(day: int, week: WeekName = "") -> Message:
    """Name a day, such as 'Tuesday' or 'Tuesday, week B'."""
    weekday = Quantity(day, "weekday")
    if week:
        return Message("weekday-in-week", day=weekday, week=week)
    return Message("weekday", day=weekday)


def days_in_words(days: Days) -> Listing:
    """List days and their week, such as 'Monday, Thursday' or 'week B'."""
    weekdays = [Quantity(day, "weekday") for day in sorted(days.weekdays)]
    week = [Message("week-of-cycle", week=days.week)] if days.week else []
    return Listing((*weekdays, *week))


def stored_days_in_words(text: str) -> str:
    """Word the stored day of a street or a point, if the app wrote it. A user's own text stays."""
    try:
        days = parse_days(text)
    except BadValueError:
        return text
    return str(days_in_words(days)) if text == days_as_data(days) else text


def period_in_words(period: Period) -> Message:
    """Give a period's times of day, such as '07:00–16:00'."""
    start, end = Quantity(period.from_s, "time"), Quantity(period.to_s, "time")
    return Message("period-of-day", start=start, end=end)


def hours_in_words(hours: Hours) -> Listing | Message:
    """List the first few periods, each with its weekday unless six days or all have its times."""
    if not hours.periods:
        return Message("hours-never")
    times_of_day = Counter(Period(from_s % DAY_S, to_s % DAY_S) for from_s, to_s in hours.periods)
    if min(times_of_day.values()) >= WEEK_DAYS - 1:
        periods = [period_in_words(period) for period in times_of_day]
    else:
        periods = [_period_with_its_day(period) for period in hours.periods]
    return listing(periods[:_MOST_PERIODS_SHOWN], len(periods))


def _period_with_its_day(period: Period) -> Message:
    day = Quantity(period.from_s // DAY_S + 1, "short-weekday")
    return Message("period-on-weekday", day=day, period=period_in_words(period))

"""Options of the form NAME=N."""

from collections.abc import Collection, Iterable

from routeapp.errors import InputError


def numbers_by_name(option: str, texts: Iterable[str], names: Collection[str]) -> dict[str, float]:
    numbers = {}
    for text in texts:
        name, _, value = text.partition("=")
        if name not in names:
            raise InputError(f"{option} {text}: name one of {', '.join(names)}.")
        try:
            numbers[name] = float(value)
        except ValueError:
            raise InputError(f"{option} {text}: write {name}= and then a number.") from None
    return numbers

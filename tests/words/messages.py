"""Looks inside messages, so that a test can assert on facts and not on words."""

from contextlib import contextmanager

import pytest

from routeapp.project.notices import RefusalError
from routeapp.words import Listing, Message


def messages_in(argument):
    """Yield a message and all those that stand inside it, in the order of their arguments."""
    if isinstance(argument, Message):
        yield argument
        for inner in argument.arguments.values():
            yield from messages_in(inner)
    elif isinstance(argument, Listing):
        for item in argument.items:
            yield from messages_in(item)


def codes_in(message):
    return [inner.code for inner in messages_in(message)]


def arguments_of(message, code):
    """Return the arguments of the first message with this code, at any depth."""
    return next(inner.arguments for inner in messages_in(message) if inner.code == code)


def notice_codes(route):
    return [notice.code for notice in route.notices]


def notice_arguments(route, code):
    return next(notice.message.arguments for notice in route.notices if notice.code == code)


@contextmanager
def refused(code, **arguments):
    """Expect a refusal that holds a message with this code and, among others, these arguments."""
    with pytest.raises(RefusalError) as refusal:
        yield refusal
    assert code in codes_in(refusal.value.notice.message), refusal.value
    assert arguments.items() <= arguments_of(refusal.value.notice.message, code).items()

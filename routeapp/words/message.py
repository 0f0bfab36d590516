"""A fact that is told to someone: a code and its arguments, which any language can word."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal, Self, TypeAlias

from babel.lists import format_list

from routeapp.words.language import current_language
from routeapp.words.quantities import Quantity, sentence
from routeapp.words.sentences import SENTENCES
from routeapp.words.translation import Plural, filled, tr, tr_plural

Argument: TypeAlias = "str | float | Quantity | Listing"
"""A `Message` is a `str`, so one may stand inside another."""
Joining: TypeAlias = Literal["commas", "and", "or", "semicolons", "sentences"]
_SEPARATORS = {"commas": ", ", "semicolons": "; ", "sentences": " "}


class Message(str):
    """A code of `SENTENCES`, and the values for that sentence's placeholders.

    Logic reads `code` and `arguments`, and never the words. A message is also a `str`, its words
    in the language of the moment when it was made, because the Python API promises plain text for
    reasons, causes and stages. `in_words`, `str` and `format` word it in the language of now.
    """

    code: str
    arguments: Mapping[str, Argument]

    def __new__(cls, code: str, /, **arguments: Argument) -> Self:
        message = super().__new__(cls, _worded(code, arguments))
        message.code, message.arguments = code, arguments
        return message

    def __str__(self) -> str:
        return _worded(self.code, self.arguments)

    def __format__(self, spec: str) -> str:
        """Word it. In a template, `{name:capital}` gives it a capital first letter."""
        return sentence(str(self)) if spec == "capital" else format(str(self), spec)

    def __reduce__(self) -> tuple[object, ...]:
        return partial(Message, self.code, **self.arguments), ()


@dataclass(frozen=True, slots=True)
class Listing:
    """Several values that stand for one placeholder, joined as the language joins them."""

    items: tuple[Argument, ...]
    joining: Joining = "commas"
    more: int = 0
    """How many others there are, which are only counted."""

    def __str__(self) -> str:
        words = [str(item) for item in self.items]
        if self.joining in _SEPARATORS:
            joined = _SEPARATORS[self.joining].join(words)
        else:
            style: Literal["standard", "or"] = "or" if self.joining == "or" else "standard"
            joined = format_list(words, style, current_language().locale)
        if not self.more:
            return joined
        return tr_plural(
            "{items} and {count:,} more",
            "{items} and {count:,} more",
            count=self.more,
            items=joined,
        )


def listing(firsts: Iterable[Argument], count: int) -> Listing:
    """List the first few of `count` things, as in 'a, b, c and 4 more'."""
    items = tuple(firsts)
    return Listing(items, more=max(count - len(items), 0))


def paragraph(sentences: Iterable[str]) -> Message:
    """Make one message of several whole sentences."""
    return Message("paragraph", sentences=Listing(tuple(sentences), "sentences"))


def in_words(text: str) -> str:
    """Word a `Message` in the current language. Other text, such as a stored sentence, stays."""
    return str(text)


def code_of(text: str) -> str | None:
    """Return the code of a `Message`, or None for a sentence that an earlier release stored."""
    return text.code if isinstance(text, Message) else None


def fact_of(argument: Argument) -> Hashable:
    """Return a message's code and values, to compare or group by. Plain text stays as it is."""
    if isinstance(argument, Message):
        values = sorted(argument.arguments.items())
        return argument.code, *((name, fact_of(value)) for name, value in values)
    if isinstance(argument, Listing):
        return tuple(map(fact_of, argument.items)), argument.more
    return argument


def _worded(code: str, arguments: Mapping[str, Argument]) -> str:
    template = SENTENCES[code]
    if isinstance(template, Plural):
        return tr_plural(*template, **arguments)  # type: ignore[arg-type]
    return filled(tr(template), arguments)

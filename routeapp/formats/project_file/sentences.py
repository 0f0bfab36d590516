"""A sentence as it is stored: a message's code and arguments, with its words to fall back on.

Versions 1 and 2 stored the words alone. Those show as they are, and so do the words of a message
whose code or arguments this release does not know.
"""

from numbers import Integral, Real
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from routeapp.words import Listing, Message, Quantity
from routeapp.words.message import Argument


def _stored_sentence(sentence: str) -> Any:
    if not isinstance(sentence, Message):
        return sentence
    return {"text": str(sentence), **_stored_argument(sentence)}


def _stored_argument(argument: object) -> Any:
    match argument:
        case Message():
            arguments = {
                name: _stored_argument(value) for name, value in argument.arguments.items()
            }
            return {"code": argument.code, "arguments": arguments}
        case Quantity():
            return {"value": _stored_argument(argument.value), "unit": argument.unit}
        case Listing():
            items = [_stored_argument(item) for item in argument.items]
            return {"items": items, "joining": argument.joining, "more": int(argument.more)}
        case Integral():
            return int(argument)
        case Real():
            return float(argument)
    return str(argument)


def _sentence_of(stored: object) -> str:
    match stored:
        case str():
            return stored
        case {"text": str(text), "code": str(), "arguments": dict()}:
            try:
                message = _argument_of(stored)
            except (LookupError, TypeError, ValueError, ArithmeticError):
                return text
            return message if isinstance(message, Message) else text
    raise ValueError("it is neither text nor a message")


def _argument_of(stored: object) -> Argument:
    match stored:
        case {"code": str(code), "arguments": dict(arguments)}:
            return Message(code, **{name: _argument_of(value) for name, value in arguments.items()})
        case {"value": int(value) | float(value), "unit": unit}:
            return Quantity(value, unit)
        case {"items": list(items), "joining": joining, "more": int(more)}:
            return Listing(tuple(map(_argument_of, items)), joining, more)
        case str() | int() | float():
            return stored
    raise ValueError("it is no argument of a message")


Sentence = Annotated[
    str,
    PlainValidator(_sentence_of),
    PlainSerializer(_stored_sentence, when_used="json"),
]

"""A sentence as data for JSON: a message's code and arguments, with its words to fall back on.

A sentence that is plain text stays so, as versions 1 and 2 of the project file have them all. A
message whose code or arguments this release does not know comes back as its stored words.
"""

from numbers import Integral, Real
from typing import Any

from routeapp.words.message import Argument, Listing, Message
from routeapp.words.quantities import Quantity


def to_data(sentence: str) -> Any:
    """Turn a message into a dictionary. Plain text is returned as it is."""
    if not isinstance(sentence, Message):
        return sentence
    return {"text": str(sentence), **_encoded(sentence)}


def from_data(data: object) -> str:
    """Read what `to_data` gave, or raise ValueError."""
    match data:
        case str():
            return data
        case {"text": str(text), "code": str(code), "arguments": dict(arguments)}:
            try:
                return _message(code, arguments)
            except (LookupError, TypeError, ValueError, ArithmeticError):
                return text
    raise ValueError("it is neither text nor a message")


def _encoded(argument: object) -> Any:
    match argument:
        case Message():
            arguments = {name: _encoded(value) for name, value in argument.arguments.items()}
            return {"code": argument.code, "arguments": arguments}
        case Quantity():
            value = _encoded(argument.value)
            return {"value": value, "unit": argument.unit, "is_change": argument.is_change}
        case Listing():
            items = [_encoded(item) for item in argument.items]
            return {"items": items, "joining": argument.joining, "more": int(argument.more)}
        case Integral():
            return int(argument)
        case Real():
            return float(argument)
    return str(argument)


def _message(code: str, arguments: dict[str, object]) -> Message:
    return Message(code, **{name: _decoded(value) for name, value in arguments.items()})


def _decoded(data: object) -> Argument:
    match data:
        case {"code": str(code), "arguments": dict(arguments)}:
            return _message(code, arguments)
        case {"value": int(value) | float(value), "unit": unit, "is_change": bool(is_change)}:
            return Quantity(value, unit, is_change)
        case {"items": list(items), "joining": joining, "more": int(more)}:
            return Listing(tuple(map(_decoded, items)), joining, more)
        case str() | int() | float():
            return data
    raise ValueError("it is no argument of a message")

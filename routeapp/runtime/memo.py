"""Keeps slow results that every edit asks for again, for as long as their map is in use."""

from collections import deque
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])


def remembered(latest: int) -> Callable[[Function], Function]:
    """Decorate a pure function, so that it keeps its `latest` results for each first argument.

    The other arguments are given by place, and are compared by value, arrays too. A result is
    shared between callers, so none may change it. It is dropped with the first argument, to which
    it must not refer.
    """

    def decorate(function: Function) -> Function:
        by_owner: WeakKeyDictionary[object, deque[tuple[tuple[object, ...], object]]]
        by_owner = WeakKeyDictionary()

        @wraps(function)
        def recall(owner: object, *arguments: object) -> object:
            known = by_owner.setdefault(owner, deque(maxlen=latest))
            for earlier, result in known.copy():  # Another thread may add to it.
                if all(map(_equal, earlier, arguments)):
                    return result
            result = function(owner, *arguments)
            known.append((arguments, result))
            return result

        return cast(Function, recall)

    return decorate


def _equal(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second)
    return first is second or bool(first == second)

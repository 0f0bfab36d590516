"""Finds the calls that mark text in the source."""

import ast
from functools import cache
from pathlib import Path
from string import Formatter

import routeapp

PACKAGE = Path(routeapp.__file__).parent


@cache
def trees():
    return {
        str(path.relative_to(PACKAGE)): ast.parse(path.read_bytes())
        for path in sorted(PACKAGE.rglob("*.py"))
    }


def calls(*functions):
    """Yield the place and the node of each call of these functions."""
    for name, tree in trees().items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in functions:
                yield f"{name}:{node.lineno}", node


def placeholders(*templates):
    parsed = (part for template in templates for part in Formatter().parse(template))
    return {name for _text, name, _spec, _conversion in parsed if name is not None}


def literals(node):
    """Return the strings that an expression can be, or none if it is worked out."""
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) else []


def keywords(call):
    """Return the names of a call's keywords, or None if it passes a whole mapping."""
    names = {keyword.arg for keyword in call.keywords}
    return None if None in names else names

"""The kinds of driver's sheet. They are kept apart from Qt, so that options can name them."""

from typing import Literal, TypeAlias

SheetKind: TypeAlias = Literal["full", "compact"]
"""A full sheet has a map for each stretch. A compact one only lists streets and turns."""

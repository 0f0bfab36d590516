"""The kinds of driver's sheet. Apart from their painting, so that options can name them."""

from typing import Literal, TypeAlias

SheetKind: TypeAlias = Literal["full", "compact"]
"""With a map for each stretch; or only the list of streets and turns."""

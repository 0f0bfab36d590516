"""The migration from format version 2 to version 3."""

import numpy as np

from routeapp.formats.project_file.network import Arrays

_NEW_COLUMNS = ("points_week", "points_hours")


def with_new_columns(arrays: Arrays, texts: dict[str, object]) -> tuple[Arrays, dict[str, object]]:
    """Add the points' columns that version 2 lacks, empty."""
    blank = np.zeros(len(arrays.get("points_id", ())), np.int32)
    return (
        {**dict.fromkeys(_NEW_COLUMNS, blank), **arrays},
        {**{name: [""] for name in _NEW_COLUMNS}, **texts},
    )

"""The command line.

`entry.py` picks one of the `*_command.py`. `arguments/` declares its options, `inputs/` reads what
they name, and `outputs/` prints and writes its results.
"""

from routeapp.cli.entry import main

__all__ = ["main"]

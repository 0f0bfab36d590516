"""The command line."""

from routeapp.cli.entry import main

__all__ = ["main"]

"""The table of streets that goes out to a spreadsheet and comes back as edits."""

from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.street_table import write_street_table

__all__ = ["read_edits", "write_street_table"]

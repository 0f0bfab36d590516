"""Waste-collection routes on OpenStreetMap streets, with a proof of how near the optimum."""

__version__ = "0.1.0"

"""Writes a route or a review for navigators, spreadsheets, a GIS and programs."""

"""A route or a review out: for navigators, spreadsheets, a GIS and programs."""

"""Reads OpenStreetMap and heights into a `StreetNetwork`. `load.load_map` is the way in.

The readers pull in large libraries, so they are imported from their own modules when needed.
"""

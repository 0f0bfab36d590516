"""OpenStreetMap and heights in, a `StreetNetwork` out.

The readers pull in large libraries, so they are imported from their own modules when needed.
"""

"""Bins and addresses: taking a list in, editing points, and what a longer walk saves."""

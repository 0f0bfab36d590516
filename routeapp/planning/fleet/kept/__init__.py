"""Starts the search from rounds that are locked, or kept from an earlier route."""

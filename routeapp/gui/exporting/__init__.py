"""Handing the route to someone else: which files, and for which navigator."""

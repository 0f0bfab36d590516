"""Errands of several steps: ask the user, run a worker, and apply or report the result."""

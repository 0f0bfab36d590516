"""Puts a trace on the streets. Start at `matcher.TraceMatcher`."""

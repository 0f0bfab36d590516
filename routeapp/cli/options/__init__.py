"""Turns the options of a command into the project that they describe."""

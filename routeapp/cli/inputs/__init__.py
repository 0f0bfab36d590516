"""Reads the options of a command, and the files that they name, into a project and traces."""

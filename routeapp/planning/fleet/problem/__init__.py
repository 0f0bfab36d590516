"""Builds the fleet's problem from a project: its jobs, vehicles, calendar and graph."""

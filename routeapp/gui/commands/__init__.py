"""The changes that a planner can make to a project, and undo."""

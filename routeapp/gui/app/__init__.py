"""The process around the window: its start, its log and its threads."""

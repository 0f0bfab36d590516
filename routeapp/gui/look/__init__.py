"""Colours, icons and the small widgets that every panel is built from."""

"""The window. Importing this package does not import Qt; `launch` is the way in."""

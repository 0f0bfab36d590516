"""The window. Importing this package does not import Qt; `app.launch` is the way in."""

"""What is painted over the cached map in every frame, and so must be quick."""

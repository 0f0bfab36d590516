"""GPS traces in the window: taking them in, their review, and the saving."""

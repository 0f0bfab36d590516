"""What a click or a drag on the map does."""

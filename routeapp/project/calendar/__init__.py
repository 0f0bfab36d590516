"""Days, hours and frequencies, as values, as people write them, and as they are shown."""

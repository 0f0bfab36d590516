"""Days, hours and frequencies, as values and as people write them."""

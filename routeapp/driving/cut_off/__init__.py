"""Groups the streets that are out of reach by what cuts them off, and offers each group's mend."""

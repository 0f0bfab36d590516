"""The compiled search: it ruins and recreates the rounds of one cluster."""

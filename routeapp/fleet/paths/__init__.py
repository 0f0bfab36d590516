"""The cheapest paths between stops: one at a time, or as tables."""

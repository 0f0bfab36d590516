"""Makes whole plans without annealing: the first, the territories, and those from another."""

"""Simulated annealing of many long trips: compiled ruin and recreate, a cluster at a time."""

"""Ruin and recreate on the order of stops, under simulated annealing."""

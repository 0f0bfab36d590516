"""Graph tools under the solver: shortest paths, reductions, blocks and circulations."""

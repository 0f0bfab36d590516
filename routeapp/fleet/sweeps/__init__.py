"""Takes a plan apart into clusters of rounds, anneals those, and puts it together again."""

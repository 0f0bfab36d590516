"""The problem and a plan as the search holds them, and the prices that rank plans."""

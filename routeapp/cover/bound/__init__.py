"""Linear programs: lower bounds, and the tours that they lead to."""

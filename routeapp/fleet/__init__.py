"""The one search for every fleet: jobs in, the rounds of each truck, day and shift out.

It knows no geography. `problem.py` states the problem, and `search.py` solves it.
"""

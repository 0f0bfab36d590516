"""A fleet's rounds: the board, the trips, and what the planner assigns or locks by hand."""

"""Trips and trucks: tasks on a digraph in, a plan within capacity and shift out. No geography.

The general search is PyVRP's, which this package gives a start, small problems and a goal. A large
plan is annealed first.
"""

"""Trips and trucks: tasks on a digraph in, a plan within capacity and shift out. No geography.

The routing itself is PyVRP's. This package gives it a start, small problems and a goal.
"""

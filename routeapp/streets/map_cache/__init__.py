"""The cache of built maps, from which a file opens again without being read or joined anew.

A built map is a network as it comes from a file, before it has a name, an origin or heights.
"""

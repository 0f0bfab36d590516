"""The cache of built maps, from which a file opens again without being read or joined anew."""

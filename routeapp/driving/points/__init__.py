"""Bins and addresses on the roads: where each belongs, and how far it is carried."""

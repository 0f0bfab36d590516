"""Turns values into words, in the language of whoever reads them."""

"""A finished route: its values, its price, its check, its directions and its notices."""

"""The roundings with a proven ratio: Nguyen (2011), and its variant by Asadpour et al."""

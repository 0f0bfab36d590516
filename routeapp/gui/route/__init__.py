"""The route: keeping it planned, and showing its figures, notices and directions."""

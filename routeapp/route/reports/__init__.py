"""What is said of a finished route: its figures, board, advice and territories."""

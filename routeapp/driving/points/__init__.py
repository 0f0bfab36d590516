"""What points ask of a route: where a truck stops for them, and which it can reach."""

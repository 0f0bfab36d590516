"""What the planner has decided: the map, the depot, settings and edits."""

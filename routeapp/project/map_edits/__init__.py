"""What a planner changes about the map, and how a project moves to a newer one."""

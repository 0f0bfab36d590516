"""What a planner can set for a whole project. Each class checks its own values."""

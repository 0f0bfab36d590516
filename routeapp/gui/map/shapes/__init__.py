"""Streets, points, routes and reviews as arrays to draw and pick. Built on workers."""

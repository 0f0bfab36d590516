"""A project, posed as a tour-cover problem, solved, and put back on the map as a route."""

"""GPX 1.1 files: their tracks and waypoints, and the forms that OsmAnd and Garmin units need."""

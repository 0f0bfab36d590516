"""Users' files in: maps, lists of points, traces, zones and tables of trucks."""

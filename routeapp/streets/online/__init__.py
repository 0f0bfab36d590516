"""The online services: place names, streets, terrain and base-map tiles."""

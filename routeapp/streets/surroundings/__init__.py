"""What a map holds beside its roads: addresses, buildings, waste containers and footpaths."""

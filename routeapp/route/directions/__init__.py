"""What a driver is told: every turn and every stop, in driving order."""

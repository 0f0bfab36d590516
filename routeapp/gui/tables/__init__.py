"""What the table of streets and the table of points have in common."""

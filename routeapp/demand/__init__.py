"""What there is to collect: where it lies, how much it is, and when it is due."""

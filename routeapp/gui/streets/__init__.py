"""Looking at streets, and changing their costs and rules."""

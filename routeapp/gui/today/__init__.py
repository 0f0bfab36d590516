"""The town's own rounds: taking them in, their table, and improving on them by degrees."""

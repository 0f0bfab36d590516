"""Which turns a truck may make, where it can turn round, and what each costs."""

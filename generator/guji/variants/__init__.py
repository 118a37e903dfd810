"""Which written forms count as the same character."""

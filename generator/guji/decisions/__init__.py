"""What reviewers decided about leaves and findings, and how it bears on a check."""

"""`guji check`: rules, the verdict and the report."""

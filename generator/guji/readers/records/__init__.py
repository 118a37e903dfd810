"""Records in the CY/T and relic standards."""

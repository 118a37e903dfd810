"""What the pictures show: each one alone, each PDF against its master, and text against ink."""

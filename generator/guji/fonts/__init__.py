"""The fonts that a site names, cut down to the characters it uses."""

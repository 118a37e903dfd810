"""Editions side by side (对勘), and the rare forms that a site's variant table lacks."""

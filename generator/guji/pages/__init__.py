"""The HTML pages of a site, and the theme that shapes them."""

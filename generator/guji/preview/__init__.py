"""`guji serve`: a site that is made as it is looked at, with findings and flags."""

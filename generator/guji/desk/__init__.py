"""`guji review`: the acceptance desk in the browser."""

"""One module per verb: its Python function, its flags and how its result is printed."""

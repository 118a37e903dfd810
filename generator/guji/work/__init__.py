"""Running tasks: one executor, one cache, one way to write a file."""

"""The full-text index, and the engine behind `guji search`."""

"""Draws the sample deliveries. Their texts, people and publishers are made up for this project."""

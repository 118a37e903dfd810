"""Browsing and finding books by their records."""

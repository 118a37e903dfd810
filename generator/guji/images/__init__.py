"""Scans: decoding them, publishing their pictures, and reading a PDF's hidden text."""

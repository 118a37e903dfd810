"""Scans as libraries and scholars keep them: a PDF for each volume, or folders of images."""

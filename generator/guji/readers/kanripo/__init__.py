"""Texts of the Kanseki Repository (Kanripo), which has a file for each 卷."""

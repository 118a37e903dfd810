"""The disk against its papers: the three workbooks, the records and the files."""

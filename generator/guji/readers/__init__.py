"""One module per input format. Only readers know tags and folder names; none prints."""

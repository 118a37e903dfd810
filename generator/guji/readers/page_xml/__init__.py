"""PAGE XML, as OCR and transcription programs write it: one page's lines with their boxes."""

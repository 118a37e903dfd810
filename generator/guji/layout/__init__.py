"""From a page's geometry to its picture as SVG, and to its text in reading order."""

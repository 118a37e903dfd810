"""What other systems read of a published site: IIIF, the sitemap and page metadata."""

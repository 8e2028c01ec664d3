"""What each page and message says: page data, charts and disclosure control."""

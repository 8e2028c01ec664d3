"""A table of text cells with the line of each row, which every format is read into."""

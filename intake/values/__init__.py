"""What cells mean: dates, counts, marks, identifiers and names."""

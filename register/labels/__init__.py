"""Holding the labels against the dates and overlaps, and counting rightly where they cannot be trusted."""

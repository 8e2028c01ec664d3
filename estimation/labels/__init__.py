"""Telling from dates and overlaps that notifications were asked for, whatever their labels say."""

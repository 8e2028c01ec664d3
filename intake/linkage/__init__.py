"""Joining separate lists, one for each source, into cases."""

"""Seeded measurements of accuracy and speed."""

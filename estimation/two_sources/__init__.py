"""Estimates from two sources, which must assume how the two depend on each other."""

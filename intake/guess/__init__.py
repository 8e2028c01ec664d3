"""Guessing the settings of a register from its extract, for `ascertain init`."""

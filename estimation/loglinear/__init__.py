"""Poisson log-linear models of a capture table, whose intercept is the log of the number missed."""

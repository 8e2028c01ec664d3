"""Madigan and York's Bayesian average over decomposable graphs."""

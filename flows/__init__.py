"""Prefect flows: which steps run, in what order, and when."""

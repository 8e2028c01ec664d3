"""Prefect tasks: one thin step each, around a plain function of a lower layer."""

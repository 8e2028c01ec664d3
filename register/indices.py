"""The figures that a register quotes beside completeness, from its cases and settings."""

from estimation.indices.result import Indices

__all__ = ["Indices"]

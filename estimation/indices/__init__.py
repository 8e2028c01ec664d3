"""The figures that registers quote beside completeness."""

"""Published runs: what identifies one, how it is written and opened again, and how runs compare."""
